"""The sections of the ship modeller.

Each section is a straight bottom, a bilge arc and a side, so flats are exact and a chine is a
corner. A point of it is a `share` of the side's half-breadth at a `height` between the bottom and
the deck amidships.

Coordinates are shares of length, half-beam and depth amidships; arrays are (hull, section, point).
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from types import SimpleNamespace

import numpy as np

from ...arguments import Array
from ...geometry.surface.bspline import ALONG, closed_sections
from ...geometry.surface.grid import (
    HUB,
    HUB_CLEARANCE,
    HUB_SECTION,
    section_planes,
    to_hull_frame,
    with_extents,
)
from .afterbody import Afterbody
from .base_form import BaseForm
from .rows import poles_around
from .shaping import ease, last_inside, mix, ramp

_ARC = np.sin(np.linspace(0.0, np.pi / 2, 22))
_FLOOR, _SIDE, _TOPSIDE = (np.linspace(0.0, 1.0, count + 1)[1:] for count in (20, 34, 12))
_HIGHEST_BILGE = 0.85  # of the side
_FILLET_LENGTH = 0.06  # from the stem, over which the bulb's fillet grows
_HARD = (0.055, 0.02)  # the bilge radii at which a chine starts to form, and is fully hard
_AFT, _FAN = np.s_[:, : HUB_SECTION + 1], np.s_[:, HUB_SECTION + 1 :]


@dataclass(frozen=True, eq=False)
class _Bilge:
    """The corner of bottom and side, and how much of each the arc rounds off."""

    corner: Array
    flare: Array
    width: Array
    rise: Array
    weight: Array  # twice the square of the conic's weight; 1 makes a right angle's arc a circle

    def rounded(self, share: Array) -> Array:
        """The height that the arc has gained over the straight bottom."""
        along = ramp(1 - (1 - share) / np.maximum(self.width, 1e-9)) * (self.width > 0)
        middle = along + self.weight * (1 - along)
        return (middle - np.sqrt(np.maximum(middle**2 - along**2, 0.0))) * (self.top - self.corner)

    @property
    def top(self) -> Array:
        return mix(self.corner, 1.0, self.rise)


class ShipForm(BaseForm):
    gathering = 0.94

    def __init__(self, p: SimpleNamespace) -> None:
        super().__init__(p)
        self.bulb_nose = self.bulb_nose * p.bulb_nose
        self.afterbody = Afterbody(p)
        softest = np.minimum(p.bilge_radius, p.transom_rounding)
        self.hardness = ease((_HARD[0] - softest) / (_HARD[0] - _HARD[1]))

    def sections(self) -> Array:
        p = self.p
        size = np.stack([np.ones_like(p.beam_ratio), p.beam_ratio / 2, p.depth_ratio], axis=-1)
        curves, chine = self._curves()
        corners = [(chine, self.hardness), (chine + len(_SIDE), ease(p.knuckle / 0.1))]
        sections = to_hull_frame(closed_sections(*poles_around(curves * size, corners)))
        top = sections[..., 2].max(axis=(1, 2))
        return with_extents(sections, np.stack([np.ones_like(top), p.beam_ratio.ravel(), top], -1))

    def _bulb_section(self, z: Array) -> Callable[[Array, Array], Array]:
        """Widest high up for a ∇ and low down for a Δ. Aft of the stem its top has a fillet."""
        skew = 1 + 0.75 * self.p.bulb_section * np.clip(2 * z / self.bulb_top - 1, -1.0, 1.0)
        above = np.maximum(z - self.bulb_centre, 0.0) / (self.bulb_top - self.bulb_centre)
        outline = np.where(above > 0, 1 - above**2, self._bulb_outline(z))
        throat = self.stem_head - self._stem_setback(self.bulb_top)
        softness, fade = 2 * self.p.bulb_fillet * ease(above), ease((3 - above) / 2)

        def share(x: Array, nose: Array) -> Array:
            inside, rounding = outline - nose**2, softness * ramp((throat - x) / _FILLET_LENGTH)
            return skew * fade * np.sqrt((inside + np.sqrt(inside**2 + rounding**2)) / 2)

        return share

    def _bilge(self, x: Array) -> _Bilge:
        p = self.p
        aft = ease(1 - x / p.rise_length)
        fore = ramp(1 - (self.stem_head - x) / p.entrance_length)
        slope = 2 * p.depth_ratio / p.beam_ratio
        side = 1 - p.deadrise
        floor_angle = np.arctan(slope * p.deadrise / (1 - p.side_flare))
        flare_angle = np.arctan(p.side_flare / (slope * side))
        tangent = p.bilge_radius * np.tan((np.pi / 2 - floor_angle - flare_angle).clip(0.1) / 2)
        width = np.minimum(tangent * np.cos(floor_angle) / (1 - p.side_flare), 1.0)
        rise = tangent * np.cos(flare_angle) * p.bilge_ovality / (slope * side)
        width, rise = (
            mix(mix(extent, most, p.bow_bilge * ease(fore)), most * p.transom_rounding, aft)
            for extent, most in ((width, 1.0), (np.minimum(rise, _HIGHEST_BILGE), _HIGHEST_BILGE))
        )
        return _Bilge(
            corner=mix(p.deadrise, p.transom_deadrise, aft) + p.chine_rise * fore**2,
            flare=mix(p.side_flare, p.transom_flare, aft),
            width=width,
            rise=rise,
            weight=1 + np.sin(floor_angle + flare_angle) * (1 - aft),
        )

    def _curves(self) -> tuple[Array, int]:
        """Dense sections, and the point at which each has its chine or the top of its bilge."""
        p, afterbody = self.p, self.afterbody
        throat = self.stem_head - self._stem_setback(np.minimum(self.bulb_top, 0.6))
        hub = np.clip(throat - HUB_CLEARANCE, 0.8, HUB)
        foot, along, across = (v[..., None] for v in section_planes(hub.ravel(), ALONG.pole_nodes))
        foot = self._stations(foot)
        station = foot + 0.6 * along  # about where a section of the bow's fan meets the side

        width = self._bilge(station).width
        shares = [afterbody.skeg_shares(foot), 1 - width * (1 - _ARC), (1 - width) * _FLOOR]
        share = np.sort(np.concatenate(shares, axis=-1), axis=-1)
        chine = share.shape[-1] - 1
        share = np.pad(share, ((0, 0), (0, 0), (0, len(_SIDE) + len(_TOPSIDE))), "edge")
        x = afterbody.stations(foot, share)
        bilge = self._bilge(x + station - foot)

        # A straight bottom starts from the forefoot; a flowing one runs on under it.
        straight = p.bottom_straightness * (1 - self.bulb_growth * ease((station - 0.7) / 0.18))
        keel = last_inside(lambda z: foot - self._profile(z), self.top * np.ones_like(foot), 14)
        base = self._bottom(x) + keel * np.maximum(straight, self.hardness)
        span = np.maximum(1 - base, 0.25 * (self._deck(foot) - base))
        deck = (self._deck(foot) - base) / span
        knuckle = np.clip(
            (p.knuckle_height - base) / span, *(mix(bilge.top, 1, k) for k in (0.2, 0.9))
        )
        side, topside = (
            np.concatenate([np.zeros(chine + 1), *parts])
            for parts in ((_SIDE, np.ones_like(_TOPSIDE)), (np.zeros_like(_SIDE), _TOPSIDE))
        )
        above = np.where(side > 0, bilge.top - bilge.corner, bilge.rounded(share))
        above = above + side * (knuckle - bilge.top) + topside * (deck - knuckle)
        z = np.maximum(base + span * (bilge.corner * share + above), keel)

        # Where the bottom is straight, it takes its breadth from the side at the chine.
        level = np.maximum(mix(z, base + span * (bilge.corner + above), straight), keel)
        past_knuckle = p.knuckle * topside * (deck - knuckle)
        flare_level = level - np.minimum(past_knuckle, topside * (deck - knuckle)) * span
        body = share * self._side(x, flare_level, bilge, above - past_knuckle)

        y = self._waterlines(z[_AFT], level[_AFT], flare_level[_AFT])(x[_AFT], body[_AFT])
        fan = (array[_FAN] for array in (foot, along, across, z, level, flare_level, body))
        reach = np.concatenate([y, self._fan_reach(*fan)], axis=1)
        reach[..., 0] = 0.0
        x, y = x + along * reach, across * reach

        midship = replace(self._bilge(p.rise_length), corner=p.deadrise)
        midship_z = midship.corner * share + midship.rounded(share)
        bottom = self._bottom(x)
        height = ramp((z - bottom) / (1 - bottom))
        x, y, z = afterbody.shaped(foot, share, np.stack([x, y, z]), midship_z)
        return self._sheered(x, y, z, height, ramp(above / (1 - bilge.corner))), chine

    def _side(self, x: Array, z: Array, bilge: _Bilge, above: Array) -> Array:
        """The side's half-breadth at the height `above` the chine, before the bow is shaped."""
        height = np.maximum(above, 0.0) / (1 - bilge.corner)
        height = np.minimum(height, 1.0) + 0.2 * np.tanh(np.maximum(height - 1, 0.0) / 0.2)
        return (1 - bilge.flare * (1 - height)) * self._run(x, z)

    def _fan_reach(
        self,
        foot: Array,
        along: Array,
        across: Array,
        z: Array,
        level: Array,
        flare_level: Array,
        body: Array,
    ) -> Array:
        waterlines = self._waterlines(z, level, flare_level)
        to_stem, at_level = (np.maximum(self._profile(v) - foot, 1e-9) for v in (z, level))

        def margin(reach: Array) -> Array:
            # A straight bottom closes on the stem at its own height, not at the chine's.
            ahead = along * reach
            closing = ramp((1 - ahead / to_stem) / np.maximum(1 - ahead / at_level, 1e-9))
            return waterlines(foot + ahead, body * closing) - across * reach

        reach = last_inside(margin, np.minimum(to_stem / along, 1.5), halvings=8)
        return np.where(across > 0, reach, to_stem / along)

    def _sheered(self, x: Array, y: Array, z: Array, height: Array, up_the_side: Array) -> Array:
        """The points with the dome, the rise of the keel, the sheer and the transom's rake."""
        p = self.p
        nose = ease(1 - (self.bulb_tip - self.bulb_nose - x) / 0.10)
        z = z - p.dome_depth * self.bulb_growth * nose * ramp(1 - z / 0.5) ** 2
        z = z + p.keel_rise * ramp((x - 0.35) / 0.65) ** 2 * (1 - height)
        sheer = self._sheer(x)
        z = z + np.maximum(sheer, 0.0) * up_the_side**2 + np.minimum(sheer, 0.0) * height
        below_deck = np.minimum((1 - z) / (1 - p.transom_height), 1.0)
        return np.stack([x + p.transom_rake * below_deck * ramp(1 - x / 0.25) ** 2, y, z], axis=-1)
