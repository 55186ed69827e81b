"""The stern that has a given pressure map, by damped least squares against the solver."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np

from ..analysis.flow.stern_pressure import LIMITATION, SternPressure, stern_pressure
from ..analysis.hydrostatics.wetted_grids import WettedGrids
from ..arguments import Array, FilePath, Rows, as_names, one_of, read_only
from ..errors import GeometryError, SolverError
from ..geometry.hull import Hull, SectionHull, require_hull
from ..geometry.quality.validity import check
from ..geometry.surface.encoding import grid_of
from ..geometry.surface.stern_sections import MODES, SternModes, SternSections, bending
from ..inference.stern_network import load_stern_network
from ..progress import ProgressCallback, long_job, report
from .algorithms.least_squares import LeastSquares, Schedule, damped_step, levenberg_marquardt

HOLDS = ("volume", "lcb", "beam")
_UNKNOWNS = MODES[0] * MODES[1]
# A Jacobian takes a solution for each unknown, so it serves several steps.
_SCHEDULE = Schedule(
    jacobians=3, trials=10, damping=1e-4, most_damping=1e-3, reuses_jacobian=True, stalled=0.7
)
_DIFFERENCE = 0.004  # drafts
_FAIRNESS, _SMALLNESS = 0.004, 0.001  # Cp that a draft of bending, and of change, is worth
_STIFFNESSES = (2.0, 1.0, 0.5, 0.25, 0.12, 0.06)  # multiples of both
_PEAK_MARGIN = 0.0012  # in Cp: a clipped peak is a limit, which a penalty alone would just miss
_AIMS = (0.1, 0.13, 0.16, 0.2, 0.3, 0.4)  # shares of the first mismatch, the boldest first
_PEAK_WEIGHT, _HOLD_WEIGHT, _BEAM_WEIGHT = 1.5, 20.0, 2.0
_AFTERBODY = np.s_[:28]  # the sections that can grow beyond the beam
_BEAM_SLACK = 5e-4  # of the beam
_PASSES, _RELAXATION = 12, 0.7  # of the inner iteration, in which the limits come into play
_NOTABLE_WIDENING = 0.005
_REACHED, _CLOSE_ENOUGH = 0.2, 0.004  # of the first mismatch, and in Cp


@dataclass(frozen=True, eq=False)
class SternDesign:
    """A hull whose afterbody was reshaped toward a pressure map.

    Attributes:
        hull: The new hull.
        draft [m]: At which the maps hold.
        target: The map that was asked for.
        achieved: The new hull's map, by the solver.
        sections: The new stern, as the paper's 14 sections.
        amounts [drafts]: How much of each smooth mode was added to the stern.
        mismatch_before [-]: The RMS difference in Cp between the parent's map and the target.
        mismatch [-]: That between the achieved map and the target.
        started_from: "the network" or "the present stern".
        reached: Whether the mismatch fell by 80% and the suction peak is met.
        warnings: What was missed, and what the method cannot know.
    """

    hull: SectionHull
    draft: float
    target: SternPressure = field(repr=False)
    achieved: SternPressure = field(repr=False)
    sections: SternSections = field(repr=False)
    amounts: Array = field(repr=False)
    mismatch_before: float
    mismatch: float
    started_from: str
    reached: bool
    warnings: tuple[str, ...] = ()

    def comparison(self) -> str:
        """The mismatch and the suction peak, as lines of text."""
        return (
            f"RMS mismatch in Cp: {self.mismatch_before:.4f} before, {self.mismatch:.4f} after, "
            f"from {self.started_from}\nSuction peak: {self.achieved.suction_peak:.3f}, asked "
            f"{self.target.suction_peak:.3f}"
        )


class _SternProblem(LeastSquares[Array]):
    """The values are amounts of the modes.

    An analysis is one array: Cp, the changes in volume and LCB, and how far each point of the
    afterbody is outside the beam. The Jacobian is of that, since some residuals are one-sided.
    """

    def __init__(
        self,
        modes: SternModes,
        present: SternPressure,
        target: SternPressure,
        hold: list[str],
        progress: ProgressCallback | None,
    ) -> None:
        self.modes, self.hold, self.progress = modes, hold, progress
        self.target, self.least_cp = target.values.ravel(), target.suction_peak
        self.first_mismatch = self.mismatch(present.values.ravel())
        self.lowers_peak = target.suction_peak > present.suction_peak + _CLOSE_ENOUGH
        if self.lowers_peak and np.sum(self.target == self.least_cp) > 1:
            self.least_cp += _PEAK_MARGIN
        self._stiffness, self._solutions = _STIFFNESSES[0], 0
        self._held = self._volume_and_lcb(modes.hull_of(np.zeros(_UNKNOWNS)))
        # The topmost modes are mostly dry, so the pressure does not keep them in order.
        sizes = np.tile(np.r_[np.ones(MODES[1] - 2), 2, 6], MODES[0])
        self._penalties = np.vstack([_FAIRNESS * bending(), _SMALLNESS * np.diag(sizes)])

    def mismatch(self, analysis: Array) -> float:
        """The RMS difference in Cp from the target."""
        return float(np.sqrt(np.mean((analysis[: len(self.target)] - self.target) ** 2)))

    def analyse(self, values: Array) -> Array | None:
        hull = self.modes.hull_of(values)
        try:
            return self._solved(hull) if check(hull) else None
        except SolverError:
            return None

    def cost(self, values: Array, analysis: Array) -> float:
        residuals, _ = self._residuals(values, analysis, np.zeros((len(analysis), len(values))))
        return float(np.linalg.norm(residuals))

    def jacobian(self, values: Array, analysis: Array) -> Array:
        cost, total, columns = self.cost(values, analysis), _SCHEDULE.jacobians * _UNKNOWNS, []
        for nudge in _DIFFERENCE * np.eye(_UNKNOWNS):
            report(self.progress, "Refining the stern", self._solutions, total, cost)
            columns.append(self._solved(self.modes.hull_of(values + nudge)) - analysis)
            self._solutions += 1
        jacobian = np.array(columns).T / _DIFFERENCE
        self._choose_stiffness(values, analysis, jacobian)
        return jacobian

    def step(self, values: Array, analysis: Array, jacobian: Array, damping: float) -> Array:
        """The best step if the Jacobian held."""
        step, root = np.zeros(_UNKNOWNS), np.sqrt(damping)
        for _ in range(_PASSES):
            residuals, rows = self._residuals(values + step, analysis + jacobian @ step, jacobian)
            # The damping is on the whole step, and not on each pass.
            rows = np.vstack([rows, root * np.eye(_UNKNOWNS)])
            step += _RELAXATION * damped_step(rows, np.append(residuals, root * step), 0.0)
        return step

    def _choose_stiffness(self, values: Array, analysis: Array, jacobian: Array) -> None:
        """That of the fairest stern within the boldest aim. If none is, bending gains nothing."""
        expected = []
        for self._stiffness in _STIFFNESSES:
            step = self.step(values, analysis, jacobian, 1e-8)
            expected.append(self.mismatch(analysis + jacobian @ step))
        enough = (
            stiffness
            for aim in _AIMS
            for stiffness, mismatch in zip(_STIFFNESSES, expected, strict=True)
            if mismatch < aim * self.first_mismatch
        )
        self._stiffness = next(enough, _STIFFNESSES[0])

    def _volume_and_lcb(self, hull: SectionHull) -> Array:
        body = WettedGrids.of(hull.sections[None], np.array([self.modes.draft])).body
        return np.array([np.log(body.volume[0]), 2 * body.lcb[0] / hull.length])

    def _solved(self, hull: SectionHull) -> Array:
        cp = stern_pressure(hull, self.modes.draft).values.ravel()
        outside = hull.sections[_AFTERBODY, :, 1].ravel() / self.modes.hull.beam - 0.5
        return np.concatenate([cp, self._volume_and_lcb(hull) - self._held, outside])

    def _residuals(self, values: Array, analysis: Array, jacobian: Array) -> tuple[Array, Array]:
        """And their Jacobian. More suction than the target's peak is charged for twice."""
        count = len(self.target)
        cp, changes, outside = np.split(analysis, [count, count + 2])
        of_cp, of_changes, of_outside = np.split(jacobian, [count, count + 2])
        held = np.where(np.isin(["volume", "lcb"], self.hold), _HOLD_WEIGHT, 0.0)
        beyond = np.where(cp < self.least_cp, _PEAK_WEIGHT, 0.0)
        wide = np.where((outside > _BEAM_SLACK) & ("beam" in self.hold), _BEAM_WEIGHT, 0.0)
        terms = [
            ((cp - self.target) / count**0.5, of_cp / count**0.5),
            (beyond * (cp - self.least_cp), beyond[:, None] * of_cp),
            (held * changes, held[:, None] * of_changes),
            (wide * (outside - _BEAM_SLACK), wide[:, None] * of_outside),
            (self._stiffness * self._penalties @ values, self._stiffness * self._penalties),
        ]
        residuals, rows = zip(*terms, strict=True)
        return np.concatenate(residuals), np.vstack(rows)


