"""The equations of version 1 of the ship modeller.

A bare body is a section shape times a waterline shape, with a bulb blended in. Its sections are
then drawn down into a skeg, a keel or a dome, and up into the sheer. Points on them become the
poles of the hull's surface, which is therefore never wavier than the sections themselves.
"""

from collections.abc import Callable

import numpy as np

from ....arguments import Array
from ....geometry.surface.bspline import ALONG, ROUND, closed_sections
from ....geometry.surface.grid import (
    HUB,
    HUB_CLEARANCE,
    HUB_SECTION,
    resample,
    section_planes,
    spread_points,
    to_hull_frame,
    with_extents,
)
from ..base_form import BaseForm
from ..shaping import ease, last_inside, mix, ramp

# Both crowd toward the keel, where a flat bottom and a skeg turn quickly.
_LEVELS = np.linspace(0.0, 1.0, 48) ** 2.0
_GIRTH_SHARES = np.linspace(0.0, 1.0, 64) ** 1.7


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


class StoredShipForm(BaseForm):
    gathering = 0.75

    def sections(self) -> Array:
        p = self.p
        size = np.stack([np.ones_like(p.beam_ratio), p.beam_ratio / 2, p.depth_ratio], axis=-1)
        bare = resample(self._bare_sections() * size, _GIRTH_SHARES) / size
        net = spread_points(self._shaped(bare) * size, ROUND.pole_nodes)
        sections = to_hull_frame(closed_sections(net))
        top = sections[..., 2].max(axis=(1, 2))
        return with_extents(sections, np.stack([np.ones_like(top), p.beam_ratio.ravel(), top], -1))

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

    def _bulb_section(self, z: Array) -> Callable[[Array, Array], Array]:
        outline = self._bulb_outline(z)
        return lambda x, nose: np.sqrt(ramp(outline - nose**2))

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
