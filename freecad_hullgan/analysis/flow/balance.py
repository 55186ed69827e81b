"""The few unknowns that are not linear: the attitude, the dead water, and the wetted overhang.

The flow is linear in a state (1, sinkage, trim, dead water over each strip of the wake, pressure
head in each cell under the stern). Under the stern the water either touches the hull and presses
on it, or lies below it with no pressure. Newton's method finds the state that meets all of this.
"""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...errors import SolverError
from .stern import SternBottom
from .wetted_hull import lever_arms

ATTITUDE = slice(1, 3)
# The water rises into the hull by this share of its head. A rigid contact can have two solutions.
_COMPLIANCE = 0.55
_ROUNDINGS = 4e-4 * np.array([27, 9, 3, 1])  # of the corner between touching and clear
_MAXIMUM_STEPS = 25


def state_slices(stern: SternBottom) -> tuple[slice, slice]:
    """The slices of a state vector that hold the dead water and the pressure heads."""
    middle = ATTITUDE.stop + len(stern.widths)
    return slice(ATTITUDE.stop, middle), slice(middle, middle + stern.roof.size)


@dataclass(frozen=True, eq=False)
class Balance:
    """The nonlinear equations for a state.

    `gaps @ state` is the roof's height over the water. `attitude @ state` is zero in equilibrium.
    """

    stern: SternBottom
    gravity: float
    gaps: Array
    attitude: Array

    def solved(self) -> Array:
        state = np.eye(self.gaps.shape[1])[0]
        for rounding in _ROUNDINGS:
            misfit, jacobian = self._misfit(state, rounding)
            for _ in range(_MAXIMUM_STEPS):
                if np.abs(misfit).max() < 1e-3 * rounding:
                    break
                step, size = np.append(0.0, np.linalg.solve(jacobian, misfit)), misfit @ misfit
                for share in 0.5 ** np.arange(8):
                    misfit, jacobian = self._misfit(state - share * step, rounding)
                    if misfit @ misfit < size:
                        break
                state = state - share * step
        if not np.abs(misfit).max() < _ROUNDINGS[0]:
            raise SolverError(
                "The panel solver finds no steady flow off this stern. Lower the speed, or use "
                "another method."
            )
        return state

    def _misfit(self, state: Array, rounding: float) -> tuple[Array, Array]:
        """The residuals, and their derivatives by every entry of the state but the leading 1."""
        (dead, heads), unit = state_slices(self.stern), np.eye(len(state))
        at_the_edge = lever_arms(np.array(self.stern.edge)) @ unit[ATTITUDE]
        depths, growth = self.stern.dead_water(at_the_edge @ state, self.gravity)

        gaps = self.gaps + _COMPLIANCE * unit[heads]
        head, gap = state[heads], gaps @ state
        distance = np.hypot(head - gap, 2 * rounding)
        touching = ((head - gap) / distance)[:, None]
        misfit = [self.attitude @ state, state[dead] - depths, head + gap - distance]
        jacobian = [
            self.attitude,
            unit[dead] - growth[:, None] * at_the_edge,
            (1 + touching) * gaps + (1 - touching) * unit[heads],
        ]
        return np.concatenate(misfit), np.concatenate(jacobian)[:, 1:]
