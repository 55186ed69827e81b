"""Ridding a closed mesh of triangles without area, which cannot be faces of a solid."""

import numpy as np

from ...arguments import Array, listed
from .triangles import areas


def without_slivers(vertices: Array, faces: Array, height: float) -> Array:
    """The faces, with the longest edge of each triangle lower than `height` flipped."""
    triangles = vertices[faces]
    sides = np.linalg.norm(triangles - np.roll(triangles, 1, axis=1), axis=2)
    slivers = listed(np.flatnonzero(2 * areas(triangles) < height * sides.max(axis=1)))
    corners = listed(faces)
    owners = {(face[k - 1], face[k]): n for n, face in enumerate(corners) for k in range(3)}

    def sliver(number: int) -> tuple[float, list[int]]:
        """Its longest side's length, or 0 if it is sound; and its corners, from that side."""
        face = corners[number]
        lengths = np.linalg.norm(vertices[np.roll(face, -1)] - vertices[face], axis=1)
        is_thin = 2 * areas(vertices[face]) < height * lengths.max()
        return float(lengths.max() * is_thin), listed(np.roll(face, -lengths.argmax()))

    # The longest first: in a fan of slivers, only that one has a sound neighbour.
    for number in sorted(slivers, key=lambda number: -sliver(number)[0]):
        length, (a, b, c) = sliver(number)
        if not length or (other := owners.get((b, a))) is None:
            continue
        d = sum(corners[other]) - a - b
        if c != d and (c, d) not in owners:
            del owners[a, b], owners[b, a]
            corners[number], corners[other] = [a, d, c], [d, b, c]
            for n in (number, other):
                owners.update({(corners[n][k - 1], corners[n][k]): n for k in range(3)})
    return np.array(corners)
