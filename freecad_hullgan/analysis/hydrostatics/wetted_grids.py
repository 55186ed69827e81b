"""The immersed bodies of many hulls at once, straight from their grids.

Each grid is pressed down onto its waterline, so that every array keeps its shape. Volumes are
within about 0.5% of the surface's.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arguments import Array
from .body import ImmersedBody, Waterplane

_WATERLINES = 17


def interpolated(wanted: Array, known: Array, *values: Array) -> list[Array]:
    """np.interp along the last axis, held at the ends, for `known` that rises within 0 to 1."""
    # The rows are laid end to end, so that one call interpolates them all.
    starts = 2.0 * np.arange(known[..., 0].size).reshape(*known.shape[:-1], 1)
    place = np.interp(
        np.clip(wanted, known[..., :1], known[..., -1:]) + starts,
        (known + starts).ravel(),
        np.arange(known.size),
    )
    below = np.minimum(place.astype(int), known.size - 2)
    share = (place - below).astype(np.float32)
    flat = [array.ravel() for array in values]
    return [array.take(below) + share * np.diff(array).take(below) for array in flat]


class _Vectors(NamedTuple):
    """A vector for each cell of each grid, as three arrays (count, cells)."""

    x: Array
    y: Array
    z: Array


@dataclass(frozen=True, eq=False)
class WettedGrids:
    """The immersed part of grids. `x`, `y` and `z` are (count, 56, points); the water is at z = 0.

    `waterlines_x` and `waterlines_y` are (count, levels, 56), the deepest first, at `depths`
    (count, levels). The last lies in the water's surface.
    """

    x: Array
    y: Array
    z: Array
    waterlines_x: Array
    waterlines_y: Array
    depths: Array
    drafts: Array

    @classmethod
    def of(cls, grids: Array, drafts: Array) -> "WettedGrids":
        x, y, z = np.ascontiguousarray(np.moveaxis(grids, -1, 0), dtype=np.float32)
        z -= drafts[:, None, None].astype(np.float32)
        # From the deck down, so that a section which dips into a dome is taken by its outer side.
        rising = np.minimum.accumulate(z[..., ::-1], axis=-1)[..., ::-1].astype(float)
        rising += 1e-9 * drafts[:, None, None] * np.arange(z.shape[-1])
        deepest, span = rising[..., 0].min(axis=1), np.ptp(z.reshape(len(z), -1), axis=1) * 1.01
        depths = np.outer(deepest, np.linspace(1 - 1e-3, 0.0, _WATERLINES))
        wanted = ((depths - deepest[:, None]) / span[:, None])[:, None]
        known = (rising - deepest[:, None, None]) / span[:, None, None]
        along, across = (values.swapaxes(1, 2) for values in interpolated(wanted, known, x, y))
        along = _ended_on_the_keel(along, x[..., 0], rising[..., 0], depths)
        dry = z > 0
        x, y = np.where(dry, along[:, -1, :, None], x), np.where(dry, across[:, -1, :, None], y)
        return cls(x, y, np.minimum(z, 0), along, across, depths, drafts)

    def stretched(self, factors: Array) -> "WettedGrids":
        along, across, up = factors.T.astype(np.float32)[..., None, None]
        return WettedGrids(
            x=self.x * along,
            y=self.y * across,
            z=self.z * up,
            waterlines_x=self.waterlines_x * along,
            waterlines_y=self.waterlines_y * across,
            depths=self.depths * factors[:, 2:],
            drafts=self.drafts * factors[:, 2],
        )

    @cached_property
    def body(self) -> ImmersedBody[Array]:
        def centre(coordinate: Array) -> Array:
            return np.einsum("ij,ij->i", self._cell_volumes, coordinate) / self.volume

        return ImmersedBody(
            draft=self.drafts,
            volume=self.volume,
            lcb=centre(self._cell_centres.x),
            tcb=np.zeros_like(self.volume),
            kb=self.drafts + centre(self._cell_centres.z),
            waterplane=self._waterplane(),
        )

    @cached_property
    def volume(self) -> Array:
        return self._cell_volumes.sum(axis=1, dtype=float)

    @cached_property
    def section_areas(self) -> Array:
        return np.einsum("ijk,ijk->ij", self.y[..., 1:] + self.y[..., :-1], np.diff(self.z))

    @cached_property
    def wetted_area(self) -> Array:
        x, y, z = self._cell_normals
        aft_face = self.section_areas[:, 0]
        return 2 * np.sqrt(x * x + y * y + z * z).sum(axis=1, dtype=float) + aft_face

    @cached_property
    def length(self) -> Array:
        """The waterline length."""
        return np.ptp(self.waterlines_x[:, -1], axis=1).astype(float)

    @cached_property
    def beam(self) -> Array:
        """The waterline beam."""
        return 2 * self.waterlines_y[:, -1].max(axis=1).astype(float)

    @cached_property
    def _cell_normals(self) -> _Vectors:
        """Area vectors: half the cross product of each cell's diagonals."""
        grids, count = (self.x, self.y, self.z), len(self.x)
        u = _Vectors(*((v[:, 1:, 1:] - v[:, :-1, :-1]).reshape(count, -1) for v in grids))
        w = _Vectors(*((v[:, 1:, :-1] - v[:, :-1, 1:]).reshape(count, -1) for v in grids))
        cross: list[Array]
        cross = [u.y * w.z - u.z * w.y, u.z * w.x - u.x * w.z, u.x * w.y - u.y * w.x]
        return _Vectors._make(component / 2 for component in cross)

    @cached_property
    def _cell_centres(self) -> _Vectors:
        def centres(values: Array) -> Array:
            pairs = values[:, 1:] + values[:, :-1]
            return (pairs[..., 1:] + pairs[..., :-1]).reshape(len(values), -1) / 4

        return _Vectors(centres(self.x), centres(self.y), centres(self.z))

    @cached_property
    def _cell_volumes(self) -> Array:
        """The volume between each cell and its mirror image."""
        return 2 * self._cell_normals.y * self._cell_centres.y

    def _waterplane(self) -> Waterplane[Array]:
        x, y = self.waterlines_x[:, -1].astype(float), self.waterlines_y[:, -1].astype(float)
        aft, fore, steps, middles = y[:, :-1], y[:, 1:], np.diff(x), (x[:, 1:] + x[:, :-1]) / 2
        strips = (aft + fore) * steps
        area = strips.sum(axis=1)
        lcf = (strips * middles).sum(axis=1) / area
        return Waterplane(
            area=area,
            lcf=lcf,
            tcf=np.zeros_like(area),
            transverse_inertia=(strips * (aft * aft + fore * fore) / 6).sum(axis=1),
            longitudinal_inertia=(strips * ((middles - lcf[:, None]) ** 2 + steps**2 / 12)).sum(1),
        )


def _ended_on_the_keel(along: Array, keel_x: Array, keel_z: Array, depths: Array) -> Array:
    """Sections that lie above a waterline are moved to where it meets the keel."""
    wet = keel_z[:, None] < depths[..., None]
    last = wet.shape[-1] - 1
    hull = np.arange(len(along))[:, None]
    aftmost, foremost = wet.argmax(axis=-1), last - wet[..., ::-1].argmax(axis=-1)
    for inner, step in ((aftmost, -1), (foremost, 1)):
        outer = np.clip(inner + step, 0, last)
        rise = keel_z[hull, outer] - keel_z[hull, inner]
        share = (depths - keel_z[hull, inner]) / np.where(rise > 0, rise, np.inf)
        end = keel_x[hull, inner] + share * (keel_x[hull, outer] - keel_x[hull, inner])
        beyond = step * (np.arange(last + 1) - inner[..., None]) > 0
        along = np.where(beyond, end[..., None].astype(np.float32), along)
    return along
