"""Which way each parameter of a hull lowers its resistance, by the method that a search trusts."""

from collections.abc import Mapping

import numpy as np

from ..analysis.arrangement import Arrangement
from ..arguments import Array
from ..constants import GRAVITY
from ..errors import HullGanError
from ..spaces.space import DesignSpace
from .brief import Brief
from .optimisation.objective import afloat, objective_of
from .optimisation.stages import suitable_method

LEAST_EFFECT = 0.005  # of the total resistance, over a tenth of a slider
COARSE = 0.5  # the panels' refinement for a first look, which takes a third of the time
WORTH_CONFIRMING = 0.002  # an effect at the first look that the default panels then solve again
_REACH = 0.05  # of a slider, either way
_DRAFT_TO_DECK = 0.6


def usual_froude(block_coefficient: float) -> float:
    """The usual Froude number for this fullness, by the rule of thumb Cb = 1.08 - 1.68 Fn."""
    return float(np.clip((1.08 - block_coefficient) / 1.68, 0.14, 0.45))


class SliderEffects:
    """The effects at one speed; by default the usual speed for the hull's fullness.

    `size` has what is given of length, beam and depth. With no `draft`, each hull has its own.
    """

    def __init__(
        self,
        space: DesignSpace,
        values: Array,
        size: Mapping[str, float],
        draft: float | None = None,
        speed: float | None = None,
    ) -> None:
        self._space, self._values, self._size, self._draft = space, values, size, draft
        ship = self._afloat(values)
        usual = usual_froude(ship.block_coefficient) * (GRAVITY * ship.towing.length) ** 0.5
        self.speed = speed or usual
        self._brief = Brief(speed=self.speed, volume=1.0)
        self.method = suitable_method(ship, self._brief, needs_the_shape=True)

    def ends(self, k: int) -> list[Array]:
        """The values with parameter k a little lower and higher, where that is feasible."""
        lower, upper = self._space.bounds
        step = _REACH * (upper - lower) * (np.arange(len(lower)) == k)
        moved = np.clip([self._values - step, self._values + step], lower, upper)
        return list(np.where(self._space.feasible(moved)[:, None], moved, self._values))

    def effect(self, k: int, refinement: float = 1.0) -> float:
        """The relative change over a tenth of the slider, to the right; 0 if that is not known."""
        (low, high), p = self.ends(k), self._space.parameters[k]
        share = (high[k] - low[k]) / (p.upper - p.lower)
        if share < _REACH / 2:
            return 0.0
        try:
            ships = [self._afloat(values) for values in (low, high)]
            if np.array_equal(ships[0].towing.triangles, ships[1].towing.triangles):
                return 0.0
            below, above = (
                objective_of(ship, self._brief, self.method, refinement).value for ship in ships
            )
        except HullGanError:
            return 0.0
        return float(0.1 * np.log(above / below) / share) if np.isfinite(below + above) else 0.0

    def _afloat(self, values: Array) -> Arrangement:
        hull = self._space.hull(values, **self._size)
        draft = self._draft or hull.design_draft or _DRAFT_TO_DECK * hull.deck_height
        return afloat(hull, draft, Brief(froude=0.2, volume=1.0))
