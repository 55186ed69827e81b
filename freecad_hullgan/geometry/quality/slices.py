"""A cheaper proof of validity for grids of version 2, which also clears bulbs and twin skegs.

Sections that lie in planes of their own, in order, cannot meet each other. Nor does one meet itself
if it first runs outward and then climbs. Round an aperture the sections are bent. There the side
view covers no point twice if its Jacobian is a P-matrix (Gale and Nikaidô, 1965).
"""

from functools import cache
from typing import Any

import numpy as np

from ...arguments import Array
from ..surface.bspline import ALONG, MESH_ALONG, Creases, girthwise
from ..surface.grid import HUB_SECTION
from .side_view import ON_CENTREPLANE, is_under_deck, least_stern_rise

FAN_SCALE = 12.0  # makes the bow's fan about as long as it is wide, in the unit box
FIRST_PLANE = 32  # no sternpost bends the sections from here on
_THROAT = HUB_SECTION + 4  # from here on, the surface over a bulb may turn sharply
_FOLD_COSINE = -0.6  # stricter than the full check in validity.py


@cache
def _maps(creases: Creases, points: int) -> tuple[Array, Array, Array, Array]:
    """Matrices from points to poles, along and around; and from poles to the throat's mesh."""
    girth = girthwise(creases, points)
    throat = ALONG.basis(MESH_ALONG)[MESH_ALONG * _THROAT :, _THROAT - 2 :]
    along, around, throat, finer = (
        np.ascontiguousarray(np.where(np.abs(matrix) < 1e-12, 0.0, matrix), np.float32)
        for matrix in (ALONG.to_poles, girth.to_poles.T, throat, girth.basis(2).T)
    )
    return along, around, throat, finer


def cleared_by_slices(sections: Array, creases: Creases) -> Array:
    """Whether each grid (count, 56, points, 3) is proved valid. False does not mean invalid."""
    along, around = _maps(creases, sections.shape[2])[:2]
    planes = np.ascontiguousarray(np.moveaxis(sections, -1, 0), np.float32)
    sizes = np.maximum(planes.max(axis=(2, 3), keepdims=True), 1e-30)
    planes /= sizes
    nets = along @ (planes.reshape(-1, len(around)) @ around).reshape(planes.shape)
    # Single precision would give a level edge a ripple.
    stern = sections[:, 0, :, 2] @ girthwise(creases, sections.shape[2]).to_poles.T
    edge = np.concatenate([sections[:, :, 0, 1], sections[:, -1, :, 1]], axis=1)
    closed = np.abs(edge).max(axis=1) < ON_CENTREPLANE * sections[:, -1, -1, 0]
    return closed & nets_cleared(nets, creases, stern / sizes[2, :, 0])


def nets_cleared(nets: Array, creases: Creases, stern: Array) -> Array:
    """Whether each closed net (3, count, 56, points) in the unit box is proved valid.

    `stern` is z along their aft edge.
    """
    throat, finer = _maps(creases, nets.shape[3])[2:]
    x, y, z = nets
    aft, fore = np.s_[:, : FIRST_PLANE + 1], np.s_[:, FIRST_PLANE:]
    cleared = _covered_once(x[aft], y[aft], z[aft])
    if not cleared.all():
        cleared[~cleared] = _in_slices(*(coordinate[~cleared][aft] for coordinate in nets))
    return (
        cleared
        & _in_slices(x[fore], y[fore], z[fore])
        & (y[:, :-1, 1:] > 0).all(axis=(1, 2))
        & is_under_deck(x, z)
        & (np.diff(stern) >= least_stern_rise(x, z)).all(axis=1)
        & _is_unfolded(throat @ (nets[:, :, _THROAT - 2 :] @ finer))
    )


def side_view_heights(y: Any, z: Any) -> Any:
    """The afterbody's heights in the unit box, seen from a little below. For NumPy or PyTorch."""
    return z + y * (0.16 - 0.12 * z)


def _covered_once(x: Array, y: Array, z: Array) -> Array:
    height = side_view_heights(y, z)
    ahead, rise = x[:, 1:] - x[:, :-1], height[:, 1:] - height[:, :-1]
    lean, climb = np.diff(x), np.diff(height)
    faces = (ahead[..., :-1] * climb[:, :-1] > rise[..., :-1] * lean[:, :-1]) & (
        ahead[..., 1:] * climb[:, 1:] > rise[..., 1:] * lean[:, 1:]
    )
    return (ahead > 0).all(axis=(1, 2)) & (climb > 0).all(axis=(1, 2)) & faces.all(axis=(1, 2))


def _in_slices(x: Array, y: Array, z: Array) -> Array:
    """Whether the sections stand in upright planes, in order, and any blend of two is simple."""
    x = FAN_SCALE * x
    foot = x[..., :1]
    forward = x - foot
    sine, cosine = forward.sum(axis=-1, keepdims=True), y.sum(axis=-1, keepdims=True)
    norm = np.maximum(np.hypot(sine, cosine), 1e-30)
    sine, cosine = sine / norm, cosine / norm

    def ahead_of(plane: slice, section: slice) -> Array:
        return (x[:, section] - foot[:, plane]) * cosine[:, plane] - y[:, section] * sine[:, plane]

    before, after = np.s_[:-1], np.s_[1:]
    bend = np.abs(forward * cosine - y * sine).max(axis=-1, keepdims=True)
    least = 2 * (bend[:, before] + bend[:, after])
    in_order = (ahead_of(before, after) > least).all(axis=(1, 2))
    in_order &= (ahead_of(after, before)[..., 1:] < -least).all(axis=(1, 2))

    widens = np.diff(forward * sine + y * cosine) > 0
    climbs = z[..., 1:] > np.maximum.accumulate(z[..., :-1], axis=-1)
    outward = np.logical_and.accumulate(widens[:, before] & widens[:, after], axis=-1)
    return in_order & (outward | (climbs[:, before] & climbs[:, after])).all(axis=(1, 2))


def _is_unfolded(mesh: Array) -> Array:
    """`mesh` is (3, count, sections, points), in the unit box."""
    mesh[0] *= 14  # a typical ship's length, over its half-beam and its depth
    u, v = mesh[..., :-1, 1:] - mesh[..., 1:, :-1], mesh[..., 1:, 1:] - mesh[..., :-1, :-1]
    normals = np.stack([u[j] * v[k] - u[k] * v[j] for j, k in ((1, 2), (2, 0), (0, 1))])
    normals /= np.sqrt(np.einsum("i...,i...->...", normals, normals) + 1e-30)
    around = np.einsum("i...,i...->...", normals[..., 1:], normals[..., :-1])
    along = np.einsum("i...,i...->...", normals[..., 1:, :], normals[..., :-1, :])
    return np.minimum(around.min(axis=(1, 2)), along.min(axis=(1, 2))) > _FOLD_COSINE
