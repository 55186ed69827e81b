"""The power that a hull needs, its propeller, and the speed that an engine gives."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from scipy.optimize import brentq

from ...arguments import (
    Array,
    Numbers,
    finite,
    optional,
    positive,
    positive_values,
    read_only,
    whole,
)
from ...errors import InputError, SolverError
from ...geometry.hull import Hull
from ...progress import ProgressCallback, long_job
from ..arrangement import ABOVE_THE_BASE, Arrangement
from ..resistance.calm_water import Resistance, resistance
from ..resistance.ranges import outside
from ..towing.from_mesh import MeshTowing
from ..water import SEA_WATER, Water
from . import additions, factors
from .drive import USUAL_EFFICIENCY, ShaftLayout, duty_of, efficiency_of, regression_share
from .propeller import Duty, Propeller
from .result import Power, power_text
from .wageningen import AREA_RATIOS, BLADES, PITCH_RATIOS

TRANSMISSION_EFFICIENCY, FUEL_CONSUMPTION = 0.98, 190.0
SEA_MARGIN = 0.15  # the usual allowance for weather and fouling
_KG_A_DAY = 24e-6  # for each watt, at 1 g/kWh
_SPEED_STEP, _MOST_STEPS = 1.1, 20


@dataclass(frozen=True, eq=False)
class _Ship:
    """A ship in service: her bare hull with appendages, air resistance and sea margin."""

    room: Arrangement
    shafts: int
    appendage_area: float
    frontal_area: float
    sea_margin: float
    stern_shape: float
    efficiency: float
    propeller: Propeller | None = None

    def added(self, speeds: Array) -> tuple[Array, Array]:
        appendages = additions.appendage_resistance(self.room.towing, speeds, self.appendage_area)
        return appendages, additions.air_resistance(speeds, self.frontal_area)

    def duty(self, bare: Resistance, uncertainties: float = 0.0) -> Duty:
        hull = np.maximum(bare.total + uncertainties * bare.uncertainty, 0.1 * bare.total)
        total = (hull + np.sum(self.added(bare.speed), axis=0)) * (1 + self.sea_margin)
        viscous = bare.friction + bare.form + bare.allowance
        duty = duty_of(self.room.towing, self.shafts, bare.speed, total, viscous)
        return replace(duty, hull=replace(duty.hull, stern_shape=self.stern_shape))

    def share(self, speeds: Array) -> Array:
        return regression_share(self.room.towing, self.shafts, speeds)

    def delivered(self, bare: Resistance, uncertainties: float = 0.0) -> Array:
        duty, share = self.duty(bare, uncertainties), self.share(bare.speed)
        return (
            duty.resistance
            * duty.speed
            / efficiency_of(duty, self.propeller, share, self.efficiency)
        )


def _between(name: str, value: float, least: float, most: float) -> float:
    if not least <= finite(name, value) <= most:
        raise InputError(f"{name} must lie between {least:g} and {most:g}, not {value:g}.")
    return float(value)


@long_job
def power(
    hull: Hull,
    draft: float,
    speed: Numbers,
    propeller_diameter: float | None = None,
    sea_margin: float = SEA_MARGIN,
    *,
    design_speed: float | None = None,
    shafts: int = 1,
    blades: int = 4,
    rpm: float | None = None,
    pitch_ratio: float | None = None,
    blade_area_ratio: float | None = None,
    appendages: Mapping[str, float] | None = None,
    frontal_area: float = 0.0,
    stern_shape: float = 0.0,
    efficiency: float | None = None,
    transmission_efficiency: float = TRANSMISSION_EFFICIENCY,
    engine_power: float | None = None,
    fuel_consumption: float = FUEL_CONSUMPTION,
    method: str = "auto",
    water: Water = SEA_WATER,
    lcg: float | None = None,
    kg: float | None = None,
    progress: ProgressCallback | None = None,
) -> Power:
    """Effective, delivered and brake power, by Holtrop's factors and a Wageningen B propeller.

    Args:
        draft [m]: On an even keel.
        speed [m/s]: One or several.
        propeller_diameter [m]: By default the largest that the stern has room for; with `rpm`,
            the most efficient up to that.
        sea_margin [-]: The share that is added to the resistance for service. 0 gives calm water.
        design_speed [m/s]: The speed for which the propeller is chosen; by default the highest.
        shafts: 1 or 2.
        blades: Of each propeller.
        rpm [1/min]: The propeller's rate at the design speed; by default the most efficient.
        pitch_ratio [-]: In place of `rpm`: P/D, of a propeller that is given.
        blade_area_ratio [-]: AE/A0; by default by Keller's criterion.
        appendages [m²]: The wetted area of each kind, as {"bilge keels": 60}.
        frontal_area [m²]: Above the water, for still air. The bare hull's allowance already has
            the air of a ship with ordinary upper works.
        stern_shape [-]: Holtrop's: -10 for V sections, 0 for normal ones, 10 for U.
        efficiency [-]: Effective over delivered power, in place of a propeller's. Outside the
            regressions' ranges it is by default 0.55.
        transmission_efficiency [-]: Delivered over brake power.
        engine_power [W]: The brake power in service of all engines, for the speed that it gives.
        fuel_consumption [g/kWh]: Of the engines.
        method: As in `resistance`.
        lcg [m]: Of a planing hull, as in `resistance`.
        kg [m]: Likewise.
    """
    speeds = positive_values("speed", speed)
    design_speed = optional(positive, "design_speed", design_speed) or float(speeds.max())
    diameter = optional(positive, "propeller_diameter", propeller_diameter)
    rpm, engine_power = (
        optional(positive, "rpm", rpm),
        optional(positive, "engine_power", engine_power),
    )
    transmission = _between("transmission_efficiency", transmission_efficiency, 0.3, 1)
    fuel = _between("fuel_consumption", fuel_consumption, 0, 2000) * _KG_A_DAY
    for name, value, ends in (
        ("pitch_ratio", pitch_ratio, PITCH_RATIOS),
        ("blade_area_ratio", blade_area_ratio, AREA_RATIOS),
        ("efficiency", efficiency, (0.05, 1)),
    ):
        if value is not None:
            _between(name, value, *ends)
    if rpm and pitch_ratio:
        raise InputError("Give either rpm or pitch_ratio: each follows from the other.")
    room = Arrangement(MeshTowing.of(hull, draft, water), hull.deck_height)
    if diameter and not 0.02 * draft < diameter < 3 * draft + 0.1 * hull.beam:
        raise InputError(
            f"A propeller of {diameter:g} m cannot drive a hull that draws {draft:g} m."
        )
    stern, blades = ShaftLayout(whole("shafts", shafts, 1, 2)), whole("blades", blades, *BLADES)
    ship = _Ship(
        room,
        stern.shafts,
        additions.equivalent_area(appendages),
        _between("frontal_area", frontal_area, 0, hull.length**2),
        _between("sea_margin", sea_margin, 0, 2),
        _between("stern_shape", stern_shape, -25, 10),
        efficiency or USUAL_EFFICIENCY,
    )
    tow = partial(resistance, hull, draft, None, method=method, water=water, lcg=lcg, kg=kg)
    bare, at_design = tow(speeds, progress=progress), tow(design_speed)
    largest, need = stern.largest_diameter(room), ship.duty(at_design)
    if efficiency is None and ship.share(need.speed)[0] > 0:
        if rpm and not diameter:
            propeller = need.propeller_for(rpm, largest, blades, blade_area_ratio)
        elif chosen := need.propeller(
            diameter or largest, blades, rpm, pitch_ratio, blade_area_ratio
        ):
            propeller = chosen
        else:
            raise InputError(
                f"No pitch of the B series gives the thrust with {diameter:g} m at {rpm:g} rpm. "
                "Leave the diameter or the rate open."
            )
        ship = replace(ship, propeller=propeller)

    duty, delivered = ship.duty(bare), ship.delivered(bare)
    either_way = (ship.delivered(bare, 1) - ship.delivered(bare, -1)) / 2
    warnings = [*bare.warnings, *_warnings(ship, stern, design_speed, efficiency is not None)]
    reached = None
    if engine_power:
        wanted = engine_power * transmission
        reached = _speed_at(lambda v: float(ship.delivered(tow(v))[0]) - wanted, design_speed)
        if reached is None:
            warnings.append(f"No speed that the methods cover takes {power_text(engine_power)}.")
        else:
            warnings += tow(reached).warnings
    arrays = {
        "speed": speeds,
        **dict(zip(("appendages", "air"), ship.added(speeds), strict=True)),
        "margin": duty.resistance * ship.sea_margin / (1 + ship.sea_margin),
        "total": duty.resistance,
        "effective": duty.resistance * speeds,
        "delivered": delivered,
        "brake": delivered / transmission,
        "effective_uncertainty": bare.uncertainty * (1 + ship.sea_margin) * speeds,
        "delivered_uncertainty": either_way,
        "brake_uncertainty": either_way / transmission,
        "efficiency": duty.resistance * speeds / delivered,
        "fuel_per_day": fuel * delivered / transmission,
        **_of_the_propeller(duty, ship.propeller),
    }
    shown = ship.propeller.diameter if ship.propeller else diameter
    return Power(
        **{name: read_only(values) for name, values in arrays.items()},
        bare_hull=bare,
        design_speed=design_speed,
        propeller=ship.propeller,
        shafts=stern.shafts,
        propeller_centres=read_only(stern.centres(room, shown or largest)),
        propeller_room=stern.room(room),
        engine_power=engine_power,
        speed_reached=reached,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _of_the_propeller(duty: Duty, propeller: Propeller | None) -> dict[str, Array]:
    fields = {
        "wake_fraction": "wake",
        "thrust_deduction": "thrust_deduction",
        "rotative_efficiency": "rotative",
        "open_water_efficiency": "open_water",
        "thrust": "thrust",
        "rpm": "rpm",
    }
    running = propeller and duty.run(propeller)
    return {
        name: getattr(running, attribute, np.nan) + 0 * duty.speed
        for name, attribute in fields.items()
    }


def _speed_at(excess: Callable[[float], float], start: float) -> float | None:
    """The speed nearest to `start` at which the excess of power is zero."""
    try:
        step = 1 / _SPEED_STEP if (is_over := excess(start) > 0) else _SPEED_STEP
        for speed in start * step ** np.arange(1, _MOST_STEPS):
            if (excess(speed) > 0) != is_over:
                return float(brentq(excess, speed / step, speed, rtol=1e-5))
    except (SolverError, InputError):
        pass
    return None


def _warnings(ship: _Ship, stern: ShaftLayout, speed: float, is_stated: bool) -> Iterator[str]:
    towing, propeller, speeds = ship.room.towing, ship.propeller, np.array([speed])
    froude = {"Fn": (float(towing.froude(speeds)[0]), 0.0, factors.fastest(stern.shafts))}
    beyond, share = outside({**factors.ranges(towing.particulars), **froude}), ship.share(speeds)[0]
    if beyond and not is_stated:
        yield f"Outside the range of Holtrop's propulsion factors: {'; '.join(beyond)}."
        if share < 0.995:
            used = f"an assumed {ship.efficiency:g}"
            if share > 0.005:
                used = f"a blend: {share:.0%} Holtrop's and {1 - share:.0%} {used}"
            yield f"The propulsive efficiency is {used}. State your own if you know it."
    if propeller is None:
        return
    if propeller.diameter > 1.01 * stern.room(ship.room):
        yield (
            f"A propeller of {propeller.diameter:.3g} m does not fit: above the baseline, the "
            f"stern has room for {stern.room(ship.room):.3g} m."
        )
    if (1 + ABOVE_THE_BASE) * propeller.diameter > towing.draft:
        yield "The propeller's tips are out of the water, which is not allowed for."
    if propeller.keller_area_ratio > 1.005 * propeller.blade_area_ratio:
        yield (
            f"The propeller may cavitate: Keller's criterion asks for a blade area ratio of "
            f"{propeller.keller_area_ratio:.2f}, and it has {propeller.blade_area_ratio:.2f}."
        )
