"""How a ship floats with her weights and her tanks, and whether she meets the IMO's criteria."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from ...arguments import Array, Numbers, listed, optional, positive, positive_values, read_only
from ...errors import InputError
from ...geometry.hull import Hull, require_hull
from ...progress import ProgressCallback, long_job, report
from ..hydrostatics.buoyancy import Buoyancy
from ..hydrostatics.perpendiculars import perpendiculars
from ..hydrostatics.table import hydrostatics
from ..stability.criteria import Criterion, general_criteria
from ..stability.intact import checked_heels
from ..stability.weather import Exposure, outside_its_data, weather
from ..water import SEA_WATER, Water
from .exposure import Outside
from .heeling import Curve, Ship
from .liquids import Liquids
from .loads import Solid, Tank, Weight, checked_point
from .result import Load, Loading, tonnes_text

Openings = Mapping[str, Numbers] | Iterable[Numbers]
_Item = TypeVar("_Item")
_UPRIGHT, _CAPSIZED = 0.05, 60.0  # degrees
_KG_STEPS = 40


def all_of(kind: type[_Item], name: str, argument: Iterable[_Item] | _Item) -> list[_Item]:
    items = list(argument) if isinstance(argument, Iterable) else [argument]
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{name} must each be a {kind.__name__}, not a {type(item).__name__}.")
    return items


def named_points(openings: Openings) -> tuple[list[str], Array]:
    if not isinstance(openings, Iterable):
        raise InputError(f"openings must be points, or names with points, not {openings!r}.")
    named = (
        openings.items()
        if isinstance(openings, Mapping)
        else [(f"Opening {k}", point) for k, point in enumerate(openings, start=1)]
    )
    points = [checked_point(str(name), point) for name, point in named]
    return [str(name) for name, _ in named], np.reshape(points, (-1, 3))


def _afloat(hull: Buoyancy, water: Water, mass: float, moment: Array, liquids: Liquids) -> Ship:
    if mass >= (most := hull.enclosed_volume * water.density) * (1 - 1e-6):
        raise InputError(
            f"The ship sinks: she weighs {tonnes_text(mass)}, and wholly under water she displaces "
            f"{tonnes_text(most)}."
        )
    ship = Ship(hull, water.density, mass, moment, liquids)
    try:
        ship.at(0.0)
    except InputError:
        lcg = (moment + liquids.masses @ liquids.centres(0.0, 0.0))[0] / mass
        is_aft = lcg < hull.at_volume(mass / water.density).body.lcb
        raise InputError(
            f"The ship sinks by the {'stern' if is_aft else 'head'}: no trim brings her buoyancy "
            "under her weight. Move weights toward the middle, or lighten her."
        ) from None
    return ship


def _loads(hull: Hull, weights: list[Weight], tanks: list[Tank], liquids: Liquids) -> list[Load]:
    loads = [Load(w.name or f"Weight {k}", w.mass, w.centre) for k, w in enumerate(weights, 1)]
    level = liquids.free_surface_moments(0.0), liquids.centres(0.0, 0.0)
    for k, (tank, moment, centre) in enumerate(zip(tanks, *level, strict=True), start=1):
        name = tank.name or f"Tank {k}"
        loads.append(Load(name, tank.mass, checked_point(name, centre), tank.fill, float(moment)))
    for load in loads:
        if np.abs(np.subtract(load.centre, [hull.length / 2, 0, 0])).max() > 2 * hull.length:
            raise InputError(
                f"{load.name} lies at {load.centre}, far from a hull of {hull.length:.4g} m. "
                "Positions are in metres, from the stern and the baseline."
            )
    if not sum(load.mass for load in loads) > 0:
        raise InputError("The ship weighs nothing. Give her own weight, at least.")
    return loads


@long_job
def loading(
    hull: Hull,
    weights: Iterable[Weight] = (),
    tanks: Iterable[Tank] = (),
    *,
    openings: Openings = (),
    windage: Iterable[Solid] = (),
    bilge_keel_area: float = 0.0,
    sharp_bilges: bool = False,
    heels: Numbers | None = None,
    water: Water = SEA_WATER,
    lpp: float | None = None,
    name: str = "",
) -> Loading:
    """Drafts, trim, list and stability of a ship as she is loaded. If she sinks, that is an error.

    Args:
        weights: All that is fixed, the empty ship too.
        tanks: Their liquids shift as she heels and trims.
        openings [m]: Points in the hull frame that flood her, or a name for each with its point.
            Each counts on both sides.
        windage [m]: Solids that add to the hull's windage area, in any form that a tank takes.
        bilge_keel_area [m²]: Of all bilge keels and a bar keel, for the weather criterion's roll.
        sharp_bilges: Whether her bilges are sharp, also for the weather criterion's roll.
        heels [°]: Of the curve, positive to starboard. Left out, 0° to 90° towards her list.
        lpp [m]: The length between perpendiculars; by default it is estimated.
        name: The loading condition's name.
    """
    weights, tanks = all_of(Weight, "weights", weights), all_of(Tank, "tanks", tanks)
    outside = Outside.of(require_hull(hull), windage, bilge_keel_area, sharp_bilges)
    (opening_names, points), liquids = named_points(openings), Liquids(tanks)
    loads = _loads(hull, weights, tanks, liquids)
    mass = sum(load.mass for load in loads)
    lcg, tcg, kg = listed(
        np.sum([np.multiply(load.mass / mass, load.centre) for load in loads], axis=0)
    )
    fixed = sum((np.multiply(weight.mass, weight.centre) for weight in weights), np.zeros(3))
    ship = _afloat(Buoyancy(*hull.mesh()), water, mass, fixed, liquids)

    upright = ship.at(0.0)
    gm_solid = upright.afloat.body.transverse_km - upright.afloat.along_axes(upright.gravity)[2]
    gm = gm_solid - float(liquids.free_surface_moments(upright.afloat.trim).sum()) / mass
    is_balanced = abs(upright.lever) < 1e-7 * hull.beam
    side = -1 if upright.lever > 0 and not is_balanced else 1
    curve = ship.curve(side)
    gz = curve.gz()
    heel = 0.0 if is_balanced and gm >= 0 else _rest(ship, curve, gz)
    at_rest = ship.at(side * heel if heel else 0.0)
    state = "lolls" if gm < 0 else "lists" if heel and heel > _UPRIGHT else "upright"

    flooding = curve.immersion(points)
    end = min(flooding[0] if flooding else 90.0, float(curve.heels[-1]))
    exposure = outside.exposure(upright, curve, mass, end)
    in_wind = weather(exposure, gz, kg, gm)
    fine = np.linspace(0.0, curve.heels[-1], 901)
    peak = int(np.argmax(levers := gz(fine)))
    capsized = fine[peak + 1 :][levers[peak + 1 :] < 0]
    degrees = np.arange(curve.heels[0], curve.heels[-1] + 0.5)
    asked = side * checked_heels(None) + 0.0 if heels is None else checked_heels(heels)
    marks = _perpendiculars(hull, exposure.draft, optional(positive, "lpp", lpp))
    opening = opening_names[flooding[1]] if flooding else ""
    warnings = [
        *_warnings(curve, heel, gm, exposure, opening),
        *outside_its_data(exposure, in_wind, kg),
    ]
    return Loading(
        name=str(name),
        loads=tuple(loads),
        displacement=mass,
        lcg=lcg,
        tcg=tcg,
        kg=kg,
        state="capsizes" if heel is None else state,
        draft=at_rest.afloat.draft_at(hull.length / 2),
        draft_aft=at_rest.afloat.draft_at(marks[0]),
        draft_forward=at_rest.afloat.draft_at(marks[1]),
        trim=float(np.degrees(at_rest.afloat.trim)),
        heel=180.0 if heel is None else side * heel + 0.0,
        gm_solid=gm_solid,
        gm=gm,
        heels=read_only(asked),
        gz=read_only([_lever(ship, angle) for angle in listed(asked)]),
        side=side,
        curve=read_only(np.column_stack([degrees, gz(degrees)])),
        largest_gz=float(levers[peak]),
        heel_at_largest_gz=float(fine[peak]),
        vanishing_angle=float(capsized[0]) if len(capsized) else None,
        flooding_angle=flooding[0] if flooding else None,
        flooding_opening=opening,
        weather=in_wind,
        criteria=(*general_criteria(gz, gm, end), *in_wind.criteria),
        warnings=tuple(warnings),
    )


def _lever(ship: Ship, heel: float) -> float:
    try:
        return ship.at(heel).lever
    except InputError:
        return np.nan


def _rest(ship: Ship, curve: Curve, gz: CubicSpline) -> float | None:
    """The least heel at which she comes to rest; None if she does not."""
    heels = curve.heels[curve.heels > 0]
    fine = np.linspace(1e-3, heels[-1], 1801)
    righting = np.flatnonzero(gz(fine) > 0)
    if not len(righting) or fine[righting[0]] > _CAPSIZED:
        return None

    def lever(heel: float) -> float:
        return curve.side * ship.at(curve.side * heel).lever

    near = float(fine[righting[0]])
    low, high = max(near - 0.5, 0.0 if lever(0.0) < -1e-9 else 1e-3), near + 0.5
    return float(brentq(lever, low, high, xtol=1e-5)) if lever(low) < 0 < lever(high) else near


def _perpendiculars(hull: Hull, draft: float, lpp: float | None) -> tuple[float, float]:
    """The perpendiculars at the design draft. They do not move with the load."""
    return perpendiculars(
        hull, hydrostatics(hull, hull.design_draft or min(draft, hull.deck_height)), lpp
    )


def _warnings(
    curve: Curve, heel: float | None, gm: float, ship: Exposure, opening: str
) -> Iterator[str]:
    if heel is None:
        yield f"The ship capsizes: she finds no rest within {_CAPSIZED:g}° of upright."
        return
    if gm < 0:
        yield (
            f"The ship lolls: GM is {gm:.3g} m, so she cannot stay upright, and falls to "
            f"{heel:.1f}°. Lower her weights, or press up her slack tanks."
        )
    if opening and ship.flooding_angle <= heel:
        yield f"The ship floods, and will sink: {opening} is under water as she lies."
    if ship.deck_edge_angle <= heel:
        yield "The edge of her deck is under water as she lies."
    if curve.heels[-1] < 90:
        yield f"Beyond {curve.heels[-1]:g}° she goes down by an end, so the curve ends."


@dataclass(frozen=True, eq=False)
class LimitingKG:
    """The highest centre of gravity with which a ship meets every criterion, on an even keel.

    Attributes:
        displacement [kg]: One for each value of `kg`.
        kg [m]: With the free surfaces' effect: compare KG plus solid GM less fluid GM. NaN where
            no KG will do.
        governing: For each, the criterion that fails first.
    """

    displacement: Array
    kg: Array
    governing: tuple[str, ...]


@long_job
def limiting_kg(
    hull: Hull,
    displacements: Numbers,
    *,
    openings: Openings = (),
    windage: Iterable[Solid] = (),
    bilge_keel_area: float = 0.0,
    sharp_bilges: bool = False,
    water: Water = SEA_WATER,
    progress: ProgressCallback | None = None,
) -> LimitingKG:
    """The limiting KG against displacement, by the IMO 2008 IS Code, Part A, 2.2 and 2.3.

    Args:
        displacements [kg]: One or several.
        openings [m]: As in `loading`.
        windage [m]: As in `loading`.
        bilge_keel_area [m²]: As in `loading`.
        sharp_bilges: As in `loading`.
    """
    masses, points = positive_values("displacements", displacements), named_points(openings)[1]
    outside = Outside.of(require_hull(hull), windage, bilge_keel_area, sharp_bilges)
    buoyancy, results = Buoyancy(*hull.mesh()), []
    for mass in listed(masses):
        level = buoyancy.at_volume(min(mass / water.density, buoyancy.enclosed_volume)).body
        gravity = np.array([level.lcb, 0.0, level.kb])
        ship = _afloat(buoyancy, water, mass, mass * gravity, Liquids([]))
        curve = ship.curve(1)
        end = min((curve.immersion(points) or (90.0,))[0], float(curve.heels[-1]))
        exposure = outside.exposure(ship.at(0.0), curve, mass, end)
        results.append(_highest_kg(curve, exposure, level.kb, level.transverse_km))
        report(progress, "Limiting KG", len(results), len(masses))
    limits, governing = zip(*results, strict=True)
    return LimitingKG(read_only(masses), read_only(limits), governing)


def _highest_kg(curve: Curve, exposure: Exposure, own_kg: float, km: float) -> tuple[float, str]:
    def failed(kg: float) -> Criterion | None:
        gz = curve.gz(kg - own_kg)
        general = general_criteria(gz, km - kg, exposure.flooding_angle)
        criteria = (*general, *weather(exposure, gz, kg, km - kg).criteria)
        return next((criterion for criterion in criteria if not criterion.passed), None)

    # From the top down, since a very stiff ship can fail in the weather too.
    high, cause = km, failed(km)
    for low in np.linspace(km, 0.0, _KG_STEPS + 1)[1:]:
        if not (failure := failed(low)):
            break
        high, cause = low, failure
    else:
        return np.nan, cause.description if cause else ""
    for _ in range(12):
        if failure := failed(middle := (low + high) / 2):
            high, cause = middle, failure
        else:
            low = middle
    return float(low), cause.description if cause else ""
