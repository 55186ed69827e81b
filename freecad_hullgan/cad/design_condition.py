"""A hull's design condition, as properties of its feature, or of a Part or Mesh object."""

import math
from dataclasses import replace
from typing import Any

from ..analysis.condition import DesignCondition
from ..analysis.hydrostatics.table import hydrostatics
from ..analysis.water import SEA_WATER, Water
from ..arguments import Range
from ..exchange.drawings.perpendiculars import perpendiculars
from ..geometry.hull import Hull
from . import MM, feature as f
from .protocols import DocumentObject
from .search_record import searched_water

DRAFT_TO_DECK = 0.6  # the draft of a hull that has no design draft
GROUP = "Design condition"
PROPERTIES = {
    "DesignDraft": f.Property(f.LENGTH, GROUP, "Draft; until it is set, it follows the form"),
    "DesignSpeed": f.Property(f.SPEED, GROUP, "Service speed; 0 is not set"),
    "DesignKG": f.Property(f.POSITION, GROUP, "KG; 0 is 65% of the deck's height"),
    "DesignLCG": f.Property(f.LENGTH, GROUP, "LCG, from the stern; 0 floats on an even keel"),
    "DesignLpp": f.Property(
        f.LENGTH, GROUP, "Aft from where the stem meets the water; 0 estimates"
    ),
    "WaterDensity": f.Property(f.NUMBER, GROUP, "In kg/m³; 0 is sea water"),
    "WaterViscosity": f.Property(f.NUMBER, GROUP, "Kinematic, in mm²/s; 0 is sea water's"),
    "ProposedDraft": f.stored(f.NUMBER, "The design draft in m, while it follows the form"),
}
_QUANTITIES = {
    "draft": "DesignDraft",
    "speed": "DesignSpeed",
    "kg": "DesignKG",
    "lcg": "DesignLCG",
    "lpp": "DesignLpp",
}


def stated_condition(obj: DocumentObject) -> DesignCondition:
    """What the user, a brief or a request has set."""
    values: dict[str, Any] = {
        field: round(getattr(obj, name).Value / MM, 9) or None
        for field, name in _QUANTITIES.items()
        if name in obj.PropertiesList
    }
    if math.isclose(values.get("draft") or 0.0, getattr(obj, "ProposedDraft", 0.0), abs_tol=1e-8):
        values["draft"] = None
    density, viscosity = (getattr(obj, name, 0.0) for name in ("WaterDensity", "WaterViscosity"))
    water = searched_water(obj)
    if density or viscosity:
        water = Water(
            density or SEA_WATER.density, round(viscosity / MM**2, 12) or SEA_WATER.viscosity
        )
    return DesignCondition(water=water, **values)


def default_draft(source: DocumentObject | None, hull: Hull) -> float:
    if source is not None:
        if stated := stated_condition(source).draft:
            return stated
        if suggested := getattr(getattr(source, "Proxy", None), "suggested_draft", None):
            return float(suggested(hull))
    if hull.design_draft:
        return float(f"{hull.design_draft:.4g}")
    return float(f"{DRAFT_TO_DECK * hull.deck_height:.3g}")


def condition_of(obj: DocumentObject, hull: Hull) -> DesignCondition:
    """The stated condition, with a draft even if none is stated."""
    return replace(stated_condition(obj), draft=default_draft(obj, hull))


def design_perpendiculars(obj: DocumentObject, hull: Hull) -> Range:
    """The x of the aft and of the forward one. They belong to the design draft."""
    afloat = hydrostatics(hull, min(default_draft(obj, hull), hull.depth))
    return perpendiculars(hull, afloat, stated_condition(obj).lpp)


def at_stated_draft(obj: DocumentObject, hull: Any) -> Hull:
    return replace(hull, design_draft=stated_condition(obj).draft or hull.design_draft)


def store_condition(obj: DocumentObject, condition: DesignCondition) -> None:
    """Those of its values that are not None."""
    f.declare(obj, PROPERTIES)
    for field, name in _QUANTITIES.items():
        if (value := getattr(condition, field)) is not None:
            setattr(obj, name, float(value) * MM)
    if condition.draft is not None:
        obj.ProposedDraft = 0.0
    if water := condition.water:
        obj.WaterDensity, obj.WaterViscosity = float(water.density), water.viscosity * MM**2


def propose_draft(obj: DocumentObject, draft: float) -> None:
    """Show the draft that the form suggests, unless another is stated."""
    if stated_condition(obj).draft is None:
        obj.ProposedDraft, obj.DesignDraft = draft, draft * MM
