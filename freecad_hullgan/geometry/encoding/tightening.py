"""Pulling a loft closer to its source, in the few places where it lies furthest off."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ...arguments import Array
from ...progress import long_job
from ..hull import Hull, SectionHull
from ..mesh.triangles import grid_faces, surface_samples
from ..quality.distance import Surface
from ..quality.validity import valid_sections
from ..surface.bspline import closed_sections, mapped
from ..surface.grid import capped, lengths

_PASSES, _SAMPLES = 8, 12_000
_LEFT_ALONE = 0.55  # of the tolerance
_STIFFNESS, _SPRING = 0.15, 0.1  # on each pass's change of the poles: its slopes, and its size


@long_job
def tightened(grid: SectionHull, source: Hull, tolerance: float) -> SectionHull:
    """A valid grid, moved by least squares on the gaps that come near `tolerance` or pass it."""
    target = Surface(source.port_triangles, corners=True)
    goals = np.vstack([surface_samples(target.triangles, _SAMPLES)[0], source.port_side()[0]])
    along, round_ = grid.surface.along.basis(2), grid.surface.round.basis(2)
    # The points of the caps move with the edge that they are carried in from.
    to_points = sparse.kron(
        sparse.csr_matrix(np.vstack([along[:1], along])),
        sparse.csr_matrix(np.vstack([round_, round_[-1:]])),
    ).tocsr()
    faces, stiffness = grid_faces(len(along) + 1, len(round_) + 1), _STIFFNESS
    for _ in range(_PASSES):
        net = grid.surface.net
        points = capped(mapped(along, round_, net)).reshape(-1, 3)
        triangle, shares, _ = Surface(points[faces], corners=True).nearest(goals)
        rows = np.repeat(np.arange(len(goals)), 3)
        to_feet = sparse.csr_matrix(
            (shares.ravel(), (rows, faces[triangle].ravel())), (len(goals), len(points))
        )
        nearest, shares, _ = target.nearest(points)
        feet = np.einsum("ij,ijk->ik", shares, target.triangles[nearest])
        gaps = np.vstack([goals - to_feet @ points, feet - points])
        is_far = lengths(gaps) > _LEFT_ALONE * tolerance
        if lengths(gaps).max() < 0.8 * tolerance:
            break
        matrix = sparse.vstack([to_feet @ to_points, to_points]).tocsr()[is_far]
        wanted = gaps[is_far] * (1 - 0.4 * tolerance / lengths(gaps[is_far]))[:, None]
        change = splu(
            (matrix.T @ matrix + _penalty(len(net), net.shape[1], stiffness)).tocsc()
        ).solve(matrix.T @ wanted)
        sections = closed_sections(net + change.reshape(net.shape), grid.creases)
        if valid_sections(sections[None], grid.creases)[0]:
            grid = replace(grid, sections=sections)
        else:
            stiffness *= 8
    return grid


def _penalty(sections: int, rows: int, stiffness: float) -> Array:
    along, across = (sparse.eye(n - 1, n, 1) - sparse.eye(n - 1, n) for n in (sections, rows))
    slopes = sparse.vstack(
        [sparse.kron(along, sparse.eye(rows)), sparse.kron(sparse.eye(sections), across)]
    )
    return stiffness * slopes.T @ slopes + _SPRING * sparse.eye(sections * rows)
