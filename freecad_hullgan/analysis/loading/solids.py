"""Closed solids as triangles in metres: tanks, weights and windage."""

from typing import Any

import numpy as np

from ...arguments import Array
from ...errors import InputError
from ...geometry.hull import Hull
from ...geometry.mesh.triangles import Cut, area_vectors, areas

_MILLIMETRE = 1e-3
_DEFLECTION = 1e-4  # of the diagonal; costs a cylinder under 0.1% of its volume


def surface_of(solid: Any) -> Array:
    """Triangles (count, 3, 3). FreeCAD's shapes, meshes and objects are in millimetres."""
    if isinstance(solid, Hull):
        return solid.triangles()
    attributes = (getattr(solid, name, None) for name in ("Shape", "Mesh"))
    geometry = next(
        (o for o in (solid, *attributes) if hasattr(o, "tessellate") or hasattr(o, "Topology")),
        None,
    )
    if geometry is None:
        try:
            triangles = np.array(solid, dtype=float)
        except (TypeError, ValueError):
            triangles = np.zeros(0)
    elif hasattr(geometry, "tessellate") and (geometry.isNull() or not geometry.Faces):
        triangles = np.zeros(0)
    else:
        is_shape = hasattr(geometry, "tessellate")
        points, faces = (
            geometry.copy().tessellate(_DEFLECTION * geometry.BoundBox.DiagonalLength)
            if is_shape
            else geometry.Topology
        )
        vertices = np.reshape([tuple(point) for point in points], (-1, 3))
        triangles = _MILLIMETRE * vertices[np.array(faces, dtype=int)]
    if triangles.shape[1:] != (3, 3) or not triangles.size or not np.isfinite(triangles).all():
        name = getattr(solid, "Label", f"This {type(solid).__name__}")
        raise InputError(f"{name} is no solid. Give a Part shape, a mesh, or triangles in metres.")
    return triangles


def closed_surface_of(solid: Any, name: str) -> Array:
    """The solid's triangles with outward normals. An open surface is an error."""
    triangles = surface_of(solid)
    centre = triangles.mean(axis=(0, 1))
    # A closed surface gives the same volume by the divergence theorem along each axis.
    volumes = (area_vectors(triangles) * (triangles.mean(axis=1) - centre)).sum(axis=0)
    leak = np.abs(area_vectors(triangles).sum(axis=0)).max() / max(areas(triangles).sum(), 1e-300)
    if leak > 1e-4 or not np.ptp(volumes) < 2e-3 * abs(volumes.mean()):
        raise InputError(f"{name} is not a closed solid, so it has no volume. Close it.")
    return triangles if volumes.mean() > 0 else triangles[:, ::-1]


def volume_and_centre(triangles: Array) -> tuple[float, Array]:
    origin = triangles[0, 0]
    volumes = np.linalg.det(triangles - origin) / 6
    return float(volumes.sum()), origin + volumes @ (triangles - origin).sum(
        axis=1
    ) / 4 / volumes.sum()


def within_box(triangles: Array, box: Array) -> Array:
    """The part of a closed surface within the limits (3, 2), closed again by fans."""
    for axis, (low, high) in enumerate(box):
        for sign, limit in ((-1, low), (1, high)):
            if not np.isfinite(limit) or not len(triangles):
                continue
            cut = Cut(triangles, sign * (triangles[..., axis] - limit))
            triangles, edges = cut.below()[0], cut.segments()[0]
            if len(edges):
                hub = np.broadcast_to(edges.mean(axis=(0, 1)), (len(edges), 1, 3))
                triangles = np.concatenate(
                    [triangles, np.concatenate([edges[:, ::-1], hub], axis=1)]
                )
    return triangles[areas(triangles) > 0]
