"""What every hull feature has: a solid, and a design condition."""

import hashlib
from typing import ClassVar

import numpy as np

from .. import __version__
from ..analysis.condition import DesignCondition
from ..geometry.hull import Hull
from . import feature as f
from .properties import design_condition as condition
from .properties.search_record import method_of
from .protocols import DocumentObject
from .shapes.solid import solid_of, with_wall


class AnyHullFeature(f.Feature):
    TYPE = "Part::FeaturePython"
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **condition.PROPERTIES,
        "DesignKnots": f.in_knots(condition.PROPERTIES["DesignSpeed"]),
        "WallThickness": f.Property(
            f.LENGTH, "Hull", "Makes the solid a hollow model, open at the deck; 0 leaves it full"
        ),
        "SolidDigest": f.stored(f.TEXT, "A hash of the data that the solid was made from"),
    }
    IN_KNOTS: ClassVar[dict[str, str]] = {"DesignSpeed": "DesignKnots"}

    def derive(self, obj: DocumentObject) -> Hull:
        """The hull that its properties describe, with the draft that its form suggests."""
        raise NotImplementedError

    def suggested_draft(self, hull: Hull) -> float:
        return condition.default_draft(None, hull)

    def hull(self, obj: DocumentObject) -> Hull:
        f.require_readable(obj)
        return condition.at_stated_draft(obj, self.derive(obj))

    def condition(self, obj: DocumentObject) -> DesignCondition:
        return condition.condition_of(obj, self.hull(obj))

    def resistance_method(self, obj: DocumentObject) -> str:
        return method_of(obj)

    def show_solid(self, obj: DocumentObject, hull: Hull, shown: Hull | None = None) -> str | None:
        """Rebuild the solid if the form has changed. Returns its note, or None if it is unchanged.

        A solid can take many seconds, so a change of the condition alone must not rebuild it.
        """
        shown, wall = shown or hull, self.read(obj, "WallThickness")
        points = shown.port_side()[0].astype(np.float32)
        digest = hashlib.sha256(f"{__version__} {wall}".encode() + points.tobytes()).hexdigest()
        note = None
        if digest != obj.SolidDigest or obj.Shape.isNull():
            solid = solid_of(shown)
            obj.Shape = with_wall(solid.shape, shown, wall or None)
            obj.SolidDigest, note = digest, solid.note
        condition.propose(obj, hull, self.suggested_draft(hull))
        return note

    def migrate(self, obj: DocumentObject) -> None:
        for name in ("DesignDraft", "DesignSpeed"):  # older documents have them as search results
            if "ReadOnly" in obj.getTypeOfProperty(name):
                value = getattr(obj, name)
                obj.removeProperty(name)
                f.declare(obj, {name: self.PROPERTIES[name]})
                setattr(obj, name, value)
