"""A hull as a hollow model, open at the deck."""

from contextlib import suppress

import numpy as np

from ...arguments import Array, listed, positive
from ...errors import GeometryError
from ...geometry.hull import Hull
from ...geometry.surface.cavity import Cavity, cavity_of
from .. import MM
from ..kernel import KERNEL_ERRORS, Part
from ..protocols import Shape
from .nurbs_solid import nurbs_solid
from .sewing import free_edges, outward_solid, sewn_shell

# The wall's volume is a small difference of two volumes, so the inside needs small faces.
_STRETCHES, _BANDS = 6, 5


def hollowed(solid: Shape, hull: Hull, wall: float) -> Shape:
    cavity = cavity_of(hull, positive("wall", wall))
    core = nurbs_solid(cavity.loft, _STRETCHES, _BANDS)
    for attempt in (lambda: _through_the_deck(solid, core, cavity), lambda: solid.cut(core)):
        with suppress(*KERNEL_ERRORS):
            solids = attempt().Solids
            if len(solids) == 1 and _is_open_shell(solids[0], solid):
                return solids[0]
    raise GeometryError(
        f"OpenCASCADE could not cut the inside out with a wall of {wall:g} m. "
        "Try another thickness."
    )


def _is_open_shell(shape: Shape, whole: Shape) -> bool:
    is_closed = len(shape.Shells) == 1 and not free_edges(shape.Shells[0])
    return is_closed and len(shape.Faces) > len(whole.Faces) and shape.isValid()


def _through_the_deck(solid: Shape, core: Shape, cavity: Cavity) -> Shape:
    """Cut `core` from `solid`, intersecting only at the deck. A full boolean cut is slow."""
    deck: list[Shape] = []
    rest: list[Shape] = []
    faces = solid.Faces
    for face in faces:
        points = _points_over(face, 4 if len(faces) > 300 else 16) / MM
        (deck if cavity.may_hold(points).any() else rest).append(face)
    lowest = Part.Compound(deck).BoundBox.ZMin
    upper = [face for face in core.Faces if face.BoundBox.ZMax >= lowest]
    lower = [face for face in core.Faces if face.BoundBox.ZMax < lowest]

    of_deck, of_core = Part.Compound(deck).generalFuse([Part.Compound(upper)])[0].childShapes()
    cuts = {edge.hashCode() for edge in of_deck.Edges} & {edge.hashCode() for edge in of_core.Edges}

    def is_within(face: Shape, other: Shape) -> bool:
        edges = [edge for edge in face.Edges if edge.hashCode() not in cuts]
        if not edges:
            return True
        edge = max(edges, key=lambda edge: edge.Length)
        middle = edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2)
        return bool(other.isInside(middle, 0.0, False))

    rim = [face for face in of_deck.Faces if not is_within(face, core)]
    lining = [face for face in of_core.Faces if is_within(face, solid)]
    gap = max(solid.getTolerance(1), 1e-4)
    return outward_solid(sewn_shell([*rest, *rim, *lining, *lower], gap))


def _points_over(face: Shape, count: int) -> Array:
    """A grid of points on a face's surface, within the bounds of its parameters."""
    u, v = listed(np.linspace(face.ParameterRange[::2], face.ParameterRange[1::2], count).T)
    return np.array([tuple(face.valueAt(a, b)) for a in u for b in v])
