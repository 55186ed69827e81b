"""How a hull lies in its file: its centreplane, which way is up, which end is the bow."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array
from ...errors import AmbiguousHullError, GeometryError, InputError
from .triangles import area_vectors, directed_edges, edge_groups, surface_samples

_SAMPLES = 60_000
_SYMMETRIC = 0.015
_COLUMNS, _ROWS = 50, 20
_SURE_OF_UP, _SURE_OF_BOW = 0.02, 0.25  # scores below which the user is asked
_NEAR_PLANE = 0.04  # of the width: how far a half hull's border may be from its centreplane


@dataclass(frozen=True)
class Direction:
    axis: int
    sign: int

    @classmethod
    def parse(cls, name: str, text: object) -> "Direction":
        word = text.strip().lower() if isinstance(text, str) else ""
        if word not in [sign + axis for sign in ("", "+", "-") for axis in "xyz"]:
            raise InputError(f"{name} must be one of +x, -x, +y, -y, +z and -z, not {text!r}.")
        return cls("xyz".index(word[-1]), -1 if word[0] == "-" else 1)

    def __str__(self) -> str:
        return ("+" if self.sign > 0 else "-") + "xyz"[self.axis]


@dataclass(frozen=True)
class Centreplane:
    """`side` is the sign of the only half that the file holds, or 0 if it holds both."""

    axis: int
    position: float
    side: int


def length_axis(vertices: Array, up: Direction | None) -> int:
    size = np.ptp(vertices, axis=0) * [1.1, 1.0, 0.9]  # x wins a near tie
    if up is not None:
        size[up.axis] = -1
    return int(np.argmax(size))


def find_centreplane(
    vertices: Array, faces: Array, along: int, up: Direction | None
) -> Centreplane:
    axes = [axis for axis in range(3) if axis != along and (up is None or axis != up.axis)]
    low, high = vertices.min(axis=0), vertices.max(axis=0)
    points = (surface_samples(vertices[faces], _SAMPLES)[0] - (low + high) / 2) / (high - low) * 2
    for axis in axes:
        if _asymmetry(points, axis) < _SYMMETRIC:
            return Centreplane(axis, (low[axis] + high[axis]) / 2, 0)

    edges = directed_edges(faces)
    border = vertices[edges[edge_groups(edges)[1] == 1]]
    halves = []
    for axis in axes:
        for side, position in ((1, low[axis]), (-1, high[axis])):
            width = high[axis] - low[axis]
            in_plane = (np.abs(border[..., axis] - position) < _NEAR_PLANE * width).all(axis=1)
            cut = points[side * points[:, axis] < -0.998, along]
            opening = np.linalg.norm(np.diff(border[in_plane], axis=1), axis=-1).sum()
            is_open = opening > 0.7 * (high - low)[along]
            is_open &= np.mean(side * points[:, axis] < -0.98) < 0.08  # else it is a flat bottom
            is_faced = len(cut) > 0.12 * _SAMPLES and np.ptp(cut) > 1.96
            at_origin = abs(position) < _NEAR_PLANE * width
            if is_open or (is_faced and at_origin and axis != 2):
                # An open deck passes for a centreplane too, but keel and stem are the longer way.
                rank = (at_origin, is_open, opening * (1.0 if axis == 2 else 1.15))
                halves.append((rank, Centreplane(axis, 0.0 if at_origin else position, side)))
    if not halves:
        raise GeometryError(
            "The shape is neither symmetric about a centreplane nor half of such a shape. HullGAN "
            "takes symmetric monohulls that lie along an axis, without heel or yaw."
        )
    return max(halves, key=lambda half: half[0])[1]


def _asymmetry(points: Array, axis: int) -> float:
    """The largest moment of the surface that mirroring along `axis` would cancel."""
    u, v = np.delete(points, axis, axis=1).T
    w = points[:, axis]
    weights = np.stack([np.ones_like(u), u, v, u * u, u * v, v * v])
    return float(np.abs(weights @ np.stack([w, w**3], axis=1)).max() / len(w))


def _half_breadths(triangles: Array) -> Array:
    """The side view of a port half (columns along x, rows along z); -1 where there is no hull."""
    points = surface_samples(triangles, _SAMPLES)[0]
    unit = (points - points.min(axis=0)) / np.ptp(points, axis=0)
    view = np.full((_COLUMNS, _ROWS), -1.0)
    cells = np.minimum(unit[:, [0, 2]] * view.shape, np.subtract(view.shape, 1)).astype(int)
    np.maximum.at(view, tuple(cells.T), unit[:, 1])
    return view


def upward_sign(triangles: Array, axis: str) -> int:
    """1 if the port half's z points up, -1 if down, and 0 if it is the same either way."""
    # Bottoms curve and slope, where decks are flat and deckhouses square.
    normals = area_vectors(triangles)
    sizes = np.linalg.norm(normals, axis=1)
    slope = -(normals[:, 1] * normals[:, 2] / np.maximum(sizes, 1e-300)).sum() / sizes.sum()
    view = _half_breadths(triangles)
    columns = [column[column >= 0] for column in view if (column >= 0).any()]
    widening = np.mean([c[-1 - len(c) // 6] - c[len(c) // 6] for c in columns])
    score = 2 * slope + widening / 2
    if np.abs(view - view[:, ::-1]).mean() < _SYMMETRIC:
        return 0
    if abs(score) < _SURE_OF_UP:
        # Nothing in the sections, as on a barge: then the ends are cut away below.
        rows = (view >= 0).mean(axis=0)
        score = rows[-_ROWS // 4 :].mean() - rows[: _ROWS // 4].mean()
    if abs(score) < _SURE_OF_UP:
        raise AmbiguousHullError(
            f"It is not clear which way is up. Set up to +{axis} or -{axis}.", ("up",)
        )
    return 1 if score > 0 else -1


def forward_sign(triangles: Array, axis: str) -> int:
    """1 if the upright port half's x points forward, -1 if aft, and 0 if its ends are alike."""
    view = _half_breadths(triangles)
    if np.abs(view - view[::-1]).mean() < _SYMMETRIC:
        return 0
    present = view >= 0
    breadth, height = np.maximum(view.max(axis=1), 0), present.mean(axis=1)
    deck = np.where(present, np.arange(_ROWS), 0).max(axis=1) / _ROWS

    def aft_excess(values: Array, columns: int) -> float:
        aft, fore = values[:columns].mean(), values[-columns:].mean()
        return float((aft - fore) / max(aft + fore, 1e-9))

    # Sterns end broader than bows, are wider for their height, and have the lower deck.
    flatness = breadth / np.maximum(height, 1 / _ROWS)
    score = aft_excess(breadth, 1) + aft_excess(flatness, 4) - 3 * aft_excess(deck, 8)
    if abs(score) < _SURE_OF_BOW:
        raise AmbiguousHullError(
            f"It is not clear which end is the bow. Set bow to +{axis} or -{axis}.", ("bow",)
        )
    return 1 if score > 0 else -1
