"""Handing a hull over to FreeCAD's Ship workbench."""

from importlib import import_module

from ...analysis.hydrostatics.perpendiculars import perpendiculars
from ...analysis.hydrostatics.table import hydrostatics
from ...errors import HullGanError
from ...geometry.hull import Hull
from .. import MM
from ..feature import active_document
from ..kernel import FreeCAD
from ..protocols import Document, DocumentObject, Shape
from ..shapes.solid import to_shape

_TOOLS = "freecad.ship.shipCreateShip.Tools"


def in_ship_frame(hull: Hull, draft: float, lpp: float | None = None) -> tuple[Shape, list[float]]:
    """The solid with x = 0 midway between its perpendiculars; and its length, breadth and draft.

    That draft is from the bottom of the solid's bounding box, as the Ship workbench measures it.
    The box includes a sonar dome, and is a little too large around a NURBS surface.
    """
    (aft, forward), solid = perpendiculars(hull, hydrostatics(hull, draft), lpp), to_shape(hull)
    shift = FreeCAD.Matrix()
    shift.move(FreeCAD.Vector(-(aft + forward) / 2 * MM, 0, 0))
    # The geometry itself is moved, because a feature's placement overrules that of its shape.
    solid.transformShape(shift, True)
    return solid, [forward - aft, hull.beam, draft - solid.copy().BoundBox.ZMin / MM]


def differences(draft: float, ship_draft: float) -> str:
    text = "The Ship workbench always takes water of 1025 kg/m³."
    if abs(ship_draft - draft) < 1e-4 * draft:
        return text
    return (
        f"{text} It measures drafts from {ship_draft - draft:.3g} m below the baseline, so its "
        f"{ship_draft:.4g} m is a draft of {draft:.4g} m here."
    )


def add_ship(
    hull: Hull, draft: float, document: Document | None = None, *, lpp: float | None = None
) -> DocumentObject:
    """A Ship object, for the Ship workbench's own tools. It does not follow the hull.

    That workbench measures drafts from the bottom of the solid's bounding box. It gets the draft
    that gives the same waterline, and the ship's description says how the two differ.

    Args:
        draft [m]: Its design draft, from the baseline.
        lpp [m]: The length between perpendiculars; by default it is estimated.
    """
    try:
        tools = import_module(_TOOLS)
    except ImportError as error:
        raise HullGanError(
            f"This needs the Ship workbench. Install it from the Addon Manager ({error})."
        ) from error
    if not FreeCAD.GuiUp:
        raise HullGanError("The Ship workbench makes its ships only in FreeCAD's GUI.")
    solid, sizes = in_ship_frame(hull, draft, lpp)
    FreeCAD.setActiveDocument(active_document(document).Name)
    ship = tools.createShip(
        [solid], *(FreeCAD.Units.Quantity(f"{float(size)!r} m") for size in sizes)
    )
    ship.Label2 = differences(draft, sizes[2])
    return ship
