"""Sketches and wires as the sections of a hull."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...arguments import Array
from ...errors import GeometryError
from ...geometry.hull import LoftHull
from ...geometry.mesh.orientation import Direction
from ...geometry.surface.fair_curves import turns
from ...geometry.surface.lofting import Section, loft
from .. import MM
from ..kernel import Part
from ..protocols import DocumentObject

_POINTS_AN_EDGE = 25
_CORNER = np.radians(8)  # a joint of two edges that turns by more is a corner


def _edges(obj: DocumentObject) -> list[Array]:
    """Each edge as points, in metres, where it is in the document."""
    shape = Part.getShape(obj)
    if shape.isNull() or not shape.Vertexes or shape.Solids:
        raise GeometryError(f"{obj.Label} is no section: it needs a line, or one point.")
    if (group := obj.getParentGeoFeatureGroup()) is not None:
        shape = shape.transformed(group.getGlobalPlacement().toMatrix())
    runs = [edge.discretize(Number=_POINTS_AN_EDGE) for edge in shape.Edges]
    runs = runs or [[shape.Vertexes[0].Point] * 2]
    return [np.array([tuple(point) for point in run]) / MM for run in runs]


def _section(edges: list[Array], label: str, tolerance: float) -> Section:
    """The section to port of the centreplane, from keel to deck, with no deck or centreline."""
    if max(edge[:, 1].max() for edge in edges) > tolerance:
        edges = [part for edge in edges if len(part := _to_port(edge, tolerance)) > 1]
    chain = [edges.pop(0)]
    while edges:
        ends = cKDTree([edge[k] for edge in edges for k in (0, -1)])
        gaps, nearest = ends.query([chain[-1][-1], chain[0][0]])
        if gaps.min() > 10 * tolerance:
            raise GeometryError(f"{label} has a gap of {gaps.min() * MM:.3g} mm. Join its edges.")
        at_start = int(np.argmin(gaps))
        edge, its_end = edges.pop(nearest[at_start] // 2), nearest[at_start] % 2
        edge = edge[::-1] if its_end != at_start else edge
        chain.insert(0 if at_start else len(chain), edge)
    points = Section.keel_to_deck(np.vstack([chain[0][:1], *(edge[1:] for edge in chain)]))
    points[points[:, 1] < tolerance, 1] = 0.0
    joints = cKDTree([edge[-1] for edge in chain]).query(points)[0] < tolerance
    return Section.through(points, joints & (np.pad(turns(points), 1) > _CORNER))


def _to_port(edge: Array, tolerance: float) -> Array:
    inside = np.flatnonzero(edge[:, 1] > tolerance)
    if not len(inside):
        return edge[:0]
    edge = edge[max(inside[0] - 1, 0) : inside[-1] + 2].copy()
    for end, inner in ((0, 1), (-1, -2)):
        if edge[end, 1] < 0:
            edge[end] += (edge[inner] - edge[end]) * edge[end, 1] / (edge[end, 1] - edge[inner, 1])
    return edge


def loft_through(objects: Sequence[DocumentObject], bow: str | None) -> LoftHull:
    """A loft through sections along x or y, with z up and the centreplane through the origin."""
    if len(objects) < 2:
        raise GeometryError(f"A hull needs at least two sections, and has {len(objects)}.")
    curves = [_edges(obj) for obj in objects]
    spread = np.sum([np.ptp(np.vstack(edges), axis=0) for edges in curves], axis=0)
    forward = Direction.parse("bow", bow) if bow else Direction(int(spread[0] > spread[1]), 1)
    if forward.axis == 2 or spread[2] < 1e-6 * spread.max():
        raise GeometryError("The sections must stand upright, one after another along x or y.")
    along = np.eye(3)[forward.axis] * forward.sign
    axes = np.array([along, np.cross([0.0, 0.0, 1.0], along), [0.0, 0.0, 1.0]])
    curves = [[edge @ axes.T for edge in edges] for edges in curves]
    tolerance = 1e-5 * float(np.ptp(np.vstack([np.vstack(edges) for edges in curves])[:, 0]))
    sections = []
    for obj, edges in zip(objects, curves, strict=True):
        is_starboard = max(edge[:, 1].max() for edge in edges) <= tolerance
        edges = [edge * [1, -1 if is_starboard else 1, 1] for edge in edges]
        sections.append(_section(edges, obj.Label, tolerance))
    hull = loft(sections)
    turn = np.eye(4)
    turn[:3, :3] = axes.T
    return LoftHull(hull.net, hull.nodes, hull.creases, to_source=turn @ hull.to_source)
