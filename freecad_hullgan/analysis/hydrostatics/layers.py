"""The immersed body at many drafts, for the price of one pass over the hull.

A triangle that lies wholly below one waterline lies below every higher one. So its integrals are
taken once and carried upward, and each waterline adds only the triangles that it cuts.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...arguments import Array, listed
from ...geometry.mesh.triangles import area_vectors, clip, contour, value_range
from .body import ImmersedBody, waterplane_inside
from .immersion import mean_product, section_areas

_STATIONS = 201
_DECK_COSINE = 0.97  # a surface whose normal is this near to the hull's upward axis is deck
_END_INSET = 1e-9  # of the length, so that the end stations cut a transom rather than miss it


@dataclass(frozen=True, eq=False)
class Layer:
    """A body with its surface and its sections, in the frame of the triangles that were given."""

    body: ImmersedBody[float]
    wetted_area: float
    wetted_deck_area: float
    waterline: Array
    stations: Array  # the body's two ends, and even stations between them
    section_areas: Array


@dataclass(frozen=True, eq=False)
class _Integrals:
    """Sums over triangles. The first three are over their areas in plan, with signs."""

    plan_area: float
    of_position: Array  # of x, y and z
    of_position_times_z: Array
    wetted_area: float
    wetted_deck_area: float
    section_areas: Array

    @classmethod
    def over(cls, triangles: Array, up: Array, stations: Array) -> "_Integrals":
        normals, z = area_vectors(triangles), triangles[..., 2]
        plan_areas, areas = normals[:, 2], np.sqrt(np.einsum("ij,ij->i", normals, normals))
        return cls(
            plan_area=float(plan_areas.sum()),
            of_position=(plan_areas @ triangles.reshape(-1, 9)).reshape(3, 3).mean(axis=0),
            of_position_times_z=np.array(
                [plan_areas @ mean_product(triangles[..., axis], z) for axis in range(3)]
            ),
            wetted_area=float(areas.sum()),
            wetted_deck_area=float(areas @ (normals @ up > _DECK_COSINE * areas)),
            section_areas=section_areas(triangles, normals, stations),
        )

    def __add__(self, other: "_Integrals") -> "_Integrals":
        return _Integrals(
            **{name: value + getattr(other, name) for name, value in vars(self).items()}
        )

    def body(self, draft: float, waterline: Array) -> ImmersedBody[float] | None:
        (x, y, z), (xz, yz, zz) = listed(self.of_position), listed(self.of_position_times_z)
        volume, waterplane = z - draft * self.plan_area, waterplane_inside(waterline)
        if volume <= 0 or not waterplane.area:
            return None
        return ImmersedBody(
            draft=draft,
            volume=volume,
            lcb=(xz - draft * x) / volume,
            tcb=(yz - draft * y) / volume,
            kb=(zz - draft**2 * self.plan_area) / 2 / volume,
            waterplane=waterplane,
        )


def _area_at_stern(beyond: Array, x: float) -> float:
    """The section's area at `x`, from the triangles that reach aft of it."""
    return float(section_areas(beyond, area_vectors(beyond), np.array([x]))[0])


def _area_at_bow(beyond: Array, x: float) -> float:
    return _area_at_stern(beyond * [-1, -1, 1], -x)


def bodies_below(triangles: Array, drafts: Array, up: Array) -> Iterator[Layer | None]:
    """A layer for each rising draft, or None where it misses the hull. `up` is the hull's z."""
    tops = value_range(triangles[..., 2])[1]
    first_wet_at = np.searchsorted(drafts, tops, "right").astype(np.int16)
    triangles = triangles.take(np.argsort(first_wet_at, kind="stable"), axis=0)
    wet_counts = np.cumsum(np.bincount(first_wet_at, minlength=len(drafts)))
    bottoms, (aft, fore) = value_range(triangles[..., 2])[0], value_range(triangles[..., 0])
    stations = np.linspace(aft.min(), fore.max(), _STATIONS)

    carried, counted = None, 0
    for draft, wet in zip(listed(drafts), wet_counts, strict=False):
        newly_wet = _Integrals.over(triangles[counted:wet], up, stations)
        carried, counted = newly_wet if carried is None else carried + newly_wet, wet
        crossing = triangles.take(wet + np.flatnonzero(bottoms[wet:] < draft), axis=0)
        heights = crossing[..., 2] - draft
        cut, waterline = clip(crossing, heights)[0], contour(crossing, heights)[0]
        total = carried + _Integrals.over(cut, up, stations)
        if (body := total.body(draft, waterline)) is None:
            yield None
            continue

        cut_aft, cut_fore = value_range(cut[..., 0])
        stern, bow = aft[:wet].min(initial=cut_aft.min()), fore[:wet].max(initial=cut_fore.max())
        inset = _END_INSET * (bow - stern)
        stern, bow = stern + inset, bow - inset
        astern = [triangles[np.flatnonzero(aft[:wet] < stern)], cut[cut_aft < stern]]
        ahead = [triangles[np.flatnonzero(fore[:wet] > bow)], cut[cut_fore > bow]]
        inside = (stern < stations) & (stations < bow)
        areas = np.r_[
            _area_at_stern(np.concatenate(astern), stern),
            total.section_areas[inside],
            _area_at_bow(np.concatenate(ahead), bow),
        ]
        yield Layer(
            body=body,
            wetted_area=total.wetted_area,
            wetted_deck_area=total.wetted_deck_area,
            waterline=waterline,
            stations=np.r_[stern, stations[inside], bow],
            section_areas=np.maximum(areas, 0.0),
        )
