"""The resistance methods behind one signature: each splits the resistance into the same parts."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from ...arguments import Array
from ...constants import GRAVITY
from ...progress import ProgressCallback
from ..flow import result as flow
from ..flow.runs import runs
from ..towing.base import Towing
from ..towing.friction import friction_coefficient
from . import delft, holtrop, michell, savitsky
from .form_factor import form_factor, fullness
from .ranges import Ranges, outside

PARTS = ("wave", "friction", "form", "transom", "allowance")
_PLANING_TRANSOM = 0.4  # of the largest section
_MODEL_AND_SHIP = (10.0, 20.0)  # m: a towing tank's model gets no allowance, and a ship all of it


@dataclass(frozen=True)
class Settings:
    """None leaves a figure to be estimated from the hull."""

    form_factor: float | None = None
    allowance: float | None = None
    free: bool = True
    refinement: float = 1.0
    progress: ProgressCallback | None = None
    automatic: bool = False  # lets Holtrop's method be amended for full ships


@dataclass(frozen=True, eq=False)
class Forces:
    """Those of PARTS that a method has, in newtons at each speed."""

    parts: dict[str, Array]
    warnings: list[str] = field(default_factory=list)


def _allowance(towing: Towing, settings: Settings, for_a_ship: float) -> float:
    if settings.allowance is not None:
        return settings.allowance
    return for_a_ship * float(np.interp(towing.length, _MODEL_AND_SHIP, (0.0, 1.0)))


def _viscous(towing: Towing, speeds: Array, settings: Settings) -> dict[str, Array]:
    p, dynamic = towing.particulars, towing.dynamic_force(speeds)
    friction = friction_coefficient(towing.reynolds(speeds)) * dynamic
    allowance = _allowance(towing, settings, holtrop.correlation_allowance(p))
    return {
        "friction": friction,
        "form": friction * ((settings.form_factor or form_factor(p)) - 1),
        "allowance": dynamic * allowance,
    }


def _outside(title: str, ranges: Ranges) -> list[str]:
    found = outside(ranges)
    return [f"Outside the range of {title}: {'; '.join(found)}."] if found else []


def _speed_range(towing: Towing, speeds: Array, ends: tuple[float, float]) -> Ranges:
    froude = towing.froude(speeds)
    return {"the lowest Fn": (froude.min(), *ends), "the highest Fn": (froude.max(), *ends)}


def _michell(towing: Towing, speeds: Array, settings: Settings) -> Forces:
    sheet, density = towing.source_sheet, towing.water.density
    wave = np.array([michell.wave_resistance(sheet, speed, density) for speed in speeds])
    p, froude, warnings = towing.particulars, towing.froude(speeds), []
    if p.block > michell.FULLEST_BLOCK or p.length / p.beam < michell.LEAST_LENGTH_TO_BEAM:
        warnings.append(
            f"The hull is too full for thin-ship theory (Cb {p.block:.2f}, L/B "
            f"{p.length / p.beam:.1f}; the theory suits Cb up to {michell.FULLEST_BLOCK:g} and "
            f"L/B from {michell.LEAST_LENGTH_TO_BEAM:g}). Michell's wave resistance may be several "
            "times too high: do not use it to size engines."
        )
    slowest, fastest = michell.FROUDE_RANGE
    if froude.min() < slowest - 1e-9:
        warnings.append(
            f"Below a Froude number of {slowest:g} Michell's wave resistance is far too high."
        )
    if froude.max() > fastest + 1e-9:
        warnings.append(
            f"Above a Froude number of {fastest:g} lift and trim matter, and are left out."
        )
    parts = {"wave": wave, "transom": towing.transom_resistance(speeds)}
    return Forces(parts | _viscous(towing, speeds, settings), warnings)


def _panel(towing: Towing, speeds: Array, settings: Settings) -> Forces:
    slowest = flow.FROUDE_RANGE[0] * np.sqrt(GRAVITY * towing.length)
    solved_at = np.maximum(speeds, slowest)
    found = runs(towing, solved_at, settings.free, settings.refinement, settings.progress)
    warnings = [warning for run in found for warning in run.flow.warnings]
    if speeds.min() < slowest * (1 - 1e-9):
        warnings.append(
            "Below a Froude number of 0.15 the waves are too short for the panels, so Cw is "
            "carried down from there as Fn⁴."
        )
    parts = _viscous(towing, speeds, settings)
    parts["wave"] = (speeds / solved_at) ** 6 * [run.flow.wave_resistance for run in found]
    parts["transom"] = (speeds / solved_at) ** 2 * [run.flow.transom_resistance for run in found]
    if settings.form_factor is None:
        parts["form"] = parts["friction"] * [run.viscous_factor - 1 for run in found]
    return Forces(parts, warnings)


def _holtrop(towing: Towing, speeds: Array, settings: Settings) -> Forces:
    p, density = towing.particulars, towing.water.density
    bulb = holtrop.bulb_resistance(p, speeds, density)
    if settings.automatic:
        bulb *= 1 - fullness(p)  # a full ship's deep, round bow is no bulb near the surface
    else:
        settings = replace(settings, form_factor=settings.form_factor or holtrop.form_factor(p))
    parts = {
        "wave": holtrop.wave_resistance(p, speeds, density) + bulb,
        "transom": holtrop.transom_resistance(p, speeds, density),
    }
    ranges = {**holtrop.ranges(p), **_speed_range(towing, speeds, holtrop.FROUDE_RANGE)}
    return Forces(parts | _viscous(towing, speeds, settings), _outside(TITLES["holtrop"], ranges))


def _delft(towing: Towing, speeds: Array, settings: Settings) -> Forces:
    p, dynamic = towing.particulars, towing.dynamic_force(speeds)
    parts = {
        "wave": delft.residuary_resistance(p, speeds, towing.water.density),
        "friction": dynamic * friction_coefficient(delft.FRICTION_LENGTH * towing.reynolds(speeds)),
        "allowance": dynamic * _allowance(towing, settings, 0.0),
    }
    ranges = {**delft.ranges(p), **_speed_range(towing, speeds, delft.FROUDE_RANGE)}
    return Forces(parts, _outside(TITLES["delft"], ranges))


def _savitsky(towing: Towing, speeds: Array, settings: Settings) -> Forces:
    p = towing.particulars
    hull = savitsky.PlaningHull.of(towing.triangles, p)
    allowance = _allowance(towing, settings, savitsky.ROUGHNESS_ALLOWANCE)
    planes = [savitsky.planing(hull, speed, towing.water, allowance) for speed in speeds]
    warnings = [
        f"{warning[:-1]}, at {speeds[k]:.3g} m/s."
        for k in sorted({int(speeds.argmin()), int(speeds.argmax())})
        for warning in _outside(TITLES["savitsky"], planes[k].ranges(hull))
    ]
    if not has_planing_stern(towing):
        warnings.append("Savitsky's method is for hulls with a broad, immersed transom.")
    parts = {
        "wave": np.array([run.pressure_drag for run in planes]),
        "friction": np.array([run.friction for run in planes]),
        "allowance": np.array([run.allowance for run in planes]),
    }
    return Forces(parts, warnings)


def has_planing_stern(towing: Towing) -> bool:
    return (
        towing.particulars.transom_area > _PLANING_TRANSOM * towing.particulars.largest_section_area
    )


TITLES = {
    "michell": "Michell's integral",
    "panel": "the panel solver",
    "holtrop": "Holtrop-Mennen",
    "delft": "the Delft series",
    "savitsky": "Savitsky's method",
}
FORCES: dict[str, Callable[[Towing, Array, Settings], Forces]] = {
    "michell": _michell,
    "panel": _panel,
    "holtrop": _holtrop,
    "delft": _delft,
    "savitsky": _savitsky,
}
