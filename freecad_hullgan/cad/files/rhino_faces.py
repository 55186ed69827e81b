"""Rhino's NURBS faces as OpenCASCADE's, in millimetres."""

from contextlib import suppress
from typing import Any

import numpy as np

from ...arguments import Array, listed
from ..kernel import KERNEL_ERRORS, FreeCAD, Part
from ..protocols import Shape

_TOLERANCES = (1e-6, 1e-4, 1e-3)  # of a face's size: how far its edges may lie from it


def part_face(brep: Any, face: Any, matrix: Array) -> Shape | None:
    """A Rhino face as a Part.Face, or None if its trimming cannot be rebuilt.

    `matrix` takes Rhino's points to millimetres.
    """
    with suppress(*KERNEL_ERRORS):
        surface = _surface(face.ToNurbsSurface(), matrix)
        if face.DuplicateFace(False).IsSurface:
            return surface.toShape()
        loops = [
            [
                _curve(brep.Edges[trim.EdgeIndex].ToNurbsCurve(), matrix).toShape()
                for trim in loop.Trims
                if trim.EdgeIndex >= 0
            ]
            for loop in face.Loops
        ]
        return trimmed(surface, loops)
    return None


def trimmed(surface: Any, loops: list[list[Shape]]) -> Shape | None:
    """The piece of a surface that these edges bound. rhino3dm gives no trim curves in (u, v)."""
    whole, edges = surface.toShape(), [edge for loop in loops for edge in loop]
    outline, size = Part.Compound(edges), whole.BoundBox.DiagonalLength
    for tolerance in (share * size for share in _TOLERANCES):
        with suppress(*KERNEL_ERRORS):
            pieces = whole.generalFuse([edge.copy() for edge in edges], tolerance)[0].Faces
            for piece in sorted(pieces, key=lambda face: -face.Area):
                border = Part.Compound([edge for edge in piece.Edges if not edge.Degenerated])
                if _lies_on(border, outline, tolerance) and _lies_on(outline, border, tolerance):
                    return piece
    return None


def _lies_on(edges: Shape, others: Shape, tolerance: float) -> bool:
    middles = (e.valueAt((e.FirstParameter + e.LastParameter) / 2) for e in edges.Edges)
    return all(Part.Vertex(point).distToShape(others)[0] < 10 * tolerance for point in middles)


def _poles(points: list[Any], matrix: Array) -> tuple[list[Any], list[float]]:
    weighted = np.array([(p.X, p.Y, p.Z, p.W) for p in points]) @ matrix.T
    poles = weighted[:, :3] / weighted[:, 3:]
    return [FreeCAD.Vector(*pole) for pole in listed(poles)], listed(weighted[:, 3])


def _knots(knots: Any) -> tuple[list[float], list[int]]:
    """The knots and their multiplicities, with the two end knots that Rhino leaves out."""
    values, counts = np.unique(np.pad(list(knots), 1, mode="edge"), return_counts=True)
    return listed(values), listed(counts)


def _surface(nurbs: Any, matrix: Array) -> Any:
    points = nurbs.Points
    rows = [
        _poles([points[i, j] for j in range(points.CountV)], matrix) for i in range(points.CountU)
    ]
    (u, u_counts), (v, v_counts) = _knots(nurbs.KnotsU), _knots(nurbs.KnotsV)
    surface = Part.BSplineSurface()
    poles, weights = ([row[k] for row in rows] for k in (0, 1))
    degrees = nurbs.OrderU - 1, nurbs.OrderV - 1
    surface.buildFromPolesMultsKnots(
        poles, u_counts, v_counts, u, v, False, False, *degrees, weights
    )
    return surface


def _curve(nurbs: Any, matrix: Array) -> Any:
    poles, weights = _poles([nurbs.Points[k] for k in range(len(nurbs.Points))], matrix)
    knots, counts = _knots(nurbs.Knots)
    curve = Part.BSplineCurve()
    curve.buildFromPolesMultsKnots(poles, counts, knots, False, nurbs.Degree, weights)
    return curve
