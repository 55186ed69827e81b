"""The equations of the ship modeller.

A bare body is a section shape times a waterline shape, with a bulb blended in. Its sections are
then drawn down into a skeg, a keel or a dome, and up into the sheer. Points on them become the
poles of the hull's surface, which is therefore never wavier than the sections themselves.

Coordinates are shares of length, half-beam and depth amidships; arrays are (hull, section, point).
"""

from collections.abc import Callable
from types import SimpleNamespace

import numpy as np

from ...arguments import Array
from ...geometry.surface.bspline import ALONG, ROUND, closed_sections
from ...geometry.surface.grid import (
    HUB,
    HUB_CLEARANCE,
    HUB_SECTION,
    resample,
    section_planes,
    spread_points,
    to_hull_frame,
    with_extents,
)
from .shaping import ease, last_inside, mix, quarter_round, ramp

# Both crowd toward the keel, where a flat bottom and a skeg turn quickly.
_LEVELS = np.linspace(0.0, 1.0, 48) ** 2.0
_GIRTH_SHARES = np.linspace(0.0, 1.0, 64) ** 1.7
_FULL_BULB = 0.014  # the bulb length from which a bulb has its full breadth
_STERN_CORNER = 0.07  # length of the rounding of the stern, in plan


def _section_breadth(height: Array, chine: Array, flare: Array, width: Array, rise: Array) -> Array:
    """A straight bottom and a straight side, joined by a parabola around the chine."""
    chine = np.minimum(chine, 0.9) + 1e-4
    corner = 1 - flare
    start_y, start_z = corner * (1 - width), chine * (1 - width)
    end_y, end_z = corner + flare * rise, chine + (1 - chine) * rise
    above = np.minimum(np.maximum(height, start_z), end_z) - start_z
    lead = chine - start_z
    t = above / (lead + np.sqrt(lead**2 + (end_z - chine - lead) * above))
    bilge = mix(mix(start_y, corner, t), mix(corner, end_y, t), t)
    bottom = corner / chine * np.minimum(height - start_z, 0.0)
    side = flare / (1 - chine) * np.maximum(height - end_z, 0.0)
    return np.maximum(bilge + bottom + side, 0.0)


def bottom_height(p: SimpleNamespace, x: Array) -> Array:
    """Of the bare body's centreline, aft."""
    share = ramp(1 - x / p.rise_length)
    levelling = 1 + p.rise_easing * p.rise_curve * (1 - share)
    return p.transom_height * share**p.rise_curve * levelling


