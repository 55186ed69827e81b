"""The profile, waterlines, bulb and sheer that every version of the ship modeller shares.

Coordinates are shares of length, half-beam and depth amidships; arrays are (hull, section, point).
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from ...arguments import Array
from ...geometry.surface.grid import (
    HUB_SECTION,
)
from .shaping import ease, mix, quarter_round, ramp

_FULL_BULB = 0.014  # the bulb length from which a bulb has its full breadth
_STERN_CORNER = 0.07  # length of the rounding of the stern, in plan


def bottom_height(p: SimpleNamespace, x: Array) -> Array:
    """The height of the bare body's centreline in the run."""
    share = ramp(1 - x / p.rise_length)
    levelling = 1 + p.rise_easing * p.rise_curve * (1 - share)
    return p.transom_height * share**p.rise_curve * levelling


class BaseForm(ABC):
    """A batch of ships; `p` has one attribute of shape (count, 1, 1) for each parameter."""

    gathering: float  # how strongly the sections crowd together at the break of a forecastle

    def __init__(self, p: SimpleNamespace) -> None:
        self.p = p
        self.top = 1 + p.forecastle_height
        self.bulb_top = p.bulb_top * p.draft_ratio
        self.bulb_centre = p.bulb_centre * self.bulb_top
        self.bulb_nose = 0.022 + 0.6 * p.bulb_length
        # The bulb grows out of the stem, so that no parameter switches it on with a jump.
        self.bulb_growth = ease(p.bulb_length / _FULL_BULB)
        self.forefoot_length = mix(p.forefoot_length, 0.03, self.bulb_growth)
        reach = p.bulb_length - self._stem_setback(self.bulb_centre)
        self.stem_head = 1 - np.maximum(reach, 0.0)
        self.bulb_tip = self.stem_head + reach

    @abstractmethod
    def sections(self) -> Array:
        """Grids of length 1."""

    def _stem_setback(self, z: Array) -> Array:
        p = self.p
        rake = p.stem_rake * (1 - (z / self.top) ** p.stem_curve)
        return rake + self.forefoot_length * quarter_round(1 - z / p.forefoot_height)

    def _bulb_outline(self, z: Array) -> Array:
        """1 on the bulb's axis, falling to 0 at its top and bottom."""
        offset = z - self.bulb_centre
        radius = np.where(offset > 0, self.bulb_top - self.bulb_centre, self.bulb_centre)
        return ramp(1 - (offset / radius) ** 2)

    def _profile(self, z: Array) -> Array:
        """The foremost point at each height, bulb included."""
        stem = self.stem_head - self._stem_setback(z)
        bulb = self.bulb_tip - self.bulb_nose * (1 - np.sqrt(self._bulb_outline(z)))
        return stem + self.bulb_growth * np.maximum(bulb - stem, 0.0) * (z < self.bulb_top)

    def _bottom(self, x: Array) -> Array:
        return bottom_height(self.p, x)

    def _deck(self, x: Array) -> Array:
        p = self.p
        return 1 + p.forecastle_height * ramp(0.5 + (x - p.forecastle_start) / p.forecastle_ramp)

    def _run(self, x: Array, z: Array) -> Array:
        """The share of its breadth that the side keeps, toward the transom."""
        p = self.p
        depth = p.run_vee * ramp(1 - z)
        narrowing = ramp(1 - x / np.minimum(p.run_length * (1 + depth), 0.65)) ** p.run_fullness
        corner = 1 - p.stern_rounding * quarter_round(1 - x / _STERN_CORNER)
        return corner * mix(1.0, p.transom_breadth * (1 - depth), narrowing)

    def _bulb(self, z: Array) -> Callable[[Array], Array]:
        """The bulb's half-breadth at these heights, as a function of x."""
        outline = self._bulb_outline(z)
        # The nose is drawn back with the profile while the bulb is small.
        tip = np.minimum(self._profile(z) + self.bulb_nose * (1 - np.sqrt(outline)), self.bulb_tip)
        section = self._bulb_section(z)

        def half_breadth(x: Array) -> Array:
            nose = ramp(1 - (tip - x) / self.bulb_nose)
            tail = ease(1 - (self.bulb_tip - self.bulb_nose - x) / self.p.bulb_tail)
            return self.p.bulb_breadth * self.bulb_growth * tail * section(x, nose)

        return half_breadth

    @abstractmethod
    def _bulb_section(self, z: Array) -> Callable[[Array, Array], Array]:
        """The share of the bulb's breadth at these heights, by x and by position on the nose."""

    def _sheer(self, x: Array) -> Array:
        p = self.p
        sheer = p.bow_sheer * ramp((x - p.sheer_start) / (1 - p.sheer_start)) ** 2
        return sheer + p.stern_sheer * ramp(1 - x / p.sheer_start) ** 2

    def _waterlines(
        self, z: Array, level: Array, flare_level: Array
    ) -> Callable[[Array, Array], Array]:
        """The half-breadth at the heights z, as a function of x and the body's half-breadth.

        The entrance is that of the waterline at `level`, with the flare of that at `flare_level`.
        """
        p = self.p
        topsides = ramp((flare_level - p.draft_ratio) / (self.top - p.draft_ratio)) ** p.flare_curve
        vee = p.entrance_vee * (ramp(1 - flare_level) ** 2 - (1 - p.draft_ratio) ** 2)
        stem = self.stem_head - self._stem_setback(level)
        entrance = p.entrance_length * (1 + 0.55 * vee) * (1 - p.bow_flare * topsides)
        entrance = np.minimum(entrance, stem - 0.1)
        hollow = mix(p.entrance_hollow * (1 + 0.6 * vee), p.deck_hollow, topsides)
        bulb, blend = self._bulb(z), 1 / p.bulb_fillet

        def half_breadth(x: Array, body: Array) -> Array:
            body = body * (1 - ramp(1 - (stem - x) / entrance) ** p.entrance_fullness) ** hollow
            return (body**blend + bulb(x) ** blend) ** p.bulb_fillet

        return half_breadth

    def _stations(self, foot: Array) -> Array:
        """The sections, drawn together at the break of a forecastle so that it stays steep."""
        p = self.p
        slope = p.forecastle_height * p.depth_ratio / p.forecastle_ramp
        offset = foot - p.forecastle_start
        reach = np.minimum(0.17, foot[:, HUB_SECTION, None] - 0.02 - p.forecastle_start)
        return (
            foot
            - self.gathering * ease(slope / 1.5) * offset * ramp(1 - (offset / reach) ** 2) ** 2
        )
