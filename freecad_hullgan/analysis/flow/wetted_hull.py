"""A hull as the panel solver takes it: at an attitude, and wetted from x = 0 to 1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arguments import Array
from ...geometry.mesh.triangles import areas, clip, outline, value_range
from ..hydrostatics.body import ImmersedBody
from ..hydrostatics.buoyancy import water_axes
from ..hydrostatics.immersion import Immersion
from ..towing.base import Towing

STATIONS = np.linspace(1e-5, 1 - 1e-5, 1001)


@dataclass(frozen=True, eq=False)
class WettedHull:
    """The port half. `length` is that of its wetted part, which has no step where a bulb emerges.

    The hull is turned by `trim`, in radians, and the water is `level` metres above its place at
    rest. The solver's origin is then `aft` metres along the water.
    """

    towing: Towing
    level: float
    trim: float
    aft: float
    length: float
    triangles: Array
    half: Immersion

    @classmethod
    def of(cls, towing: Towing, level: float = 0.0, trim: float = 0.0) -> "WettedHull":
        triangles, half = towing.triangles, towing.half
        if level or trim:
            points = triangles.reshape(-1, 3) @ water_axes(0.0, trim).T - [0.0, 0.0, level]
            triangles = points.reshape(-1, 3, 3)
            half = Immersion.of(triangles)
        aft, length = float(half.triangles[..., 0].min()), float(np.ptp(half.triangles[..., 0]))

        def scaled(points: Array) -> Array:
            return (points - [aft, 0.0, 0.0]) / length

        half = Immersion(scaled(half.triangles), half.normals / length**2, scaled(half.waterline))
        return cls(towing, level, trim, aft, length, scaled(triangles), half)

    @cached_property
    def half_breadths(self) -> Array:
        """The waterline's half-breadths at STATIONS."""
        return outline(self.half.waterline[..., [1, 0]], STATIONS)

    @cached_property
    def body(self) -> ImmersedBody[float]:
        return self.half.mirrored_body()

    @property
    def stern_sinkage(self) -> float:
        """How much deeper the aft end lies than at rest."""
        return float(self.level - self.aft * np.sin(self.trim)) / self.length

    def area_ahead_of(self, x: float) -> float:
        """The wetted area of the port half."""
        triangles = self.half.triangles
        near = triangles.compress(value_range(triangles[..., 0])[0] < x, axis=0)
        return self.half.wetted_area - float(areas(clip(near, near[..., 0] - x)[0]).sum())

    def excess_buoyancy(self) -> Array:
        """The half's volume beyond that at rest, and its moment, stern up, about mid-length."""
        at_rest, axes = self.towing.body, water_axes(0.0, self.trim)
        lcg = (axes[0] @ [at_rest.lcb, 0.0, at_rest.kb - at_rest.draft] - self.aft) / self.length
        volumes = np.array([self.body.volume, -at_rest.volume / self.length**3]) / 2
        return lever_arms(np.array([self.body.lcb, lcg])) @ volumes

    def moved_by(self, sinkage: float, trim: float) -> tuple[float, float]:
        """The level and the trim after a small sinkage at mid-length, and a small trim about it."""
        middle = self.aft + self.length / 2
        return self.level + sinkage * self.length + trim * middle, self.trim + trim

    def in_hull_frame(self, points: Array) -> Array:
        """The solver's points in the hull frame, in metres."""
        on_water = points * self.length + [self.aft, 0.0, self.level]
        return on_water @ water_axes(0.0, self.trim) + [0.0, 0.0, self.towing.draft]


def lever_arms(x: Array) -> Array:
    """(2, count): how far each x goes down for a unit sinkage, and for a unit trim by the stern."""
    return np.stack([np.ones_like(x), 0.5 - x])
