"""A hull that is lofted through sketches or wires, and follows them."""

from collections.abc import Iterable
from typing import ClassVar

from ..arguments import listed
from ..errors import InputError
from ..geometry.hull import LoftHull
from ..geometry.mesh.orientation import Direction
from . import MM, feature as f
from .analysis_feature import AUTOMATIC, require_object
from .hull_feature import DerivedHullFeature
from .kernel import FreeCAD
from .protocols import DocumentObject
from .shapes.sketch_sections import loft_through


class LoftFeature(DerivedHullFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = DerivedHullFeature.PROPERTIES | {
        "Sections": f.Property(f.LINKS, "Hull", "Half or whole sections, in any order"),
        "Bow": f.Property(f.CHOICE, "Hull", "Where the bow points; automatic is +x or +y"),
    }

    def derive(self, obj: DocumentObject) -> LoftHull:
        return loft_through(obj.Sections, None if obj.Bow == AUTOMATIC else obj.Bow)

    def update(self, obj: DocumentObject) -> None:
        super().update(obj)
        frame = self.derive(obj).to_source.copy()
        frame[:3, 3] *= MM
        obj.Placement = FreeCAD.Placement(FreeCAD.Matrix(*listed(frame.ravel())))


def add_loft(
    sections: Iterable[DocumentObject], bow: str | None = None, label: str | None = None
) -> DocumentObject:
    """A hull through sketches or wires that stand along x or y. Their corners become chines.

    Args:
        sections: Half or whole sections, in any order.
        bow: Where the bow points; by default "+x" or "+y".
    """
    objects = [
        require_object(section)
        for section in (sections if isinstance(sections, Iterable) else [sections])
    ]
    if len(objects) < 2:
        raise InputError(f"A hull needs at least two sections, and {len(objects)} were given.")
    if bow is not None and Direction.parse("bow", bow).axis == 2:
        raise InputError(f"bow must lie along x or y, not {bow}.")
    with f.creating(LoftFeature, "Loft", objects[0].Document) as obj:
        obj.Sections, obj.Bow = objects, [AUTOMATIC, "+x", "-x", "+y", "-y"]
        obj.Bow = str(Direction.parse("bow", bow)) if bow else AUTOMATIC
        obj.setEditorMode("Placement", f.EDITOR_READ_ONLY)
        obj.Label = label or obj.Label
    return obj