@long_job
def design_stern(
    hull: Hull,
    target: SternPressure | Rows,
    draft: float,
    hold: Iterable[str] = (),
    model: FilePath | None = None,
    progress: ProgressCallback | None = None,
) -> SternDesign:
    """The hull with its afterbody reshaped toward a pressure map.

    Args:
        target [-]: A pressure map, or its values of Cp (32, 16).
        draft [m]: On an even keel.
        hold: Any of "volume", "lcb" and "beam".
        model: A network that `hullgan train stern` made for another parent.
    """
    held = [one_of("hold", name, HOLDS) for name in as_names(hold)]
    network, parent = load_stern_network(model), grid_of(require_hull(hull))
    if problems := check(parent).problems:
        raise GeometryError(f"The hull has no valid loft to reshape. {' '.join(problems)}")
    present = stern_pressure(parent, draft)
    if not isinstance(target, SternPressure):
        target = replace(present, values=cast(Array, target))  # which checks them
    modes = SternModes(parent, draft)
    problem = _SternProblem(modes, present, target, held, progress)
    amounts, origin = np.zeros(_UNKNOWNS), "the present stern"
    if answer := network.answer(target.values, parent, draft):
        proposed = modes.through(answer)
        analysis = problem.analyse(proposed)
        # A map that no stern has gets a wild answer, which shows in its pressure.
        if analysis is not None and problem.mismatch(analysis) < problem.first_mismatch / 2:
            amounts, origin = proposed, "the network"
    amounts, _ = levenberg_marquardt(problem, amounts, _SCHEDULE)

    result = modes.hull_of(amounts)
    achieved = stern_pressure(result, draft)
    mismatch = problem.mismatch(achieved.values.ravel())
    peak_is_met = achieved.suction_peak > target.suction_peak - _CLOSE_ENOUGH
    reached = peak_is_met and mismatch <= max(_REACHED * problem.first_mismatch, _CLOSE_ENOUGH)
    warnings = [] if reached else [_shortfall(held, problem.lowers_peak and peak_is_met)]
    warnings.append(LIMITATION)
    if (widening := result.beam / parent.beam - 1) > _NOTABLE_WIDENING:
        warnings.append(f"The beam grew by {widening:.1%}; it can be held.")
    return SternDesign(
        hull=result,
        draft=float(draft),
        target=target,
        achieved=achieved,
        sections=SternSections.of(result, draft),
        amounts=read_only(amounts),
        mismatch_before=problem.first_mismatch,
        mismatch=mismatch,
        started_from=origin,
        reached=reached,
        warnings=tuple(warnings),
    )


def _shortfall(held: list[str], only_peak_is_met: bool) -> str:
    holding = f" that holds {' and '.join(held)}" if held else ""
    met = "The suction peak is met, but not the rest of the map. " if only_peak_is_met else ""
    return f"{met}No fair stern{holding} has this pressure; this is the nearest."
