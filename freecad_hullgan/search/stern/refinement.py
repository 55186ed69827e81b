"""Fitting a stern's modes to a pressure map, by damped least squares against the solver."""

from typing import NamedTuple

import numpy as np

from ...analysis.flow.stern_pressure import SternFlow, SternPressure
from ...arguments import Array
from ...errors import InputError, SolverError
from ...geometry.quality.validity import check
from ...geometry.surface.stern_modes import SternModes, unfairness
from ...inference.merchant_sterns import STIFFNESS
from ...progress import ProgressCallback, report
from ..algorithms.least_squares import LeastSquares, Schedule, levenberg_marquardt, limited_minimum
from .holds import Holds
from .waviness import WAVY, added_turning

CLOSE_ENOUGH = 0.004  # in Cp
# A Jacobian takes as long as five solutions, so it serves several steps.
_SCHEDULE = Schedule(
    jacobians=3, trials=4, damping=1e-5, most_damping=1e-3, reuses_jacobian=True, stalled=0.7
)
_STIFFNESSES = STIFFNESS * 0.5 ** np.arange(5)  # multiples of `unfairness`
_FIRM_STIFFNESS = 2 * STIFFNESS  # for a limited peak, or another target that draws ripples
_AIMS = (0.1, 0.13, 0.16, 0.2)  # shares of the first mismatch, the tightest first
_WORTH_THE_FLAT = 0.05  # of the first mismatch
_PEAK_MARGIN = 0.0012  # in Cp: a clipped peak is a limit, which a penalty alone would just miss
_PEAK_WEIGHT, _HOLD_WEIGHT, _LIMIT_WEIGHT = 1.0, 20.0, 2.0


class Solved(NamedTuple):
    flow: SternFlow
    changes: Array  # in what is held

    @property
    def cp(self) -> Array:
        return self.flow.pressure.values.ravel()


class SternProblem(LeastSquares[Solved]):
    """The values are amounts of the modes. A Jacobian has rows for Cp, and then for `changes`."""

    def __init__(
        self,
        modes: SternModes,
        present: SternPressure,
        target: SternPressure,
        holds: Holds,
        progress: ProgressCallback | None,
    ) -> None:
        self._modes, self._holds, self._progress = modes, holds, progress
        self._target, self._least_cp = target.values.ravel(), target.suction_peak
        self.first_mismatch = self.mismatch(present.values)
        self.lowers_peak = target.suction_peak > present.suction_peak + CLOSE_ENOUGH
        # More suction than the target's peak counts twice, and far more if that was clipped.
        self._peak_weight = len(self._target) ** -0.5
        self._is_clipped = self.lowers_peak and np.sum(self._target == self._least_cp) > 1
        if self._is_clipped:
            self._least_cp, self._peak_weight = self._least_cp + _PEAK_MARGIN, _PEAK_WEIGHT
        self._weights = np.r_[
            np.full(len(self._target), len(self._target) ** -0.5), [_HOLD_WEIGHT] * 2
        ]
        self._penalties = unfairness(modes.layout).T @ unfairness(modes.layout)
        self._stiffness, self._jacobians, self._keeps_flat = _STIFFNESSES[0], 0, False
        self._stays_stiff = self._is_clipped

    def refined(self, amounts: Array) -> Array:
        """The refined amounts. If the result ripples, it is refined again at a firm stiffness."""
        solution, _ = levenberg_marquardt(self, amounts, _SCHEDULE)
        modes = self._modes
        if (
            self._stays_stiff
            or added_turning(modes.hull_of(solution), modes.hull, modes.draft) < WAVY
        ):
            return solution
        self._stays_stiff, self._jacobians, self._keeps_flat = True, 0, False
        return self.refined(amounts)

    def mismatch(self, cp: Array) -> float:
        """The RMS difference in Cp from the target."""
        return float(np.sqrt(np.mean((cp.ravel() - self._target) ** 2)))

    def analyse(self, values: Array) -> Solved | None:
        hull = self._modes.hull_of(values)
        if not check(hull):
            return None
        try:
            return Solved(SternFlow(hull, self._modes.draft), self._holds.changes(hull))
        except (SolverError, InputError):  # or it has risen out of the water
            return None

    def cost(self, values: Array, analysis: Solved) -> float:
        misses = np.r_[self._residuals(analysis), np.minimum(self._room(values, analysis), 0.0)]
        return float(
            np.sqrt(misses @ misses + self._stiffness**2 * values @ self._penalties @ values)
        )

    def jacobian(self, values: Array, analysis: Solved) -> Array:
        flow, mismatch = analysis.flow, self.mismatch(analysis.cp)
        report(self._progress, "Refining the stern", self._jacobians, _SCHEDULE.jacobians, mismatch)
        self._jacobians += 1
        moves = flow.moves(self._modes.shifts)
        jacobian = np.vstack([flow.jacobian(moves), self._holds.rates(flow, flow.swellings(moves))])
        self._choose_stiffness(values, analysis, jacobian)
        if self._jacobians == 1:
            self._choose_flat(values, analysis, jacobian)
        return jacobian

    def step(self, values: Array, analysis: Solved, jacobian: Array, damping: float) -> Array:
        """The best step according to the linear model."""
        rows, penalties = self._weights[:, None] * jacobian, self._stiffness**2 * self._penalties
        held, _ = self._holds.limits(self._keeps_flat)
        limits = [-self._peak_weight * jacobian[:-2], _LIMIT_WEIGHT * held]
        return limited_minimum(
            rows.T @ rows + penalties + damping * np.eye(len(values)),
            rows.T @ self._residuals(analysis) + penalties @ values,
            np.vstack(limits),
            self._room(values, analysis),
        )

    def _choose_stiffness(self, values: Array, analysis: Solved, jacobian: Array) -> None:
        """Take the highest stiffness that meets the tightest aim; if none is met, the highest."""
        if self._stays_stiff:
            self._stiffness = _FIRM_STIFFNESS
            return
        expected = []
        for self._stiffness in _STIFFNESSES:
            expected.append(self._expected_mismatch(values, analysis, jacobian))
            if expected[-1] < _AIMS[0] * self.first_mismatch:
                return
        enough = (
            stiffness
            for aim in _AIMS
            for stiffness, mismatch in zip(_STIFFNESSES, expected, strict=True)
            if mismatch < aim * self.first_mismatch
        )
        self._stiffness = next(enough, _STIFFNESSES[0])

    def _choose_flat(self, values: Array, analysis: Solved, jacobian: Array) -> None:
        """Flat plates are cheap, so the flat of bottom gives way only for a clear gain."""
        free = self._expected_mismatch(values, analysis, jacobian)
        self._keeps_flat = True
        gain = self._expected_mismatch(values, analysis, jacobian) - free
        self._keeps_flat = gain < _WORTH_THE_FLAT * self.first_mismatch

    def _expected_mismatch(self, values: Array, analysis: Solved, jacobian: Array) -> float:
        step = self.step(values, analysis, jacobian, 1e-8)
        return self.mismatch(analysis.cp + jacobian[:-2] @ step)

    def _residuals(self, analysis: Solved) -> Array:
        return self._weights * np.r_[analysis.cp - self._target, analysis.changes]

    def _room(self, values: Array, analysis: Solved) -> Array:
        """Weighted margins, negative beyond a limit: first for the suction peak, then the holds."""
        rows, room = self._holds.limits(self._keeps_flat)
        return np.r_[
            self._peak_weight * (analysis.cp - self._least_cp),
            _LIMIT_WEIGHT * (room - rows @ values),
        ]
