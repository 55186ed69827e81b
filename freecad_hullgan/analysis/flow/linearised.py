"""How the double-body pressure changes when the corners of panels move, without solving again.

The panel equations are differentiated as they stand. So all the changes share one factorisation,
and hundreds of them cost as much as a few solutions.
"""

import numpy as np
from scipy.sparse import csr_matrix

from ...arguments import Array
from .double_body import STREAM, DoubleBody, along
from .sources import DOUBLE_BODY, Panels

_NEAR = 0.9  # diagonals: farther off, a panel's change acts as that of a point source
_NUDGE = 1e-5  # of a panel's least breadth


def pressure_jacobian(body: DoubleBody, quads: Array, moves: Array) -> Array:
    """The change (panels, count) in Cp, for moves (moving, 4, 3, count) of the first `quads`."""
    panels, count = body.panels, moves.shape[-1]
    nudges = _NUDGE * panels.areas / panels.diagonals
    nudged = [
        Panels.flattened(quads + nudges[:, None, None] * unit)
        for unit in np.eye(12).reshape(12, 4, 3)
    ]
    corners = np.zeros((len(panels), 12, count), np.float32)
    corners[: len(moves)] = moves.reshape(len(moves), 12, count)

    def change_of(name: str) -> Array:
        differences = [getattr(moved, name) - getattr(panels, name) for moved in nudged]
        rates = np.stack(differences, axis=-1).reshape(len(panels), -1, 12) / nudges[:, None, None]
        return rates.astype(np.float32) @ corners

    centres, normals, areas = map(change_of, ("centres", "normals", "areas"))
    far = _FarField(body)
    by_corner, by_point = _near_field(body, nudged, nudges, far.near_pairs)
    # First at fixed source strengths. The strengths then change to cancel flow through the hull.
    velocities = far.changes(centres, areas[:, 0]) + by_point @ centres
    velocities += (by_corner @ corners.reshape(-1, count)).reshape(-1, 3, count)
    velocity = body.influence @ body.strengths + STREAM[:, None]
    leaks = np.einsum("ik,ikm->im", panels.normals, velocities)
    leaks += np.einsum("ki,ikm->im", velocity, normals)
    tangential = np.einsum("ki,ikm->im", body.velocity, velocities)
    return -2 * (tangential - along(body.velocity, body.influence) @ body.strengths_for(leaks))


class _FarField:
    """Each panel and its mirror images as point sources."""

    def __init__(self, body: DoubleBody) -> None:
        panels, count = body.panels, len(body.panels)
        centres = np.ascontiguousarray(panels.centres.T, np.float32)
        limit = ((_NEAR * panels.diagonals) ** 2).astype(np.float32)
        densities = (body.strengths / (4 * np.pi)).astype(np.float32)
        areas = panels.areas.astype(np.float32)
        self.near_pairs: list[tuple[Array, ...]] = []  # points and panels, for each image
        self._by_area = np.zeros((3, count, count), np.float32)
        self._by_source = np.zeros((3, count, 3, count), np.float32)
        self._by_point = np.zeros((count, 3, 3), np.float32)
        for signs in np.array(DOUBLE_BODY, np.float32):
            apart = centres[:, :, None] - (centres * signs[:, None])[:, None]
            squared = np.einsum("kij,kij->ij", apart, apart)
            self.near_pairs.append(np.nonzero(squared < limit))
            squared[self.near_pairs[-1]] = np.inf
            weights = densities / (squared * np.sqrt(squared))
            self._by_area += apart * weights
            weights *= areas
            radial = -3 * weights / squared
            for k, m in zip(*np.triu_indices(3), strict=True):
                gradient = radial * apart[k] * apart[m]
                if k == m:
                    gradient += weights
                for row, column in {(k, m), (m, k)}:
                    self._by_point[:, row, column] += gradient.sum(axis=1)
                    total = self._by_source[row, :, column]
                    (np.subtract if signs[column] > 0 else np.add)(total, gradient, out=total)

    def changes(self, centres: Array, areas: Array) -> Array:
        """The changes (panels, 3, count) in velocity, for these changes in centres and areas."""
        size = 3 * len(areas)
        sources = self._by_source.reshape(size, size) @ centres.swapaxes(0, 1).reshape(size, -1)
        sources += self._by_area.reshape(size, -1) @ areas
        return sources.reshape(3, *areas.shape).swapaxes(0, 1) + self._by_point @ centres


def _near_field(
    body: DoubleBody, nudged: list[Panels], nudges: Array, pairs: list[tuple[Array, ...]]
) -> tuple[csr_matrix, Array]:
    """The velocities' derivatives by the corners' 12 coordinates, and by each point's own place."""
    panels, count = body.panels, len(body.panels)
    point, panel = (np.concatenate(indices) for indices in zip(*pairs, strict=True))
    signs = np.repeat(DOUBLE_BODY, [len(points) for points, _ in pairs], axis=0).T
    is_own = (point == panel) & (signs > 0).all(axis=0)

    def induced(by: Panels) -> Array:
        # A panel's own collocation point moves with the panel.
        seen = np.where(is_own, by.centres.T[:, point], panels.centres.T[:, point] * signs)
        return by.exact_velocities(seen, panel)

    rates = np.array([induced(moved) for moved in nudged]) - induced(panels)
    rates *= signs * (body.strengths / nudges)[panel]
    rows, columns = np.broadcast_arrays(
        3 * point + np.arange(3)[:, None], 12 * panel + np.arange(12)[:, None, None]
    )
    by_corner = csr_matrix(
        (rates.ravel().astype(np.float32), (rows.ravel(), columns.ravel())), (3 * count, 12 * count)
    )
    # Moving a point has the same effect as moving the whole panel the other way.
    opposite = rates.reshape(4, 3, 3, -1).sum(axis=0) * signs[:, None] * ~is_own
    by_point = np.zeros((count, 3, 3))
    np.subtract.at(by_point, point, opposite.T)
    return by_corner, by_point.astype(np.float32)
