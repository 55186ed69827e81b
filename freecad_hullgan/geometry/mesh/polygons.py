"""Polygons as triangles, concave ones too."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...arguments import Array, listed
from ...errors import GeometryError

MOST_CORNERS = 5000  # of a concave polygon, whose time grows with their square


def triangulated(points: Array, polygons: Sequence[list[int] | Array]) -> Array:
    """Faces (count, 3), with the same winding as their polygons."""
    by_size = defaultdict(list)
    for polygon in polygons:
        by_size[len(polygon)].append(polygon)
    faces = [np.array(by_size.pop(3, []), dtype=int).reshape(-1, 3)]
    for size, alike in by_size.items():
        if size < 3:
            continue
        corners = np.array(alike)
        spokes = points[corners[:, 1:]] - points[corners[:, :1]]
        fans = np.cross(spokes[:, :-1], spokes[:, 1:])
        normals = fans.sum(axis=1)
        is_fan = ~(np.einsum("ijk,ik->ij", fans, normals) < 0).any(axis=1)
        around = np.column_stack([np.zeros(size - 2, int), range(1, size - 1), range(2, size)])
        faces.append(corners[is_fan][:, around].reshape(-1, 3))
        faces += [
            polygon[ears(points[polygon], normal)]
            for polygon, normal in zip(corners[~is_fan], normals[~is_fan], strict=True)
        ]
    return np.concatenate(faces)


def ears(corners: Array, normal: Array) -> Array:
    """The faces of a polygon that is anticlockwise about `normal`, by ear clipping.

    Every corner is used.
    """
    if len(corners) > MOST_CORNERS:
        raise GeometryError(
            f"A concave face has {len(corners):,} corners; the limit is {MOST_CORNERS:,}."
        )
    axis = int(np.argmax(np.abs(normal)))
    flat = corners[:, (axis + 1) % 3] + 1j * np.sign(normal[axis]) * corners[:, (axis + 2) % 3]
    tiny, left, faces = 1e-12 * np.abs(flat - flat[0]).max() ** 2, np.arange(len(flat)), []
    while len(left) > 3:
        here = flat[left]
        before, after = np.roll(here, 1), np.roll(here, -1)
        turn = ((here - before).conj() * (after - here)).imag
        convex = np.flatnonzero(turn > tiny)
        # The shortest cut first gives the fewest slivers. A polygon that crosses itself has no ear.
        tips = listed(convex[np.argsort(np.abs(after - before)[convex])][:200])
        others = here[turn <= tiny]
        tip = next(
            (k for k in tips if _is_empty(before[k], here[k], after[k], others, tiny)),
            int(np.argmax(turn)),
        )
        faces.append(left[[tip - 1, tip, (tip + 1) % len(left)]])
        left = np.delete(left, tip)
    return np.array([*faces, left])


def _is_empty(a: complex, b: complex, c: complex, points: Array, tiny: float) -> bool:
    is_inside = (points != a) & (points != b) & (points != c)
    for start, end in ((a, b), (b, c), (c, a)):
        is_inside &= ((end - start).conjugate() * (points - start)).imag >= -tiny
    return not is_inside.any()
