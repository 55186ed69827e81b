"""Any hull as an OpenCASCADE solid: its own surface, its file's faces, a loft, or facets."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from ...arguments import listed
from ...errors import GeometryError
from ...geometry.encoding.encode import grid_of
from ...geometry.encoding.tightening import tightened
from ...geometry.hull import Hull, LoftHull, MeshHull, SectionHull, require_hull
from ...geometry.mesh.repair import welded
from ...geometry.mesh.slivers import without_slivers
from ...geometry.quality.distance import Deviation, deviation
from ...geometry.quality.validity import check
from .. import MM
from ..kernel import KERNEL_ERRORS, FreeCAD, Mesh, Part
from ..protocols import Shape
from .hollowing import hollowed
from .nurbs_solid import nurbs_solid
from .sewing import outward_solid, sewn_solids
from .tessellation import port_mesh_of

_FAITHFUL = 0.001  # of the length: the furthest that a loft may lie from a mesh
_SEWN = 0.003  # likewise for a file's own faces; gaps in the file were bridged in another way
_PLANE_SIDED = 12  # a port side whose triangles face no more ways than this is a polyhedron
_DECIMATED = (3000, 6000)  # triangles on the port side
_THINNEST_FACET = 1e-8  # of the length


@dataclass(frozen=True, eq=False)
class Solid:
    """`note` says what the shape is made of, unless that is the hull's own surface."""

    shape: Shape
    note: str = ""


def to_shape(hull: Hull, wall: float | None = None) -> Shape:
    """The hull as a valid Part.Solid in millimetres.

    A hull from a CAD file keeps its faces. A mesh is lofted if the loft lies within 0.1% of the
    length from it, and is otherwise faceted.

    Args:
        wall [m]: Makes it a hollow model with walls so thick, open at the deck.
    """
    return with_wall(solid_of(require_hull(hull)).shape, hull, wall)


def with_wall(shape: Shape, hull: Hull, wall: float | None) -> Shape:
    with _kernel_errors("hollow the hull"):
        return shape if wall is None else hollowed(shape, hull, wall)


def solid_of(hull: Hull) -> Solid:
    with _kernel_errors("make a solid of the hull"):
        if isinstance(hull, SectionHull):
            if problems := check(hull).problems:
                raise GeometryError("The hull does not bound a solid. " + " ".join(problems))
            return Solid(nurbs_solid(hull))
        if isinstance(hull, LoftHull) and check(hull):
            return Solid(nurbs_solid(hull))
        return _own_faces(hull) or _lofted(hull) or _decimated(hull) or _faceted(hull)


@contextmanager
def _kernel_errors(task: str) -> Iterator[None]:
    try:
        yield
    except (Part.OCCError, FreeCAD.Base.FreeCADError) as error:
        raise GeometryError(f"OpenCASCADE could not {task}: {error}.") from error


def _own_faces(hull: Hull) -> Solid | None:
    for shape in sewn_solids(hull) if isinstance(hull, MeshHull) and hull.cad_faces else ():
        apart = deviation(MeshHull(*port_mesh_of(shape)), hull)
        if apart.largest <= _SEWN * hull.length:
            return Solid(shape, f"The solid has the source's own faces. {_distance(apart, hull)}")
    return None


def _lofted(hull: Hull) -> Solid | None:
    with suppress(GeometryError, *KERNEL_ERRORS):
        if _is_polyhedron(hull) or not check(loft := grid_of(hull)):
            return None
        apart, tolerance = deviation(loft, hull), _FAITHFUL * hull.length
        if tolerance < apart.largest < 3 * tolerance:
            loft = tightened(loft, hull, tolerance)
            apart = deviation(loft, hull)
        if apart.largest <= tolerance and (shape := nurbs_solid(loft)).isValid():
            return Solid(shape, f"The solid is a loft. {_distance(apart, hull)}")
    return None


def _is_polyhedron(hull: Hull) -> bool:
    """Such as a box or a barge, whose corners a loft would round."""
    normals = np.cross(*np.diff(hull.port_triangles, axis=1).swapaxes(0, 1))
    normals = normals[normals.any(axis=1)]
    directions = (normals / np.linalg.norm(normals, axis=1, keepdims=True)).round(4) + 0.0
    return len(np.unique(directions, axis=0)) <= _PLANE_SIDED


def _decimated(hull: Hull) -> Solid | None:
    """OpenCASCADE takes a second for each thousand facets, and a fine mesh needs few of them."""
    vertices, faces = welded(hull.port_triangles)
    triangles = vertices[faces[vertices[faces, 1].any(axis=1)]]
    scale = MM / hull.length  # the decimator's own tolerances are absolute
    for count in (count for count in _DECIMATED if 1.5 * count < len(triangles)):
        mesh = Mesh.Mesh(listed(scale * triangles.reshape(-1, 3)))
        mesh.decimate(count)
        points, facets = mesh.Topology
        light = MeshHull(np.array(list(map(tuple, points))) / scale, np.array(facets))
        apart = deviation(light, hull)
        if apart.largest <= _FAITHFUL * hull.length and check(light):
            with suppress(GeometryError, *KERNEL_ERRORS):
                note = f"The solid is faceted, with fewer facets. {_distance(apart, hull)}"
                return Solid(_faceted(light).shape, note)
    return None


def _faceted(hull: Hull) -> Solid:
    vertices, faces = welded(hull.triangles())
    faces = faces[vertices[faces, 1].any(axis=1)]  # a fin without thickness
    for _ in range(3):
        faces = without_slivers(vertices, faces, _THINNEST_FACET * hull.length)
    points = [FreeCAD.Vector(*point) for point in listed(vertices * MM)]
    loose = Part.Shape()
    loose.makeShapeFromMesh((points, [tuple(face) for face in faces.tolist()]), 1e-4)
    shape = outward_solid(Part.Shell(loose.Faces))
    if _is_polyhedron(hull):
        shape = shape.removeSplitter().Solids[0]
    if not shape.isValid():
        causes = " ".join(check(hull).problems) or "Repair it in the Mesh workbench."
        raise GeometryError(f"The hull's mesh does not bound a solid. {causes}")
    note = "The solid is faceted, and lies on the source: the largest distance is 0 m."
    return Solid(shape, note)


def _distance(apart: Deviation, hull: Hull) -> str:
    x, y, z = apart.where
    return (
        f"Its largest distance from the surface that analyses use is {apart.largest:.2g} m "
        f"({apart.largest / hull.length:.2%} of the length), at x = {x:.4g}, y = {y:.3g}, "
        f"z = {z:.3g} m."
    )
