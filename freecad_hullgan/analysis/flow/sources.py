"""Flat quadrilaterals of constant source density, and the velocities that they induce."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arguments import Array

PORT_AND_STARBOARD = ((1, 1, 1), (1, -1, 1))
DOUBLE_BODY = (*PORT_AND_STARBOARD, (1, 1, -1), (1, -1, -1))
# In panel diagonals: within _NEAR the integrals are exact; beyond _FAR a panel is a point source.
_NEAR, _FAR = 1.2, 3.0
_PAIRS_A_BLOCK = 60_000  # keeps the working arrays in the processor's cache


def _dot(a: Array, b: Array) -> Array:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def quad_vectors(quads: Array) -> Array:
    """Each quadrilateral's normal times its area."""
    a, b, c, d = np.moveaxis(quads, -2, 0)
    return np.cross(c - a, d - b) / 2


def has_area(quads: Array) -> Array:
    areas = np.linalg.norm(quad_vectors(quads), axis=1)
    return areas > 1e-9 * areas.max()


@dataclass(frozen=True, eq=False)
class Panels:
    """`corners` (count, 4, 3) run anticlockwise around `normals`. Two may coincide."""

    corners: Array
    centres: Array
    normals: Array
    areas: Array

    @classmethod
    def of(cls, quads: Array) -> "Panels":
        """Twisted quadrilaterals are flattened, and those with no area left out."""
        return cls.flattened(quads[has_area(quads)])

    @classmethod
    def flattened(cls, quads: Array) -> "Panels":
        """One flat panel for each quadrilateral. All of them must have an area."""
        vectors = quad_vectors(quads)
        areas = np.linalg.norm(vectors, axis=1)
        normals = vectors / areas[:, None]
        heights = np.einsum("ijk,ik->ij", quads - quads.mean(axis=1, keepdims=True), normals)
        corners = quads - heights[..., None] * normals[:, None]
        a, b, c, d = corners.transpose(1, 0, 2)
        share = np.einsum("ik,ik->i", np.cross(b - a, c - a), normals) / (2 * areas)
        share = share.clip(0, 1)[:, None]
        return cls(corners, (a + c + share * b + (1 - share) * d) / 3, normals, areas)

    def __len__(self) -> int:
        return len(self.areas)

    @property
    def diagonals(self) -> Array:
        """The longer diagonal of each panel."""
        return np.linalg.norm(self.corners[:, :2] - self.corners[:, 2:], axis=2).max(axis=1)

    def velocities(
        self, points: Array, images: tuple[tuple[int, int, int], ...], exact: bool = False
    ) -> Array:
        """Velocities (3, points, panels), for a unit density on each panel and its mirror images.

        A point on a panel is taken to be on the side that the normal points to. With `exact`,
        Gauss's rule does not stand in for the integrals at middle distances.
        """
        diagonals = self.diagonals
        near = diagonals * (np.inf if exact else _NEAR)
        limit = ((_FAR * diagonals) ** 2).astype(np.float32)
        strengths = (self.areas / (4 * np.pi)).astype(np.float32)
        centres = np.ascontiguousarray(self.centres.T, np.float32)[:, None]
        result = np.zeros((3, len(points), len(self)), dtype=np.float32)
        rows = max(_PAIRS_A_BLOCK // len(self), 1)
        for signs in np.array(images, np.float32)[..., None]:
            seen, close = np.ascontiguousarray(points.T) * signs, []
            single = seen.astype(np.float32)[..., None]
            for start in range(0, len(points), rows):
                apart = single[:, start : start + rows] - centres
                squared = _dot(apart, apart)
                pairs = np.flatnonzero(squared < limit)
                close.append(pairs + start * len(self))
                squared.ravel()[pairs] = np.inf
                squared *= np.sqrt(squared)
                apart *= np.divide(strengths, squared, out=squared)
                for axis, sign in enumerate(signs):
                    total = result[axis, start : start + rows]
                    (np.add if sign > 0 else np.subtract)(total, apart[axis], out=total)
            for pairs in np.array_split(np.concatenate(close), sum(map(len, close)) // 8000 + 1):
                point, panel = np.divmod(pairs, len(self))
                induced = self._close_by(seen.take(point, axis=1), panel, near[panel]) * signs
                for total, values in zip(result.reshape(3, -1), induced, strict=True):
                    total[pairs] += values
        return result

    def _close_by(self, points: Array, panel: Array, reach: Array) -> Array:
        """Velocities for pairs of a point (3, count) and a panel.

        They are exact within `reach`, and by Gauss's rule beyond it.
        """
        offsets, weights = self._gauss_points
        from_centre = (points - self.centres.T.take(panel, axis=1)).astype(np.float32)
        apart = from_centre[:, None] - offsets.take(panel, axis=2)
        squared = _dot(apart, apart) + np.float32(1e-20)
        apart *= weights.take(panel, axis=1) / (squared * np.sqrt(squared))
        result = apart.sum(axis=1)
        near = np.flatnonzero(_dot(from_centre, from_centre) < reach**2)
        result[:, near] = self.exact_velocities(points.take(near, axis=1), panel[near])
        return result

    def exact_velocities(self, points: Array, panel: Array) -> Array:
        """Hess and Smith's integrals, for pairs of a point (3, count) and a panel."""
        sides, outward = self._edges
        rays = self._corners_by_axis.take(panel, axis=2) - points[:, None]
        lengths = np.sqrt(_dot(rays, rays))
        both, sides = lengths + np.roll(lengths, -1, axis=0), sides.take(panel, axis=1)
        logarithms = np.log((both + sides) / np.maximum(both - sides, 1e-14))
        along = (outward.take(panel, axis=2) * logarithms).sum(axis=1)

        # The solid angle of the two triangles, by Van Oosterom and Strackee's formula.
        normals = self.normals.T[:, panel]
        height = -_dot(rays[:, 0], normals)
        angle = np.zeros(len(panel))
        a, la = rays[:, 0], lengths[0]
        for k, area in enumerate(self._halves[:, panel], start=1):
            b, c, lb, lc = rays[:, k], rays[:, k + 1], lengths[k], lengths[k + 1]
            below = la * lb * lc + _dot(a, b) * lc + _dot(a, c) * lb + _dot(b, c) * la
            angle += 2 * np.arctan2(2 * area * height, below)
        offset = points - self.centres.T[:, panel]
        angle[_dot(offset, offset) < 1e-20] = 2 * np.pi
        return (along + angle * normals) / (4 * np.pi)

    @cached_property
    def _gauss_points(self) -> tuple[Array, Array]:
        """Four Gauss points a panel: their offsets (3, 4, count) from its centre, and strengths."""
        u, v = (1 + np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])[..., None] / np.sqrt(3)) / 2
        a, b, c, d = self._corners_by_axis.transpose(1, 0, 2)[:, :, None]
        points = (1 - v) * (a + u * (b - a)) + v * (d + u * (c - d))
        tangents = (1 - v) * (b - a) + v * (c - d), (1 - u) * (d - a) + u * (c - b)
        areas = _dot(np.cross(*tangents, axis=0), self.normals.T) / 4
        offsets = points - self.centres.T[:, None]
        return offsets.astype(np.float32, "C"), (areas / (4 * np.pi)).astype(np.float32, "C")

    @cached_property
    def _corners_by_axis(self) -> Array:
        return np.ascontiguousarray(self.corners.T)

    @cached_property
    def _edges(self) -> tuple[Array, Array]:
        """Each side's length (4, count), and its outward normal in the panel (3, 4, count)."""
        sides = np.roll(self.corners, -1, axis=1) - self.corners
        lengths = np.linalg.norm(sides, axis=2)
        outward = np.cross(sides, self.normals[:, None]) / np.maximum(lengths, 1e-300)[..., None]
        return np.ascontiguousarray(lengths.T), np.ascontiguousarray(outward.T)

    @cached_property
    def _halves(self) -> Array:
        """The signed areas (2, count) on either side of the first diagonal."""
        spokes = self.corners[:, 1:] - self.corners[:, :1]
        return np.einsum("ijk,ik->ji", np.cross(spokes[:, :2], spokes[:, 1:]), self.normals) / 2


def grid_quads(points: Array) -> Array:
    """The cells (count, 4, 3) of a grid; outward if it runs aft to fore and keel to waterline."""
    corners = [points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]]
    return np.stack(corners, axis=2).reshape(-1, 4, *points.shape[2:])
