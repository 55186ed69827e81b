"""A hull through any number of sections, with its chines kept sharp."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.ndimage import minimum_filter1d
from scipy.optimize import linear_sum_assignment

from ...arguments import Array
from ...errors import GeometryError
from ..encoding.creases import rows_for
from ..hull import LoftHull, frame_origin
from .bspline import Cubic, Nurbs, clear_of_centreplane, flatten_end, girthwise, mapped
from .fair_curves import fair_curve, turns
from .grid import DECK_EDGE_SLOPE, arc_lengths

_ROWS, _COLUMNS = 36, 70
_CORNER = np.radians(20)
_MAX_CREASES = 6


@dataclass(frozen=True, eq=False)
class Section:
    """Points (count, 3) to port, from the keel to the deck, and which of them are corners."""

    points: Array
    corners: tuple[int, ...] = ()

    @classmethod
    def through(cls, points: Array, corners: Sequence[bool] | None = None) -> "Section":
        """Repeated points are dropped. Unless corners are given, a lone sharp turn is one."""
        size = max(float(np.ptp(points, axis=0).max()), 1e-300)
        flags = np.zeros(len(points), bool) if corners is None else np.array(corners)
        if points[0, 1] > 1e-6 * size:  # a flat of bottom that starts off the centreplane
            points, flags = np.vstack([points[0] * [1, 0, 1], points]), np.append(False, flags)
        new = np.append(True, np.diff(arc_lengths(points)) > 1e-7 * size)
        flags = np.bincount(np.cumsum(new) - 1, flags) > 0
        points = points[new]
        if corners is None and len(points) > 2:
            angles = turns(points)
            beside = np.pad(angles, 1)
            lone = (angles > _CORNER) & (angles > 3 * np.maximum(beside[:-2], beside[2:]))
            flags[1:-1] = lone | (angles > 3 * _CORNER) | ((angles > _CORNER) & (len(points) < 6))
        return cls(points, tuple(int(k) for k in np.flatnonzero(flags[1:-1]) + 1))

    @staticmethod
    def keel_to_deck(points: Array) -> Array:
        """Points in order along a half section, turned to run upward, without any deck."""
        size = max(float(np.ptp(points, axis=0).max()), 1e-300)
        start, end = points[0], points[-1]
        if start[2] + 1e-6 * start[1] > end[2] + 1e-6 * end[1]:
            points = points[::-1]
        # A deck runs inboard at the top; a bulb closes too, but from well below its top.
        edge = int(np.argmax(points[:, 2] + DECK_EDGE_SLOPE * points[:, 1]))
        rest = np.diff(points[edge:], axis=0)
        is_deck = (np.abs(rest[:, 2]) <= 0.35 * np.abs(rest[:, 1]) + 1e-9 * size).all()
        return points[: edge + 1] if is_deck and edge else points

    @property
    def position(self) -> float:
        return float(self.points[:, 0].mean())

    def corner_shares(self) -> Array:
        arcs = arc_lengths(self.points)
        return arcs[list(self.corners)] / arcs[-1] if self.corners else np.zeros(0)

    def at(self, shares: Array) -> Array:
        """Points at shares of the girth, on fair curves between the corners."""
        if len(self.points) == 1:
            return np.repeat(self.points, len(shares), axis=0)
        arcs = arc_lengths(self.points) / arc_lengths(self.points)[-1]
        result = np.zeros((len(shares), 3))
        for first, last in pairwise([0, *self.corners, len(arcs) - 1]):
            band, beyond = slice(first, last + 1), shares >= arcs[first]
            result[beyond] = fair_curve(arcs[band], self.points[band])(shares[beyond])
        return result


def loft(sections: Sequence[Section], name: str = "", notes: Sequence[str] = ()) -> LoftHull:
    """The sections are in metres with the bow toward +x. `to_source` keeps where they were."""
    sections = sorted(sections, key=lambda section: section.position)
    x = np.array([section.position for section in sections])
    if len(x) < 2:
        raise GeometryError(f"A hull needs at least two sections, and there are {len(x)}.")
    if np.diff(x).min() <= 1e-6 * np.ptp(x):
        raise GeometryError(f"Two sections lie at the same place, {x[np.diff(x).argmin()]:.5g} m.")
    if max(section.points[:, 1].max() for section in sections) <= 1e-6 * np.ptp(x):
        raise GeometryError("The sections have no breadth.")
    shares = _crease_shares(sections, x)
    creases = rows_for(shares.mean(axis=0), _ROWS)
    rows = np.arange(_ROWS + 1)
    grid = np.array(
        [
            section.at(np.interp(rows, [0, *creases, _ROWS], [0, *crease_shares, 1]))
            for section, crease_shares in zip(sections, shares, strict=True)
        ]
    )
    stations = (x - x[0]) / np.ptp(x)
    nodes = _nodes(stations)
    along, round_ = Cubic(nodes), girthwise(creases, _ROWS + 1)
    dense = fair_curve(stations, grid, batten=True)(nodes)
    net = mapped(along.to_poles, round_.to_poles, dense)
    net[..., 1] = np.minimum(net[..., 1], 1.002 * dense[..., 1].max())
    # A keel that steps down to a skeg or a dome must not dip below its neighbours.
    net[:, :2, 2] = np.maximum(net[:, :2, 2], minimum_filter1d(dense[:, 0, 2], 3)[:, None])
    lowest = np.minimum(net[:, :1, 2], dense[..., 2].min(axis=1, keepdims=True))
    net[..., 2] = np.maximum(net[..., 2], lowest)
    net = clear_of_centreplane(net)
    for end in (0, -1):
        if grid[end, :, 1].max() <= 1e-4 * grid[..., 1].max():
            net[end, :, 1] = 0.0
        elif np.ptp(grid[end, :, 0]) < 1e-3 * np.ptp(x):
            flatten_end(net[end])

    points = Nurbs(net, along, round_).points(2, 2).reshape(-1, 3)
    to_source = np.eye(4)
    to_source[:3, 3] = frame_origin(points)
    if np.ptp(points[:, 2]) <= 1e-6 * np.ptp(x):
        raise GeometryError("The sections have no height.")
    return LoftHull(net - to_source[:3, 3], nodes, creases, tuple(notes), name, to_source)


def _nodes(stations: Array) -> Array:
    """The stations, with more between them: at least two intervals to each gap."""
    parts = [
        np.linspace(a, b, max(round((b - a) * _COLUMNS), 2 if len(stations) < 100 else 1) + 1)[:-1]
        for a, b in pairwise(stations)
    ]
    return np.append(np.concatenate(parts), 1.0)


def _crease_shares(sections: Sequence[Section], x: Array) -> Array:
    """Where each crease crosses each section (sections, creases), as shares of the girth.

    The sections with the most corners set the pattern. A section that lacks one, where a chine
    fades out, takes its place from the neighbours.
    """
    corner_shares = [section.corner_shares() for section in sections]
    counts = np.array([len(corners) for corners in corner_shares])
    # A pattern needs a third of the sections: a few corners alone are just coarse offsets.
    a_third = max(math.ceil(len(counts) / 3), 2)
    count = min(int(np.sort(counts)[-a_third]), _MAX_CREASES)
    pattern = np.flatnonzero(counts == count)
    if not count or not len(pattern):
        return np.zeros((len(sections), 0))
    known = np.array([corner_shares[k] for k in pattern])
    shares = np.column_stack([np.interp(x, x[pattern], column) for column in known.T])
    for k in np.flatnonzero(counts != count):
        crease, corner = linear_sum_assignment((shares[k][:, None] - corner_shares[k]) ** 2)
        if len(crease):
            shares[k] = np.interp(
                shares[k], [0, *shares[k, crease], 1], [0, *corner_shares[k][corner], 1]
            )
    return shares
