"""The base class and shared properties of features that analyse a linked hull."""

from operator import attrgetter
from typing import Any, ClassVar

import numpy as np

from ..analysis.condition import DesignCondition
from ..analysis.water import SEA_WATER
from ..arguments import Array, positive
from ..errors import DocumentError, InputError
from ..geometry.hull import Hull, MeshHull
from ..geometry.mesh.orientation import Direction
from . import MM, feature as f
from .any_hull_feature import AnyHullFeature
from .files.reading import read_hull
from .kernel import FreeCAD
from .properties import following
from .properties.design_condition import condition_of
from .protocols import DocumentObject

AUTOMATIC = "Automatic"
_DIRECTIONS = [AUTOMATIC, "+x", "-x", "+y", "-y", "+z", "-z"]
_READING = ("Bow", "Up", "HullLength")

DENSITY: f.Property = f.Property(f.DENSITY, "Water", "Density of the water")
DRAFT: f.Property = f.Property(f.LENGTH, "Condition", "Draft, from the baseline")
FREE: f.Property = f.Property(
    f.FLAG, "Condition", "Whether the panel solver lets the hull sink and trim"
)


def is_hull_feature(obj: object) -> bool:
    return isinstance(getattr(obj, "Proxy", None), AnyHullFeature)


def analyses_of(obj: DocumentObject) -> list[DocumentObject]:
    """The analysis features of a hull, oldest first."""
    linked = (
        dependent
        for dependent in set(obj.InList)
        if isinstance(getattr(dependent, "Proxy", None), AnalysisFeature)
    )
    return sorted((analysis for analysis in linked if analysis.Hull is obj), key=attrgetter("ID"))


def require_object(source: DocumentObject) -> DocumentObject:
    if not isinstance(source, FreeCAD.DocumentObject):
        raise InputError(
            f"Expected a hull feature, or a Part or Mesh object, not {type(source).__name__}. "
            "add_hull puts a hull in the document."
        )
    return source


def to_document(source: DocumentObject, hull: Hull) -> Array:
    """The matrix (4 × 4) from the hull frame, in metres, to where the hull is in the document."""
    group = source.getParentGeoFeatureGroup()
    placement = group.getGlobalPlacement() if group else FreeCAD.Placement()
    if isinstance(hull, MeshHull) and not is_hull_feature(source):
        return np.reshape(placement.toMatrix().A, (4, 4)) @ hull.to_source
    return np.reshape((placement * source.Placement).toMatrix().A, (4, 4)) * [MM, MM, MM, 1.0]


def map_properties(prefix: str, value: str) -> dict[str, f.Property]:
    """The properties that store a colour map for the 3D view."""
    return {
        f"{prefix}Vertices": f.stored(f.NUMBERS, "Vertices of a colour map, in the document"),
        f"{prefix}Faces": f.stored(f.NUMBERS, "Faces of the colour map"),
        f"{prefix}Values": f.stored(f.NUMBERS, f"{value} at each vertex"),
    }


def placed(points: Array, frame: Array) -> Array:
    """Points of the hull frame, moved into the document by the matrix of `to_document`."""
    return points @ frame[:3, :3].T + frame[:3, 3]


class AnalysisFeature(f.Feature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        "Hull": f.Property(f.LINK, "Hull", "A hull feature, or any Part or Mesh object"),
        "Bow": f.Property(f.CHOICE, "Hull", "Where the bow of a Part or Mesh object points"),
        "Up": f.Property(f.CHOICE, "Hull", "Which way is up in a Part or Mesh object"),
        "HullLength": f.Property(
            f.LENGTH, "Hull", "True length of a Part or Mesh object; 0 is as drawn"
        ),
        "Notes": f.result(f.TEXTS, "What was assumed in reading a Part or Mesh object", "Hull"),
        "Warnings": f.result(f.TEXTS, "Why the results may not be reliable"),
        **following.PROPERTIES,
    }
    # The properties that can follow the hull, and the part of its condition that each stands for.
    FOLLOWING: ClassVar[dict[str, str]] = {}

    def link(
        self,
        obj: DocumentObject,
        source: DocumentObject,
        bow: str | None,
        up: str | None,
        length: float | None,
    ) -> Hull:
        """Link a new feature to its hull, and return that hull."""
        obj.Hull, obj.Bow, obj.Up = source, _DIRECTIONS, _DIRECTIONS
        if is_hull_feature(source):
            if (bow, up, length) != (None, None, None):
                raise InputError(
                    "bow, up and length are for Part and Mesh objects, not hull features."
                )
            for name in _READING:
                obj.setEditorMode(name, f.EDITOR_HIDDEN)
        obj.Bow, obj.Up = (
            str(Direction.parse(n, v)) if v else AUTOMATIC for n, v in (("bow", bow), ("up", up))
        )
        self.write(obj, HullLength=0.0 if length is None else positive("length", length))
        return self.linked_hull(obj)

    def linked_hull(self, obj: DocumentObject) -> Hull:
        if obj.Hull is None:
            raise DocumentError(f"{obj.Label} has lost its hull. Set its Hull property to another.")
        if is_hull_feature(obj.Hull):
            return read_hull(obj.Hull)
        bow, up = (None if value == AUTOMATIC else value for value in (obj.Bow, obj.Up))
        return read_hull(obj.Hull, self.read(obj, "HullLength") or None, bow, up)

    def update(self, obj: DocumentObject) -> None:
        hull = self.linked_hull(obj)
        condition = condition_of(obj.Hull, hull)
        names = self.still_following(obj)
        following.follow(obj, {name: self.followed(obj, name, hull, condition) for name in names})
        self.analyse(obj, hull)
        obj.Notes = [] if is_hull_feature(obj.Hull) else list(hull.notes)

    def still_following(self, obj: DocumentObject) -> list[str]:
        return following.unedited(obj, self.FOLLOWING)

    def followed(
        self, obj: DocumentObject, name: str, hull: Hull, condition: DesignCondition
    ) -> Any:
        """The value, in SI, that a property takes from the hull's design condition."""
        water = condition.water or SEA_WATER
        water_values = {"Density": water.density, "Viscosity": water.viscosity * MM**2}
        return water_values.get(name) or getattr(condition, self.FOLLOWING[name]) or 0.0

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        raise NotImplementedError
