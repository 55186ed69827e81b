"""Openings on top of a hull: holds and cockpits, and bulwarks of no thickness."""

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

from ...arguments import Array
from ..mesh import repair
from ..mesh.deck import LOWEST_DECK, decks_at
from ..mesh.holes import loops
from ..mesh.polygons import ears
from ..mesh.rays import cell_centres
from ..mesh.triangles import Cut, area_vectors, clip, directed_edges, unpaired_edges
from .parts import bodies

_SMALLEST_WELL = 2e-4  # of the hull's box
_SHALLOWEST = 0.02  # of the depth
_LONG_WELL, _WIDE_WELL = 0.35, 0.85  # of the length and the breadth: either makes it a deck
_MOST_WELLS = 60


def with_holds_covered(vertices: Array, faces: Array) -> tuple[Array, Array, list[float]]:
    """The mesh with a lid at the rim of each hold, and each hold's volume to port.

    A dry hold displaces water, so it needs the lid. A long or wide well that is shallow is the
    deck within a bulwark, and stays as it is.
    """
    drains, covered = vertices[[np.argmin(vertices[:, 2])]], list[float]()
    vectors = area_vectors(vertices[faces])
    if not (vectors[:, 1] < -0.1 * np.linalg.norm(vectors, axis=1)).any():
        return vertices, faces, covered
    for _ in range(_MOST_WELLS):
        well = _largest_well(vertices, faces, drains)
        if well is None:
            break
        inside, rim, volume = well
        if len(deck := _deck_in(vertices, faces, inside, rim)):
            drains = np.vstack([drains, deck])
        else:
            vertices, faces = _lidded(vertices, faces, inside, rim)
            covered.append(volume)
    return vertices, faces, covered


def _spill_levels(vertices: Array, faces: Array, drains: Array) -> Array:
    """For each vertex, the least height over which a path on the surface leads to a drain."""
    count, z = len(vertices), vertices[:, 2]
    rows = np.ascontiguousarray(vertices).view("V24").ravel()
    outlets = np.flatnonzero(np.isin(rows, np.ascontiguousarray(drains).view("V24").ravel()))
    edges = np.vstack([directed_edges(faces), np.column_stack([outlets, 0 * outlets + count])])
    edges = np.unique(np.sort(edges, axis=1) @ [count + 1, 1])
    ends, z = np.divmod(edges, count + 1), np.append(z, z.min())
    heights = np.maximum(z[ends[0]], z[ends[1]]) - z.min() + np.ptp(z)
    tree = minimum_spanning_tree(coo_matrix((heights, ends), shape=(count + 1, count + 1)))
    parents = breadth_first_order(tree, count, directed=False)[1]
    parents[parents < 0] = count
    while (parents != count).any():
        z, parents = np.maximum(z, z[parents]), parents[parents]
    return z[:-1]


def _largest_well(
    vertices: Array, faces: Array, drains: Array
) -> tuple[Array, float, float] | None:
    """Which faces reach below its rim, the rim's height, and its volume."""
    spill, size = _spill_levels(vertices, faces, drains), np.ptp(vertices, axis=0)
    is_sunk = spill > vertices[:, 2] + 1e-6 * size[2]
    edges = directed_edges(faces)
    pit = np.where(is_sunk, repair.components(len(vertices), edges[is_sunk[edges].all(axis=1)]), -1)
    pit_of_face, wells = pit[faces].max(axis=1), []
    for label in np.unique(pit[spill > vertices[:, 2] + _SHALLOWEST * size[2]]):
        inside, rim = pit_of_face == label, float(spill[pit == label].max())
        triangles = vertices[faces[inside]]
        below = clip(triangles, triangles[..., 2] - rim)[0]
        # A skeg or a dome is a pit in the surface too, but it faces down.
        volume = float(area_vectors(below)[:, 2] @ (rim - below[..., 2].mean(axis=1)))
        if volume > _SMALLEST_WELL * size.prod():
            wells.append((inside, rim, volume))
    return max(wells, key=lambda well: well[2], default=None)


def _deck_in(vertices: Array, faces: Array, inside: Array, rim: float) -> Array:
    """The corners of a well's floor, if that is a deck."""
    triangles, keel = vertices[faces[inside]], vertices[:, 2].min()
    vectors, z = area_vectors(triangles), triangles[..., 2]
    is_floor = (vectors[:, 2] > 0.9 * np.linalg.norm(vectors, axis=1)) & (z.min(axis=1) < rim)
    is_deck = is_floor & (z.min(axis=1) - keel >= LOWEST_DECK * (rim - keel))
    if vectors[is_deck, 2].sum() <= 0.15 * vectors[is_floor, 2].sum():
        return np.zeros((0, 3))
    deck = triangles[is_deck].reshape(-1, 3)
    is_long = np.ptp(deck[:, 0]) > _LONG_WELL * np.ptp(vertices[:, 0])
    return deck if is_long or deck[:, 1].max() > _WIDE_WELL * vertices[:, 1].max() else deck[:0]


def _lidded(vertices: Array, faces: Array, inside: Array, rim: float) -> tuple[Array, Array]:
    triangles, tiny = vertices[faces[inside]], 1e-6 * np.ptp(vertices[:, 2])
    heights = triangles[..., 2] - rim
    heights[np.abs(heights) <= tiny] = 0.0
    points, basin = repair.welded(Cut(triangles, heights).below()[0])
    pieces = [vertices[faces[~inside]], clip(triangles, -heights)[0]]
    for loop in loops(unpaired_edges(basin)):
        corners = points[loop][points[loop, 2] > rim - 2 * tiny]
        if len(corners) >= 3:
            normal = np.cross(corners - corners[0], np.roll(corners, -1, 0) - corners[0]).sum(0)
            pieces.append(corners[ears(corners, normal)])
    vertices, faces = repair.welded(np.concatenate(pieces))
    body = bodies(vertices, faces)  # what stood in the hold and rose above it is now loose
    return repair.welded(vertices[faces[body == np.argmax(np.bincount(body))]])


def without_thin_bulwark(half: Array) -> tuple[Array, float]:
    """The half without any bulwark of zero thickness above its deck, and that bulwark's height."""
    low, high = half.min(axis=(0, 1)), half.max(axis=(0, 1))
    stations, depth = cell_centres(low[0], high[0], 100), high[2] - low[2]
    deck, top, decked = decks_at(half, stations)
    is_sunk = (decked > 0.7) & (top > deck + _SHALLOWEST * depth)
    if is_sunk.mean() < 0.25:
        return half, 0.0
    vertices, faces = repair.welded(half)
    border = vertices[repair.open_edges(vertices, faces)[1]]
    x, y, z = border.mean(axis=1).T
    nearest = np.clip(np.searchsorted(stations, x), 0, len(stations) - 1)
    is_rail = is_sunk[nearest] & (z > np.nan_to_num(deck)[nearest] + _SHALLOWEST * depth)
    is_rail &= (z > np.nan_to_num(top)[nearest] - 0.1 * depth) & (y > 0.7 * high[1])
    if np.abs(np.diff(border[is_rail, :, 0])).sum() < 0.2 * (high[0] - low[0]):
        return half, 0.0
    is_decked = decked > 0.7
    level = np.interp(half[..., 0], stations[is_decked], deck[is_decked]) - 1e-4 * depth
    return clip(half, half[..., 2] - level)[0], float(np.median((top - deck)[is_sunk]))
