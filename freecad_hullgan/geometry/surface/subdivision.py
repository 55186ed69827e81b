"""Subdivision surfaces of quadrilaterals and triangles, after Stam and Loop (2003).

Quadrilaterals tend to a cubic B-spline surface, and a crease to a cubic B-spline curve.
"""

from dataclasses import dataclass

import numpy as np

from ...arguments import Array


@dataclass(frozen=True, eq=False)
class Net:
    """`corners` has the points of each face in turn, and `sizes` how many each face has.

    `creases` are pairs of points, `fixed` is true at those that never move, and each face hands
    its `labels` on to its parts.
    """

    points: Array
    corners: Array
    sizes: Array
    creases: Array
    fixed: Array
    labels: Array

    def subdivided(self) -> "Net":
        return _averaged(_split(self))

    def following(self) -> Array:
        """For each corner, the index of the next one round its face."""
        following, ends = np.arange(1, len(self.corners) + 1), np.cumsum(self.sizes)
        following[ends - 1] = ends - self.sizes
        return following

    def faces_of_corners(self) -> Array:
        return np.repeat(np.arange(len(self.sizes)), self.sizes)


def _sums(index: Array, values: Array, count: int) -> Array:
    return np.column_stack([np.bincount(index, column, count) for column in values.T])


def _split(net: Net) -> Net:
    """A triangle becomes four, and any other face a quadrilateral at each corner."""
    count, following, face = len(net.points), net.following(), net.faces_of_corners()
    keys = np.sort([net.corners, net.corners[following]], axis=0).T @ [count, 1]
    keys, edge, uses = np.unique(keys, return_inverse=True, return_counts=True)
    ends = np.column_stack(np.divmod(keys, count))
    is_sharp = (uses != 2) | np.isin(keys, np.sort(net.creases, axis=1) @ [count, 1])
    centres = _sums(face, net.points[net.corners], len(net.sizes)) / net.sizes[:, None]
    points = np.vstack([net.points, net.points[ends].mean(axis=1), centres])
    after, before = count + edge, count + edge[np.argsort(following)]
    at_corners = np.column_stack([net.corners, after, count + len(keys) + face, before])
    in_triangle = net.sizes[face] == 3
    triangles = np.vstack(
        [at_corners[in_triangle][:, [0, 1, 3]], after[in_triangle].reshape(-1, 3)]
    )
    middles = count + np.flatnonzero(is_sharp)
    parents = [face[~in_triangle], face[in_triangle], face[in_triangle][::3]]
    return Net(
        points,
        np.append(at_corners[~in_triangle], triangles),
        np.repeat([4, 3], [len(parents[0]), len(triangles)]),
        np.vstack([np.column_stack([end, middles]) for end in ends[is_sharp].T]),
        np.pad(net.fixed, (0, len(points) - count)),
        net.labels[np.concatenate(parents)],
    )


def _averaged(net: Net) -> Net:
    count, face, corner_points = len(net.points), net.faces_of_corners(), net.points[net.corners]
    totals, in_triangle = _sums(face, corner_points, len(net.sizes))[face], net.sizes[face] == 3
    centres = np.where(in_triangle[:, None], (3 * totals - corner_points) / 8, totals / 4)
    triangles, quads = (
        np.bincount(net.corners, kind, count) for kind in (in_triangle, ~in_triangle)
    )
    weights = np.maximum(2 * triangles + 3 * quads, 1)
    means = _sums(net.corners, centres * np.where(in_triangle, 2, 3)[:, None], count)
    loops = 5 / 3 - 8 / 3 * (3 / 8 + np.cos(2 * np.pi / np.maximum(triangles, 1)) / 4) ** 2
    reach = np.where(quads == 0, loops, 12 / weights)
    smooth = net.points + reach[:, None] * (means / weights[:, None] - net.points)

    ends, others = net.creases.ravel(), net.creases[:, ::-1].ravel()
    sharp_edges = np.bincount(ends, minlength=count)
    along_crease = net.points / 2 + _sums(ends, net.points[others], count) / 4
    points = np.where((sharp_edges == 2)[:, None], along_crease, smooth)
    stays = net.fixed | (sharp_edges > 2) | (triangles + quads == 0)
    points[stays] = net.points[stays]
    return Net(points, net.corners, net.sizes, net.creases, net.fixed, net.labels)
