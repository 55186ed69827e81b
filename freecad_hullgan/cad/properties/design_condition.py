"""A hull's design condition, as properties of its feature, or of a Part or Mesh object."""

import json
import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...analysis.condition import DesignCondition
from ...analysis.hydrostatics.perpendiculars import perpendiculars
from ...analysis.hydrostatics.table import hydrostatics
from ...analysis.stability.intact import KG_TO_DECK
from ...analysis.water import SEA_WATER, Water
from ...arguments import Range
from ...errors import HullGanError
from ...geometry.hull import Hull
from .. import MM, feature as f
from ..protocols import DocumentObject
from .search_record import searched_water

DRAFT_TO_DECK = 0.6  # the draft of a hull that has no design draft
GROUP = "Design condition"
_UNTIL = "Until it is set,"
PROPERTIES = {
    "DesignDraft": f.Property(f.LENGTH, GROUP, f"{_UNTIL} the draft follows the form"),
    "DesignSpeed": f.Property(f.SPEED, GROUP, "Service speed; 0 is not set"),
    "DesignKG": f.Property(f.POSITION, GROUP, f"{_UNTIL} 65% of the deck's height"),
    "DesignLCG": f.Property(
        f.LENGTH, GROUP, f"From the stern. {_UNTIL} the hull floats on an even keel"
    ),
    "DesignLpp": f.Property(
        f.LENGTH, GROUP, f"Measured aft from where the stem meets the water. {_UNTIL} an estimate"
    ),
    "WaterDensity": f.Property(f.NUMBER, GROUP, f"In kg/m³. {_UNTIL} sea water's"),
    "WaterViscosity": f.Property(f.NUMBER, GROUP, f"Kinematic, in mm²/s. {_UNTIL} sea water's"),
    "Proposed": f.stored(
        f.TEXT, "The properties that only show a default, as JSON in FreeCAD's units"
    ),
}
_QUANTITIES = {
    "draft": "DesignDraft",
    "speed": "DesignSpeed",
    "kg": "DesignKG",
    "lcg": "DesignLCG",
    "lpp": "DesignLpp",
}


def _proposed(obj: DocumentObject) -> dict[str, float]:
    return dict(json.loads(getattr(obj, "Proposed", "") or "{}"))


def _stated(obj: DocumentObject, name: str) -> float:
    """A property's value; but 0 if it is absent, or shows its default."""
    value = getattr(obj, name) if name in obj.PropertiesList else 0.0
    value = getattr(value, "Value", value)
    return 0.0 if math.isclose(value, _proposed(obj).get(name, 0.0), rel_tol=1e-10) else value


def stated_condition(obj: DocumentObject) -> DesignCondition:
    """The part of the design condition that the user, a brief or a request has set."""
    values: dict[str, Any] = {
        field: round(_stated(obj, name) / MM, 12) or None for field, name in _QUANTITIES.items()
    }
    density, viscosity = _stated(obj, "WaterDensity"), _stated(obj, "WaterViscosity")
    water = searched_water(obj)
    if density or viscosity:
        viscosity = round(viscosity / MM**2, 12)
        water = Water(density or SEA_WATER.density, viscosity or SEA_WATER.viscosity)
    return DesignCondition(water=water, **values)


def default_draft(source: DocumentObject | None, hull: Hull) -> float:
    if source is not None:
        if stated := stated_condition(source).draft:
            return stated
        if suggested := getattr(getattr(source, "Proxy", None), "suggested_draft", None):
            return float(suggested(hull))
    if hull.design_draft:
        is_wetted_part = hull.design_draft > 0.999 * hull.depth
        return hull.design_draft if is_wetted_part else float(f"{hull.design_draft:.4g}")
    return float(f"{DRAFT_TO_DECK * hull.deck_height:.3g}")


def condition_of(obj: DocumentObject, hull: Hull) -> DesignCondition:
    """The stated condition, with a draft even if none is stated."""
    return replace(stated_condition(obj), draft=default_draft(obj, hull))


def design_perpendiculars(obj: DocumentObject, hull: Hull) -> Range:
    """The x of the aft and the forward perpendicular, at the design draft."""
    afloat = hydrostatics(hull, min(default_draft(obj, hull), hull.depth))
    return perpendiculars(hull, afloat, stated_condition(obj).lpp)


def at_stated_draft(obj: DocumentObject, hull: Any) -> Hull:
    return replace(hull, design_draft=stated_condition(obj).draft or hull.design_draft)


def _as_properties(condition: DesignCondition) -> dict[str, float]:
    values = {name: getattr(condition, field) for field, name in _QUANTITIES.items()}
    values = {name: float(value) * MM for name, value in values.items() if value is not None}
    if water := condition.water:
        values |= {"WaterDensity": float(water.density), "WaterViscosity": water.viscosity * MM**2}
    return values


def store_condition(obj: DocumentObject, condition: DesignCondition) -> None:
    """Write the condition's values that are not None to the object's properties."""
    f.declare(obj, PROPERTIES)
    values = _as_properties(condition)
    for name, value in values.items():
        setattr(obj, name, value)
    obj.Proposed = json.dumps({n: value for n, value in _proposed(obj).items() if n not in values})


def propose(obj: DocumentObject, hull: Hull, draft: float) -> None:
    """Show a default in each property that is not set. `draft` is what the form suggests."""
    defaults = DesignCondition(draft, kg=KG_TO_DECK * hull.deck_height)
    defaults = replace(defaults, water=searched_water(obj) or SEA_WATER)
    with suppress(HullGanError):  # the analyses will report a draft above the deck
        afloat = hydrostatics(hull, stated_condition(obj).draft or draft)
        aft, forward = perpendiculars(hull, afloat, None)
        defaults = replace(defaults, lcg=afloat.lcb, lpp=forward - aft)
    values = {n: value for n, value in _as_properties(defaults).items() if not _stated(obj, n)}
    for name, value in values.items():
        setattr(obj, name, value)
    unchanged = {n: value for n, value in _proposed(obj).items() if not _stated(obj, n)}
    obj.Proposed = json.dumps(unchanged | values)
