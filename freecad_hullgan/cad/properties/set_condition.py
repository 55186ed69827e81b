"""Setting a hull's design condition from a script."""

from dataclasses import replace
from typing import Any

from ...analysis.condition import DesignCondition
from ...analysis.water import Water
from ...arguments import positive
from ...errors import InputError
from ...geometry.mesh.orientation import Direction
from .. import MM, feature as f
from ..analysis_feature import is_hull_feature, require_object
from ..files.reading import read_hull
from ..protocols import DocumentObject
from .design_condition import store_condition

_GROUP = "Read as a hull"
_READING = {
    "HullLength": f.Property(f.LENGTH, _GROUP, "True length overall; 0 is as drawn"),
    "HullBow": f.Property(f.TEXT, _GROUP, "Where the bow points, such as -x; empty is automatic"),
    "HullUp": f.Property(f.TEXT, _GROUP, "Which way is up; empty is automatic"),
}


def set_condition(
    hull: DocumentObject,
    draft: float | None = None,
    speed: float | None = None,
    kg: float | None = None,
    lcg: float | None = None,
    water: Water | None = None,
    lpp: float | None = None,
    *,
    length: float | None = None,
    bow: str | None = None,
    up: str | None = None,
) -> None:
    """Set the design condition of a hull feature, or of a Part or Mesh object.

    Its analyses follow at the next recompute. What is left out stays as it is, and 0 takes a value
    back to its default.

    Args:
        draft [m]: On an even keel.
        speed [m/s]: The service speed.
        kg [m]: Above the baseline.
        lcg [m]: From the stern.
        lpp [m]: Aft from where the stem meets the water.
        length [m]: The true length overall of a Part or Mesh object, if it is drawn at another.
        bow: Where its bow points, such as "-x"; "" finds it automatically.
        up: Which way is up in it; "" finds it automatically.
    """
    reading_options = {
        "HullLength": length and positive("length", length) * MM,
        "HullBow": bow and str(Direction.parse("bow", bow)),
        "HullUp": up and str(Direction.parse("up", up)),
    }
    reading = {name: value for name, value in reading_options.items() if value is not None}
    if is_hull_feature(require_object(hull)):
        f.require_readable(hull)
        if reading:
            raise InputError("bow, up and length are for Part and Mesh objects, not hull features.")
    condition = DesignCondition(draft, speed, kg, lcg, water, lpp)
    cleared = {name: None for name, value in vars(condition).items() if value == 0}
    if reading:
        f.declare(hull, _READING)
    before = {name: getattr(hull, name) for name in reading}
    try:
        _write(hull, reading)
        replace(condition, **cleared).require_possible(read_hull(hull))
    except BaseException:
        _write(hull, before)
        raise
    store_condition(hull, condition)
    hull.touch()


def _write(hull: DocumentObject, values: dict[str, Any]) -> None:
    for name, value in values.items():
        setattr(hull, name, value)
