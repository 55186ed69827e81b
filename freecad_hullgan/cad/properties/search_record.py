"""What a hull feature remembers of the search that found it."""

import json
from dataclasses import asdict
from typing import Any

import numpy as np

from ...analysis.condition import DesignCondition
from ...analysis.stability.intact import KG_TO_DECK
from ...analysis.water import Water
from ...search.optimisation.optimum import Optimum
from .. import feature as f
from ..protocols import DocumentObject

SEARCH = {
    "Brief": f.result(f.TEXT, "The brief that was searched for, as JSON in SI units", "Search"),
    "Seed": f.result(f.INTEGER, "Seed of the search; -1 if it had none", "Search"),
    "History": f.result(
        f.NUMBERS, "Best objective at each iteration, from the first feasible", "Search"
    ),
    "Objective": f.result(f.NUMBER, "Objective of the hull as found: N, W or Cw", "Search"),
    "Comparison": f.result(f.TEXTS, "Its figures, beside its parent's or those asked", "Search"),
    "ResistanceMethod": f.result(f.TEXT, "The search's, which a new Resistance takes", "Search"),
}


def store_origin(obj: DocumentObject, found: Any) -> None:
    values: dict[str, Any] = {}
    if hasattr(found, "comparison"):
        values["Comparison"] = found.comparison().splitlines()
    if hasattr(found, "method"):
        values["ResistanceMethod"] = found.method
    if isinstance(found, Optimum):
        values |= {
            "Brief": json.dumps(asdict(found.brief)),
            "Seed": -1 if found.seed is None else int(found.seed) % 2**31,
            "History": found.history[np.isfinite(found.history)].tolist(),
            "Objective": found.objective,
            "Comparison": [*found.summary(), *found.warnings],
        }
    f.declare(obj, {name: SEARCH[name] for name in values})
    for name, value in values.items():
        setattr(obj, name, value)


def condition_found(found: Any) -> DesignCondition:
    """That in which a search's result was judged, so that its analyses show the same figures."""
    brief, kg = getattr(found, "brief", None), None
    if brief and brief.kg_to_deck != KG_TO_DECK:
        kg = brief.kg_to_deck * found.hull.deck_height
    draft, speed = (getattr(found, name, None) for name in ("draft", "design_speed"))
    return DesignCondition(draft, speed, kg, water=getattr(brief or found, "water", None))


def searched_method(obj: DocumentObject) -> str:
    return str(getattr(obj, "ResistanceMethod", "auto"))


def method_of(obj: DocumentObject) -> str:
    """The resistance method of the hull's first Resistance feature, or else of its search."""
    curves = [linked for linked in obj.InList if hasattr(linked, "MethodUsed")]
    first = min(curves, key=lambda curve: curve.ID, default=None)
    return str(first.Method) if first else searched_method(obj)


def searched_water(obj: DocumentObject) -> Water | None:
    """An optimum of format 1 has its water only in its brief."""
    return Water(**brief["water"]) if (brief := searched_brief(obj)) else None


def searched_brief(obj: DocumentObject) -> dict[str, Any]:
    """Empty unless the hull is an optimum."""
    is_optimum = hasattr(obj, "SchemaVersion") and hasattr(obj, "Brief")
    return dict(json.loads(obj.Brief)) if is_optimum else {}
