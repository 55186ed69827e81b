"""What adds to the bare hull's resistance: appendages, and still air."""

from collections.abc import Mapping

from ...arguments import Array, one_of, positive
from ...errors import InputError
from ..towing.base import Towing
from ..towing.friction import friction_coefficient

# Holtrop and Mennen's 1 + k2, at the middle of each range.
APPENDAGES = {
    "rudder behind skeg": 1.75,
    "rudder behind stern": 1.4,
    "twin-screw rudders": 2.8,
    "shaft brackets": 3.0,
    "skeg": 1.75,
    "strut bossings": 3.0,
    "hull bossings": 2.0,
    "shafts": 3.0,
    "stabiliser fins": 2.8,
    "dome": 2.7,
    "bilge keels": 1.4,
}
_AIR_DENSITY, _AIR_DRAG = 1.225, 0.8  # the ITTC's coefficient, on the frontal area


def equivalent_area(appendages: Mapping[str, float] | None) -> float:
    """The sum of each appendage's wetted area times its 1 + k2."""
    if appendages is not None and not isinstance(appendages, Mapping):
        raise InputError('appendages must give an area for each kind, as {"bilge keels": 60}.')
    return sum(
        APPENDAGES[one_of("An appendage", kind, APPENDAGES)] * positive(kind, area)
        for kind, area in (appendages or {}).items()
    )


def appendage_resistance(towing: Towing, speeds: Array, area: float) -> Array:
    friction = friction_coefficient(towing.reynolds(speeds))
    return 0.5 * towing.water.density * speeds**2 * area * friction


def air_resistance(speeds: Array, frontal_area: float) -> Array:
    return 0.5 * _AIR_DENSITY * _AIR_DRAG * frontal_area * speeds**2
