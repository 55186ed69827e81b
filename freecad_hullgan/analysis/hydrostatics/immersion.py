"""The wetted triangles of a hull at one draft, and the integrals over them."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...geometry.mesh.triangles import Cut, area_vectors, contour, spans, value_range
from .body import ImmersedBody, waterplane_inside


def mean_product(u: Array, v: Array) -> Array:
    """The mean over each triangle of the product of two linear functions."""
    ones = np.ones(3)
    return ((u * v) @ ones + (u @ ones) * (v @ ones)) / 12


def section_areas(triangles: Array, normals: Array, stations: Array) -> Array:
    """The immersed area at each x: what the surface aft of it covers, seen from astern."""
    x = triangles[..., 0]
    low, high = value_range(x)
    first, last = np.searchsorted(stations, low, "right"), np.searchsorted(stations, high)
    projected, count = -normals[:, 0], len(stations)
    wholly_aft = np.cumsum(np.bincount(np.maximum(first, last), projected, count + 1))[:count]

    # A station cuts a triangle's tip off, either aft of its middle corner or forward of it.
    cut, station = spans(first, last)
    low, high, at = low[cut], high[cut], stations[station]
    middle = np.clip((x[:, 0] + x[:, 1] + x[:, 2])[cut] - low - high, low, high)
    tip_is_aft = at < middle
    tip = np.where(tip_is_aft, at - low, high - at) ** 2
    tip /= (high - low) * np.maximum(np.where(tip_is_aft, middle - low, high - middle), 1e-300)
    share_aft = np.where(tip_is_aft, tip, 1 - tip)
    return wholly_aft + np.bincount(station, projected[cut] * share_aft, count)


@dataclass(frozen=True, eq=False)
class Immersion:
    """The triangles below z = 0, their area vectors, and their waterline segments.

    Integrals take the flux of vertical fields that vanish at z = 0, so the waterplane needs no
    triangles. A port half gives half the volume and half the areas.
    """

    triangles: Array
    normals: Array
    waterline: Array

    @classmethod
    def of(cls, triangles: Array, draft: float = 0.0) -> "Immersion":
        """The immersion of the triangles, after they are lowered by `draft`."""
        cut = Cut(triangles, triangles[..., 2] - draft)
        wetted, waterline = cut.below()[0], cut.segments()[0]
        wetted[..., 2] -= draft
        waterline[..., 2] = 0.0
        return cls(wetted, area_vectors(wetted), waterline)

    def stretched(self, factors: Array) -> "Immersion":
        normals = self.normals * (factors.prod() / factors)
        return Immersion(self.triangles * factors, normals, self.waterline * factors)

    @property
    def volume(self) -> float:
        return float((self.normals[:, 2] @ self.triangles[..., 2]).sum() / 3)

    @property
    def wetted_area(self) -> float:
        return float(np.sqrt(np.einsum("ij,ij->i", self.normals, self.normals)).sum())

    @property
    def waterline_length(self) -> float:
        return float(np.ptp(self.waterline[..., 0])) if len(self.waterline) else 0.0

    def mirrored_body(self, draft: float = 0.0) -> ImmersedBody[float]:
        """The whole ship of which this is the port half, raised again by `draft`."""
        x, z, plan_areas = self.triangles[..., 0], self.triangles[..., 2], self.normals[:, 2]
        half_volume = self.volume
        return ImmersedBody(
            draft=draft,
            volume=2 * half_volume,
            lcb=float(plan_areas @ mean_product(x, z)) / half_volume,
            tcb=0.0,
            kb=draft + float(plan_areas @ mean_product(z, z)) / 2 / half_volume,
            waterplane=waterplane_inside(self.waterline, is_port_half=True),
        )

    def section_segments(self, x: float) -> Array:
        """The cut at `x`, as segments (count, 2, [y, z])."""
        return contour(self.triangles, self.triangles[..., 0] - x)[0][..., 1:]

    def section_areas(self, stations: Array) -> Array:
        return section_areas(self.triangles, self.normals, stations)
