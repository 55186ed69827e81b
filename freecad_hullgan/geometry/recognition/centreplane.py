"""Planes that may be a hull's centreplane: its planes of symmetry, and those it was cut along.

Triangles come with the length along x, and the plane is looked for across y.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.transform import Rotation

from ...arguments import Array
from ..mesh.rays import Rays, cell_centres, station_cuts
from ..mesh.triangles import area_vectors

_NOISE = 1e-4  # of the length: how much tessellation alone makes two equal sides differ
_MOST_TILT = np.radians(30)
_STEPS, _DRAWS = 12, 120
_SMOOTH, _ROUGHEST = 3e-4, 0.015  # of the width: from the plane to the sections of a half
_WITHOUT_STEM, _REACHING_ACROSS = 0.02, 0.015  # penalties that are added to a half's roughness
_MOST_HOLES = 0.15  # of the side view
_LONG_ROW = 0.85  # of the longest
_ORIGIN_REACH = 0.04  # of the width: the half of a keel that a half hull may lack


@dataclass(frozen=True, eq=False)
class Centreplane:
    """The plane y = `position`, in the frame whose axes are the rows of `rotation`.

    `side` is the sign of the only half that the file holds, or 0 if it holds both. `rays` are
    cast in that frame, from that plane. A half has a `roughness`: the distance of its border
    from the plane, over its width.
    """

    rotation: Array
    position: float
    side: int
    rays: Rays
    roughness: float = 0.0

    @property
    def yaw(self) -> float:
        return float(np.degrees(np.arcsin(self.rotation[1, 0])))

    @property
    def heel(self) -> float:
        return float(np.degrees(np.arcsin(self.rotation[1, 2])))

    def hull_rows(self, up: int) -> Array:
        """A mask of the levels that surely belong to the hull, and not to a deckhouse."""
        lengths = self.rays.is_hit.sum(axis=0)[::up]
        long = np.flatnonzero(lengths >= _LONG_ROW * lengths.max())
        return (np.arange(len(lengths)) <= max(long[0], 0.6 * long[-1]))[::up]

    def asymmetry(self, rows: Array) -> float:
        """The volume between one side and the other's mirror image, over that of the whole."""
        rays = self.rays
        apart, breadths = np.abs(rays.outer + rays.inner), rays.outer - rays.inner
        is_single = (rays.count == 1) & rows
        if is_single.sum() < _MOST_HOLES * (rays.is_hit & rows).sum():
            apart[is_single] = 0.0
        return float(min((apart * rows).sum() / max((breadths * rows).sum(), 1e-300), 1.0))

    @property
    def mirrored_share(self) -> float:
        """The symmetric share of the sloping surface. A level deck and bottom mirror by chance."""
        rays = self.rays
        slopes = np.abs(rays.normals[[rays.first, rays.last], 1]).min(axis=0) < 0.995
        apart, breadths = np.abs(rays.outer + rays.inner)[rays.is_hit], rays.outer - rays.inner
        return float(np.mean(apart[slopes] < 0.005 * breadths.max())) if slopes.any() else 1.0


def plane_of_symmetry(triangles: Array) -> Centreplane | None:
    """The best plane of symmetry, or None unless there is a surface on both sides."""
    noise, rays = _NOISE * np.ptp(triangles[..., 0]), Rays.through(triangles)
    if (rays.count > 1).sum() <= 0.3 * rays.is_hit.sum():
        return None
    rotation = np.eye(3)
    position, misfit = _best_fit(rays, noise, turns=False)
    turned = _turned_square(triangles, rays, noise) if misfit > 0.01 * noise else None
    if turned and turned[2] < misfit / 4 and _is_noticeable(turned[0], triangles, noise):
        rotation, position, misfit = turned
        triangles = triangles @ rotation.T
        rays = Rays.through(triangles)
    middle = float(position[0])
    if misfit > noise:
        middle = _at_stem_and_keel(rays, middle)
    y = triangles[..., 1]
    exact = (place for place in (0.0, (y.min() + y.max()) / 2) if abs(place - middle) < noise / 2)
    return _plane(triangles, rotation, next(exact, middle), 0)


def _plane(squared: Array, rotation: Array, y: float, side: int, rough: float = 0.0) -> Centreplane:
    return Centreplane(
        rotation, y, side, Rays.through((squared - [0, y, 0]) * [1, side or 1, 1]), rough
    )


def _is_noticeable(rotation: Array, triangles: Array, noise: float) -> bool:
    return bool(np.abs(rotation[1, ::2]) @ np.ptp(triangles, axis=(0, 1))[::2] > noise)


