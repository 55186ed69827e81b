"""A ship's attitude and righting lever at each heel, with her liquids shifting."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from ...arguments import Array
from ...errors import InputError
from ..hydrostatics.buoyancy import Afloat, Buoyancy
from .liquids import Liquids

# Degrees. They are close where the criteria look, and where the deck's edge goes under.
_HEELS = np.concatenate([np.arange(2.5, 60, 2.5), np.arange(60, 91, 5.0)])
_TO_WINDWARD = np.arange(-5.0, -41, -5)
# The iteration stops at a trim step this small, in radians: for drafts, and for a lever.
_SETTLED, _NEARLY_SETTLED = 1e-6, 3e-3


@dataclass(frozen=True, eq=False)
class Heeled:
    afloat: Afloat
    gravity: Array

    @property
    def lever(self) -> float:
        """The righting lever, positive where it turns her to port."""
        return self.afloat.along_axes(self.gravity)[1] - self.afloat.body.tcb

    def heights(self, points: Array) -> Array:
        """The height of each point above the water."""
        return points @ self.afloat.axes[2] - self.afloat.body.draft


class Ship:
    """`moment` is her fixed weights' moment about the origin. `mass` includes her liquids."""

    def __init__(
        self, hull: Buoyancy, density: float, mass: float, moment: Array, liquids: Liquids
    ) -> None:
        self._hull, self._volume, self.mass, self.liquids = hull, mass / density, mass, liquids
        self._moment, self._by_heel = moment, dict[float, Heeled]()

    def at(self, heel: float, settled: float = _SETTLED) -> Heeled:
        """The equilibrium with free trim, at a heel in degrees to starboard."""
        if heel not in self._by_heel:
            nearest = min(self._by_heel, key=lambda known: abs(known - heel), default=None)
            afloat = None if nearest is None else self._by_heel[nearest].afloat
            angle = float(np.radians(heel))
            for _ in range(30):
                trim = afloat.trim if afloat else 0.0
                moment = self.liquids.masses @ self.liquids.centres(angle, trim)
                gravity = (self._moment + moment) / self.mass
                afloat = self._hull.floating(self._volume, gravity, angle, afloat, settled)
                if abs(afloat.trim - trim) < settled or not self.liquids.are_slack:
                    break
            assert afloat is not None
            self._by_heel[heel] = Heeled(afloat, gravity)
        return self._by_heel[heel]

    def curve(self, side: int) -> "Curve":
        """The GZ curve to 90° on one side, or as far as she has an equilibrium trim."""
        by_heel = {0.0: self.at(0.0)}
        for way in (_HEELS, _TO_WINDWARD):
            for heel in way:
                try:
                    by_heel[float(heel)] = self.at(float(side * heel), _NEARLY_SETTLED)
                except InputError:
                    break
        if max(by_heel) < _HEELS[1] or min(by_heel) == 0:
            raise InputError("The ship sinks at the least heel: she has no buoyancy in reserve.")
        heels = sorted(by_heel)
        return Curve(side, np.array(heels), [by_heel[heel] for heel in heels])


@dataclass(frozen=True, eq=False)
class Curve:
    """Heels and levers are counted towards one `side`: 1 is starboard, and -1 port."""

    side: int
    heels: Array
    states: list[Heeled]

    def gz(self, rise: float = 0.0) -> CubicSpline:
        """GZ against heel, with the centre of gravity higher by `rise`."""
        levers = self.side * np.array([state.lever for state in self.states])
        return CubicSpline(self.heels, levers - rise * np.sin(np.radians(self.heels)))

    def immersion(self, points: Array) -> tuple[float, int] | None:
        """The first heel that wets one of these points or its mirror image, and its index."""
        if not len(points):
            return None
        low_side = np.column_stack([points[:, 0], -self.side * np.abs(points[:, 1]), points[:, 2]])
        heights = CubicSpline(self.heels, [state.heights(low_side) for state in self.states])
        fine = np.linspace(0.0, self.heels[-1], 901)
        lowest = heights(fine).min(axis=1)
        if lowest.min() > 0:
            return None
        k = int(np.argmax(lowest <= 0))
        heel = float(np.interp(0, lowest[[k, k - 1]], fine[[k, k - 1]])) if k else 0.0
        return heel, int(heights(heel).argmin())
