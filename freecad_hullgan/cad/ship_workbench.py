"""Handing a hull over to FreeCAD's Ship workbench."""

from importlib import import_module

from ..analysis.hydrostatics.table import hydrostatics
from ..errors import HullGanError
from ..geometry.hull import Hull
from . import MM
from .feature import active_document
from .kernel import FreeCAD
from .protocols import Document, DocumentObject, Shape
from .solid import to_shape

_TOOLS = "freecad.ship.shipCreateShip.Tools"


def in_ship_frame(hull: Hull, draft: float) -> tuple[Shape, list[float]]:
    """The solid with x = 0 at the middle of its waterline; and its length, breadth and draft."""
    afloat, solid = hydrostatics(hull, draft), to_shape(hull)
    shift = FreeCAD.Matrix()
    shift.move(
        FreeCAD.Vector(-(afloat.waterline[..., 0].min() + afloat.waterline_length / 2) * MM, 0, 0)
    )
    # Baked in, because a feature's placement overrules that of its shape.
    solid.transformShape(shift, True)
    return solid, [afloat.waterline_length, hull.beam, afloat.draft]


def add_ship(hull: Hull, draft: float, document: Document | None = None) -> DocumentObject:
    """A Ship object, for the Ship workbench's own tools. It does not follow the hull.

    Args:
        draft [m]: Its design draft.
    """
    try:
        tools = import_module(_TOOLS)
    except ImportError as error:
        raise HullGanError(
            f"This needs the Ship workbench. Install it from the Addon Manager ({error})."
        ) from error
    if not FreeCAD.GuiUp:
        raise HullGanError("The Ship workbench makes its ships only in FreeCAD's GUI.")
    solid, sizes = in_ship_frame(hull, draft)
    FreeCAD.setActiveDocument(active_document(document).Name)
    return tools.createShip([solid], *(FreeCAD.Units.Quantity(f"{size!r} m") for size in sizes))