def _best_fit(rays: Rays, noise: float, turns: bool) -> tuple[Array, float]:
    """The plane's y and slopes along x and z, to first order; and how far the sides miss it.

    Deckhouses are outliers, so the fit is the best of many through a few rays each.
    """
    is_paired = rays.count[rays.is_hit] > 1
    ends = np.stack([rays.first, rays.last])[:, is_paired]
    (x, y, z), normals = np.moveaxis(rays.points[ends], -1, 0), rays.normals[ends]
    across = np.where(np.abs(normals[..., 1]) < 1e-9, 1e-9, normals[..., 1])
    # A turn also slides a sloping side along itself, by as much as the side lies off the plane.
    out = y - y.mean(axis=0)
    levers = [
        np.ones_like(y),
        x - out * normals[..., 0] / across,
        z - out * normals[..., 2] / across,
    ]
    facing = np.abs(across).min(axis=0)
    matrix = (np.mean(levers[: 3 if turns else 1], axis=1) * facing).T
    wanted = y.mean(axis=0) * facing
    station, level = np.divmod(rays.cell[ends[0]], rays.shape[1])
    # Each station counts alike, and levels by their length: houses are tall and short.
    weights = facing * rays.is_hit.sum(axis=0)[level] ** 2 / np.bincount(station)[station]
    if not weights.sum():
        return np.zeros(3), np.inf
    weights /= weights.sum()
    draws = np.random.default_rng(0).choice(len(weights), (_DRAWS, matrix.shape[1]), p=weights)
    centre = np.array([0.0, x.mean(), z.mean()])[: matrix.shape[1]]
    matrix -= matrix[:, :1] * centre
    trials = (np.linalg.pinv(matrix[draws], 1e-6) @ wanted[draws, None])[..., 0]
    misses = np.abs(trials @ matrix.T - wanted)
    reach = max(3 * np.quantile(misses[:, ::7], 0.4, axis=1).min(), 0.01 * noise)
    inliers = misses[np.argmin(np.minimum(misses, reach) @ weights)] <= reach
    fit = np.linalg.lstsq(matrix[inliers], wanted[inliers], rcond=1e-6)[0]
    misfit = np.minimum(np.abs(matrix @ fit - wanted), 30 * noise)
    order = np.argsort(misfit)
    fit[0] -= fit @ centre
    return fit, float(misfit[order][np.searchsorted(np.cumsum(weights[order]), 0.65)])


def _turned_square(triangles: Array, rays: Rays, noise: float) -> tuple[Array, Array, float] | None:
    """By Gauss and Newton: the rotation, the plane's y after it, and the misfit."""
    normal, rotation = np.array([0.0, 1.0, 0.0]), np.eye(3)
    for _ in range(_STEPS):
        (_, along, upward), _ = _best_fit(rays, noise, turns=True)
        normal = np.array([-along, 1.0, -upward]) @ rotation
        normal /= np.linalg.norm(normal)
        if normal[1] < np.cos(_MOST_TILT):
            return None
        rotation = _squaring(normal, triangles)
        rays = Rays.through(triangles @ rotation.T)
        if max(abs(along), abs(upward)) < 1e-6:
            break
    return rotation, *_best_fit(rays, noise, turns=False)


