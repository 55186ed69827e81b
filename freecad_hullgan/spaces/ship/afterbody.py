"""What hangs under the run in version 2: skeg or keel, sternpost, boss, and twin skegs.

Near the centreplane the first section stands at the sternpost; further out it lies at the transom.
Coordinates are as in form.py.
"""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np

from ...arguments import Array
from .base_form import bottom_height
from .shaping import ease, mix, ramp

# In diameters of the propeller.
_HUB_RADIUS, _ABOVE_THE_BASE, TIP_CLEARANCE, _BEHIND_THE_BOSS = 0.085, 0.03, 0.12, 0.1
_SKEG, _TURN = np.tan(np.linspace(0.0, 1.38, 24)), np.linspace(0.1, 1.0, 7)
_TWIN_SKEG = np.linspace(-1.0, 1.0, 13)
_RUN = 24  # the sections that a boss can reach
_TWIN_SKEG_RAKE = 0.055


@dataclass(frozen=True, eq=False)
class Disc:
    """The port propeller's disc. Its `diameter` is a share of the depth."""

    diameter: Array
    x: Array
    z: Array

    @classmethod
    def of(cls, p: SimpleNamespace) -> "Disc":
        diameter = p.propeller_diameter * (p.draft_ratio + p.keel_depth)
        reach = (p.boss_length + _BEHIND_THE_BOSS) * diameter * p.depth_ratio
        return cls(diameter, p.skeg_end - reach, (0.5 + _ABOVE_THE_BASE) * diameter - p.keel_depth)


class Afterbody:
    def __init__(self, p: SimpleNamespace) -> None:
        self.p, self.disc = p, Disc.of(p)
        # The post grows out of the transom's foot, so that no parameter switches it on with a jump.
        self.growth = ease((p.skeg_depth * bottom_height(p, p.skeg_end) + p.keel_depth) / 0.12)
        self.post, self.rake = self.growth * p.skeg_end, self.growth * p.skeg_rake
        self.twin = ease(p.shaft_offset / 0.25)

    def skeg_shares(self, foot: Array) -> Array:
        """Enough shares of the breadth to draw each section's skegs."""
        p = self.p
        parts = [
            self._breadth(foot) * mix(self._sole(foot), 1.0, _SKEG),
            self._root(foot) + self._turn(foot) * _TURN,
            p.shaft_offset + self._twin_breadth(foot) * _TWIN_SKEG,
        ]
        return np.pad(np.clip(np.concatenate(parts, axis=-1), 0.0, 0.995), ((0, 0), (0, 0), (1, 0)))

    def stations(self, foot: Array, share: Array) -> Array:
        inner = ease(1 - (share - self._root(foot)) / self._turn(foot))
        return foot + (self._skeg_station(foot) - foot) * inner

    def shaped(self, foot: Array, share: Array, points: Array, midship_z: Array) -> Array:
        """The bare body's points (3, ...), drawn down toward the midship bottom where a skeg is."""
        p, (x, y, z) = self.p, points
        breadth, sole = self._breadth(foot), self._sole(foot)
        beyond_sole = np.maximum(share - sole * breadth, 0.0)
        skeg = (1 - (beyond_sole / (1 - sole * breadth)) ** 2) ** 2
        skeg = skeg / (1 + (beyond_sole / ((1 - sole) * breadth)) ** p.skeg_wall)
        apart = ramp(np.abs(share - p.shaft_offset) / self._twin_breadth(foot))
        twin = self.twin * p.twin_skeg_depth * (1 - apart**2) ** 3
        twin = twin * ease((x - p.skeg_end) / _TWIN_SKEG_RAKE)
        lift = np.maximum(z - midship_z, 0.0) * (x < p.rise_length)
        keel = p.keel_depth * (1 - ramp(x / p.keel_end) ** 3) ** 2
        z = z - lift * (1 - (1 - p.skeg_depth * skeg) * (1 - twin)) - keel * skeg

        x = x + self.rake * skeg * self._bend(foot)
        shaped = np.stack([x, y, z])
        shaped[:2, :, :_RUN] = self._with_boss(*(v[:, :_RUN] for v in (foot, x, y, z, skeg)))
        return shaped

    def _with_boss(self, foot: Array, x: Array, y: Array, z: Array, skeg: Array) -> Array:
        """x and y with the boss added. `skeg` is the share of the skeg's depth at each point."""
        p, disc = self.p, self.disc
        present = (
            self.growth * (1 - self.twin) * ease((p.skeg_depth - 0.6) / 0.4) * ease(skeg / 0.5)
        )
        present = present * ease(p.propeller_diameter / 0.2)
        diameter = np.maximum(disc.diameter, 1e-3)
        off_axis = np.abs(z - disc.z) / diameter
        # The boss ends square to the shaft, and the post curves away from it to clear the blades.
        reach = ramp(1 - (off_axis - _HUB_RADIUS) / 0.45) ** 2.2
        length = p.boss_length * diameter * p.depth_ratio
        end = self.post + 0.6 * self.rake - length
        x = x - present * reach * (length + self.rake * (skeg - 0.6)) * ramp(1 - foot / 0.09) ** 2

        ahead = np.maximum(x - end, 0.0) / (diameter * p.depth_ratio)
        breadth = _HUB_RADIUS + 0.3 * np.tanh(p.stern_bulb * ahead / 0.3) - 0.06 * np.tanh(ahead)
        height = 1.5 * _HUB_RADIUS + 0.6 * np.tanh(ahead / 1.1)
        boss = breadth * ramp(1 - (off_axis / height) ** 2) ** 2.5
        boss = boss * diameter * 2 * p.depth_ratio / p.beam_ratio
        boss = boss * present * ease(1 - self._forward(foot) / 0.5) * np.tanh(y / 0.008)
        return np.stack([x, y + boss])

    def _bend(self, foot: Array) -> Array:
        """1 for the section that follows the post, falling to 0 for a transverse one."""
        return ramp(1 - foot / (3 * (self.post + self.rake) + 1e-9)) ** 2

    def _skeg_station(self, foot: Array) -> Array:
        return foot + self.post * self._bend(foot)

    def _forward(self, foot: Array) -> Array:
        """The position along the skeg: 0 at the post, and 1 where the run starts."""
        return ramp((self._skeg_station(foot) - self.post) / (self.p.rise_length - self.post))

    def _breadth(self, foot: Array) -> Array:
        p, forward = self.p, self._forward(foot)
        return mix(p.skeg_breadth, 0.99, np.tanh(2.5 * p.skeg_spread * forward**p.skeg_curve))

    def _sole(self, foot: Array) -> Array:
        """The flat share of the skeg's breadth. It widens into the flat of bottom."""
        return mix(
            self.p.skeg_sole,
            0.8,
            ease(2 * self._forward(foot) - 1) * ease(self.p.skeg_spread / 0.5),
        )

    def _twin_breadth(self, foot: Array) -> Array:
        p = self.p
        return np.minimum(p.twin_skeg_breadth * (1 + self._forward(foot)), 0.99 - p.shaft_offset)

    def _root(self, foot: Array) -> Array:
        """The share of the breadth at which the skeg has about a fifth of its depth left."""
        p = self.p
        return np.minimum(
            self._breadth(foot) * mix(self._sole(foot), 1.0, 4 ** (1 / p.skeg_wall)), 0.55
        )

    def _turn(self, foot: Array) -> Array:
        """The share of the breadth, outboard of the skeg's root, over which a section turns aft."""
        return 0.06 + 0.38 * np.tanh(foot / 0.03)