class ShipForm:
    """A batch of ships; `p` has one attribute of shape (count, 1, 1) for each parameter."""

    gathering = 0.75  # of the sections, at the break of a forecastle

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

    def sections(self) -> Array:
        p = self.p
        size = np.stack([np.ones_like(p.beam_ratio), p.beam_ratio / 2, p.depth_ratio], axis=-1)
        bare = resample(self._bare_sections() * size, _GIRTH_SHARES) / size
        net = spread_points(self._shaped(bare) * size, ROUND.pole_nodes)
        sections = to_hull_frame(closed_sections(net))
        top = sections[..., 2].max(axis=(1, 2))
        return with_extents(sections, np.stack([np.ones_like(top), p.beam_ratio.ravel(), top], -1))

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

    def _body_section(self, x: Array, z: Array) -> Array:
        """The half-breadth of the body before its bow is cut to the waterlines."""
        p = self.p
        bottom = self._bottom(x)
        aft = ease(1 - x / p.rise_length)
        shape = _section_breadth(
            ramp((z - bottom) / (1 - bottom)),
            mix(p.deadrise, p.transom_deadrise, aft) + p.chine_rise * ramp(2 * x - 1) ** 2,
            mix(p.side_flare, p.transom_flare, aft),
            mix(p.bilge_width, p.transom_rounding, aft),
            mix(p.bilge_height, p.transom_rounding, aft),
        )
        return shape * self._run(x, z)

    def _run(self, x: Array, z: Array) -> Array:
        """The share of its breadth that the side keeps, toward the transom."""
        p = self.p
        depth = p.run_vee * ramp(1 - z)
        narrowing = ramp(1 - x / np.minimum(p.run_length * (1 + depth), 0.65)) ** p.run_fullness
        corner = 1 - p.stern_rounding * quarter_round(1 - x / _STERN_CORNER)
        return corner * mix(1.0, p.transom_breadth * (1 - depth), narrowing)

    def _bulb(self, z: Array) -> Callable[[Array], Array]:
        """Its half-breadth at these heights, as a function of x."""
        outline = self._bulb_outline(z)
        # The nose is drawn back with the profile while the bulb is small.
        tip = np.minimum(self._profile(z) + self.bulb_nose * (1 - np.sqrt(outline)), self.bulb_tip)
        section = self._bulb_section(z)

        def half_breadth(x: Array) -> Array:
            nose = ramp(1 - (tip - x) / self.bulb_nose)
            tail = ease(1 - (self.bulb_tip - self.bulb_nose - x) / self.p.bulb_tail)
            return self.p.bulb_breadth * self.bulb_growth * tail * section(x, nose)

        return half_breadth

    def _bulb_section(self, z: Array) -> Callable[[Array, Array], Array]:
        """The share of its breadth at these heights, by x and by the way along its nose."""
        outline = self._bulb_outline(z)
        return lambda x, nose: np.sqrt(ramp(outline - nose**2))

    def _sheer(self, x: Array) -> Array:
        p = self.p
        sheer = p.bow_sheer * ramp((x - p.sheer_start) / (1 - p.sheer_start)) ** 2
        return sheer + p.stern_sheer * ramp(1 - x / p.sheer_start) ** 2

    def _waterlines(
        self, z: Array, level: Array, flare_level: Array
    ) -> Callable[[Array, Array], Array]:
        """The half-breadth at the heights z, as a function of x and of the body's own.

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

    def _bare_sections(self) -> Array:
        hub = np.minimum(HUB, self.stem_head - self._stem_setback(self.bulb_top) - HUB_CLEARANCE)
        hub = np.maximum(hub, 0.8)
        foot, along, across = (v[..., None] for v in section_planes(hub.ravel(), ALONG.pole_nodes))
        foot = self._stations(foot)
        forefoot = last_inside(lambda z: foot - self._profile(z), self.top * np.ones_like(foot), 14)
        z = mix(np.maximum(self._bottom(foot), forefoot), self._deck(foot), _LEVELS)
        body = self._body_section(foot, z)

        aft, fan = np.s_[:, : HUB_SECTION + 1], np.s_[:, HUB_SECTION + 1 :]
        in_fan = self._waterlines(*[z[fan]] * 3)
        fan_reach = last_inside(
            lambda reach: in_fan(foot[fan] + along[fan] * reach, body[fan]) - across[fan] * reach,
            np.clip((self._profile(z[fan]) - foot[fan]) / along[fan], 0.0, 1.5),
            halvings=8,
        )
        transverse = self._waterlines(*[z[aft]] * 3)(foot[aft], body[aft])
        reach = np.concatenate([transverse, fan_reach], axis=1)
        reach[..., 0] = 0.0
        return np.stack([foot + along * reach, across * reach, z], axis=-1)

    def _shaped(self, bare: Array) -> Array:
        """The bare sections with skeg, keel, stern bulb, dome, sheer and a raked transom."""
        p = self.p
        x, y, z = np.moveaxis(bare, -1, 0)
        station = x[..., :1]
        bottom = self._bottom(station)
        height = ramp((z - bottom) / (1 - bottom))

        keel = p.keel_depth * (1 - ramp(x / p.keel_end) ** 3) ** 2
        skeg = (p.skeg_depth * bottom + keel) * ease((station - p.skeg_end) / p.skeg_rake)
        forward = ramp((station - p.skeg_end) / (p.rise_length - p.skeg_end))
        breadth = p.skeg_breadth + p.skeg_spread * forward**1.3
        z = z - skeg * np.exp(-((y / breadth) ** 2.4)) * (1 - height)

        shaft = p.stern_bulb_height * p.transom_height
        boss = ease((station - p.skeg_end) / p.skeg_rake) * ease(1 - 1.5 * forward)
        boss = boss * ease(1 - np.abs(z - shaft) / (0.9 * shaft + 0.02))
        y = y + p.stern_bulb_breadth * p.skeg_depth * boss * np.tanh(y / (0.7 * p.skeg_breadth))

        nose = ease(1 - (self.bulb_tip - self.bulb_nose - x) / 0.10)
        z = z - p.dome_depth * self.bulb_growth * nose * ramp(1 - bare[..., 2] / 0.5) ** 2
        z = z + p.keel_rise * ramp((x - 0.35) / 0.65) ** 2 * (1 - height)

        z = z + self._sheer(x) * height**2

        rake = p.transom_rake * (1 - z) / (1 - p.transom_height) * ramp(1 - x / 0.25) ** 2
        return np.stack([x + rake, y, z], axis=-1)