def _squaring(normal: Array, triangles: Array) -> Array:
    """The rotation that turns `normal` to +y.

    Yaw before heel and heel before yaw differ by a trim. The order is chosen that leaves more of a
    bottom or a transom square to the axes.
    """
    x, y, z = normal
    orders = [
        Rotation.from_euler("zx", [np.arctan2(x, y), -np.arcsin(z)]).as_matrix(),
        Rotation.from_euler("xz", [-np.arctan2(z, y), np.arcsin(x)]).as_matrix(),
    ]
    vectors = area_vectors(triangles[:: max(len(triangles) // 20_000, 1)])

    def square_area(rotation: Array) -> float:
        ahead, upward = np.abs(rotation[::2] @ vectors.T)
        is_square = np.minimum(ahead, upward) < 0.1 * abs(x * z) * np.maximum(ahead, upward)
        return float((ahead + upward) @ is_square)

    return max(orders, key=square_area)


def _at_stem_and_keel(rays: Rays, fitted: float) -> float:
    """The centreplane's y between unequal sides: where they meet, at the stem and the keel."""
    is_paired = rays.count > 1
    breadths, middles = (rays.outer - rays.inner)[is_paired], (rays.outer + rays.inner)[is_paired]
    is_thin = (breadths <= np.quantile(breadths, 0.02)) & (breadths < 0.15 * breadths.max())
    meeting = float(np.median(middles[is_thin])) / 2 if is_thin.any() else fitted
    if abs(meeting) < 0.003 * breadths.max():
        meeting = 0.0
    return meeting if abs(meeting - fitted) < 0.05 * breadths.max() else fitted


def plane_of_cut(triangles: Array, border: Array) -> Centreplane | None:
    """The plane along which a half is open or walled. `border` has the open edges (count, 2, 3)."""
    length, vectors = np.ptp(triangles[..., 0]), area_vectors(triangles)
    sizes = np.linalg.norm(vectors, axis=1)
    walls = np.flatnonzero(np.abs(vectors[:, 1]) > np.cos(_MOST_TILT) * sizes)
    tilted = [
        _tilted_plane(border, np.linalg.norm(np.diff(border, axis=1)[:, 0], axis=1), length),
        _tilted_plane(triangles[walls], sizes[walls], length),
    ]
    halves = _square_halves(triangles, border, np.eye(3))
    for normal in (candidate for candidate in tilted if candidate is not None):
        if min((half.roughness for half in halves), default=1.0) > _SMOOTH:
            rotation = _squaring(normal, triangles)
            turned = _square_halves(triangles @ rotation.T, border @ rotation.T, rotation)
            halves += [half for half in turned if half.roughness < _SMOOTH]
    return min(halves, key=lambda half: half.roughness, default=None)


def _square_halves(squared: Array, border: Array, rotation: Array) -> list[Centreplane]:
    """Every section of a half reaches the centreplane, and is open or walled there."""
    x, width, halves = squared[..., 0], np.ptp(squared[..., 1]), []
    station, _, cuts = station_cuts(squared, cell_centres(x.min(), x.max(), 50))
    for side in (1, -1) if len(station) else ():
        inmost = np.array([(side * cuts[station == k, :, 1]).min() for k in np.unique(station)])
        # A rudder or a house may be whole, and reach across.
        plane = float(np.median(inmost))
        if -0.002 * width < plane < _ORIGIN_REACH * width and rotation[1, 1] == 1:
            roughness, plane = np.median(np.abs(inmost - plane)) / width, 0.0
        else:
            roughness = np.minimum(np.abs(inmost - plane) / width, 0.05).mean()
        if roughness > _ROUGHEST:
            continue
        half = _plane(squared, rotation, side * plane, side, float(roughness))
        rays = half.rays
        clear = 1e-3 * width
        is_clear = rays.outer > clear
        walled, open_ = (
            np.mean((is_clear & mask)[rays.is_hit])
            for mask in (np.abs(rays.inner) <= clear, rays.inner > clear)
        )
        beyond = rays.summed(rays.y > clear)[is_clear]
        # An open deck has a skin under it, too; a flat bottom is a wall that leaves out the ends.
        if (walled < 0.8 and open_ < 0.7) or np.mean(beyond % 2) < 0.6:
            continue
        edge = border[np.abs(border[..., 1] - side * plane) < 0.01 * width + roughness * 3 * width]
        has_stem = len(edge) and np.ptp(edge[:, 2]) > 0.3 * np.ptp(rays.levels)
        # A keel alone lies in the plane of a flat bottom too.
        doubt = 1e-3 * (1 - walled) if walled >= 0.8 else 0.0 if has_stem else _WITHOUT_STEM
        is_across = rays.inner < -10 * clear
        is_mirrored = rays.summed(np.abs(rays.y + rays.inner.ravel()[rays.cell]) < clear) > 0
        if (is_across & ~is_mirrored).sum() > 0.01 * rays.is_hit.sum():
            doubt += _REACHING_ACROSS
        halves.append(replace(half, roughness=float(roughness + doubt)))
    return halves


def _tilted_plane(pieces: Array, sizes: Array, length: float) -> Array | None:
    """The normal of the plane that holds the most of these edges or triangles."""
    if not sizes.sum():
        return None
    drawn = pieces[np.random.default_rng(0).choice(len(pieces), 900, p=sizes / sizes.sum())]
    corners = drawn[:_DRAWS] if pieces.shape[1] == 3 else drawn[:, 0].reshape(-1, 3, 3)
    normals = area_vectors(corners)
    is_near = np.abs(normals[:, 1]) > np.cos(_MOST_TILT) * np.linalg.norm(normals, axis=1)
    if not is_near.any():
        return None
    normals = normals[is_near] / np.linalg.norm(normals[is_near], axis=1, keepdims=True)
    offsets = np.einsum("ij,ij->i", normals, corners[is_near, 0])
    holds = np.abs(drawn @ normals.T - offsets).max(axis=1) < _NOISE * length
    points = drawn[holds[:, np.argmax(holds.sum(axis=0))]].reshape(-1, 3)
    if len(points) < 0.2 * drawn.size / 3:
        return None
    normal = np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2][2]
    return normal * np.sign(normal[1]) if np.cos(_MOST_TILT) < abs(normal[1]) < 1 - 1e-9 else None
