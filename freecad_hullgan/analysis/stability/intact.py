"""Intact stability at large angles, with the hull watertight up to and including its deck."""

from dataclasses import dataclass, field

import numpy as np
from scipy.interpolate import CubicSpline

from ...arguments import (
    Array,
    Numbers,
    finite,
    finite_values,
    positive,
    positive_values,
    read_only,
)
from ...errors import InputError
from ...geometry.hull import Hull, require_hull
from ...progress import ProgressCallback, long_job, report
from ..hydrostatics.buoyancy import Afloat, Buoyancy
from ..hydrostatics.table import DECK_IS_WET
from ..water import SEA_WATER, Water
from .criteria import Criterion, general_criteria

KG_TO_DECK = 0.65  # where G is taken to be, unless it is given
MINIMUM_GM_TO_BEAM = 0.02  # what a search asks for, unless it is told otherwise
NO_FREEBOARD = (
    "The hull floats at its top, as a wetted part alone does, and sinks as soon as it heels. "
    "Stability needs the sides up to the deck."
)
_NO_RESERVE = 1e-3  # of the volume
DEFAULT_HEELS = np.arange(0.0, 91.0, 5.0)
_CRITERIA_HEELS = np.arange(0.0, 91.0, 2.5)
_FINE_HEELS = np.linspace(0.0, 90.0, 901)


@dataclass(frozen=True, eq=False)
class Stability:
    """The GZ curve of one loading condition, and the criteria that it is held to.

    Attributes:
        displacement [kg]: The ship's mass.
        lcg [m]: Longitudinal centre of gravity, from the aftmost point.
        tcg [m]: Transverse centre of gravity, positive to port.
        kg [m]: Height of the centre of gravity above the baseline.
        draft [m]: Upright, at mid-length.
        gm [m]: Initial transverse metacentric height.
        heel [°]: The angles of the curve, positive to starboard.
        gz [m]: The righting lever at each heel, positive where it turns the ship to port.
        trim [°]: At each heel, positive by the stern.
        largest_gz [m]: On the side that the ship lists to.
        heel_at_largest_gz [°]: Toward that side.
        vanishing_angle [°]: None if GZ is still positive at 90°.
        flooding_angle [°]: As given, or None.
        criteria: Those of the IMO 2008 IS Code, Part A, 2.2.
        warnings: What the reader of these figures should know.
    """

    displacement: float
    lcg: float
    tcg: float
    kg: float
    draft: float
    gm: float
    heel: Array
    gz: Array
    trim: Array
    largest_gz: float
    heel_at_largest_gz: float
    vanishing_angle: float | None
    flooding_angle: float | None
    criteria: tuple[Criterion, ...] = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether every criterion is met."""
        return all(criterion.passed for criterion in self.criteria)


@dataclass(frozen=True, eq=False)
class CrossCurves:
    """The cross curves of stability.

    Attributes:
        displacement [kg]: One for each row of `kn`.
        heel [°]: One for each column of `kn`.
        kn [m]: The righting lever about the keel.
    """

    displacement: Array
    heel: Array
    kn: Array


class _Loading:
    def __init__(self, buoyancy: Buoyancy, displacement: float, water: Water) -> None:
        self.buoyancy, self.volume = buoyancy, displacement / water.density
        if abs(self.volume / buoyancy.enclosed_volume - 1) < _NO_RESERVE:
            raise InputError(NO_FREEBOARD)
        if self.volume > buoyancy.enclosed_volume:
            raise InputError(
                f"The hull sinks at {displacement:.6g} kg: wholly under water it displaces "
                f"{buoyancy.enclosed_volume * water.density:.6g} kg."
            )
        self.even_keel = buoyancy.at_volume(self.volume)

    def heeled(self, gravity: Array, heels: Array) -> dict[float, Afloat]:
        """The equilibrium at each heel, solved outward from upright for good first guesses."""
        by_heel = {0.0: self.buoyancy.floating(self.volume, gravity, 0.0, self.even_keel)}
        for side in (heels[heels > 0], heels[heels < 0]):
            afloat = by_heel[0.0]
            for heel in sorted(set(side), key=abs):
                afloat = self.buoyancy.floating(self.volume, gravity, np.radians(heel), afloat)
                by_heel[heel] = afloat
        return by_heel


def _righting_levers(by_heel: dict[float, Afloat], gravity: Array, heels: Array) -> Array:
    def lever(afloat: Afloat) -> float:
        _, tcg, _ = afloat.along_axes(gravity)
        return tcg - afloat.body.tcb

    return np.array([lever(by_heel[heel]) for heel in heels])


def checked_heels(heels: Numbers | None) -> Array:
    checked = DEFAULT_HEELS if heels is None else finite_values("heels", heels)
    if np.abs(checked).max() > 180:
        raise InputError(f"heels must lie within ±180°, not reach {np.abs(checked).max():g}°.")
    return checked


@long_job
def stability(
    hull: Hull,
    displacement: float,
    kg: float,
    lcg: float | None = None,
    tcg: float = 0.0,
    heels: Numbers | None = None,
    flooding_angle: float | None = None,
    water: Water = SEA_WATER,
) -> Stability:
    """The GZ curve with free trim, and the IMO intact criteria.

    The criteria are for the side that `tcg` lists the ship to, and do not depend on `heels`.

    Args:
        displacement [kg]: The ship's mass.
        kg [m]: Height of the centre of gravity above the baseline.
        lcg [m]: From the aftmost point. Left out, the hull floats on an even keel.
        tcg [m]: Positive to port.
        heels [°]: Positive to starboard. Left out, 0° to 90° in steps of 5°.
        flooding_angle [°]: Where the curve ends for the criteria.
    """
    displacement, kg = positive("displacement", displacement), finite("kg", kg)
    tcg, heels = finite("tcg", tcg), checked_heels(heels)
    if flooding_angle is not None:
        flooding_angle = positive("flooding_angle", flooding_angle)
    loading = _Loading(Buoyancy(*require_hull(hull).mesh()), displacement, water)
    lcg = loading.even_keel.body.lcb if lcg is None else finite("lcg", lcg)
    gravity = np.array([lcg, tcg, kg])
    by_heel = loading.heeled(gravity, np.concatenate([heels, _CRITERIA_HEELS]))

    upright = by_heel[0.0]
    _, _, height_of_g = upright.along_axes(gravity)
    gm, draft = upright.body.transverse_km - height_of_g, upright.draft_at(hull.length / 2)

    # The hull is symmetric, so a list to port is judged as its mirror image.
    to_starboard = np.array([lcg, -abs(tcg), kg])
    listing = loading.heeled(to_starboard, _CRITERIA_HEELS) if tcg > 0 else by_heel
    curve = CubicSpline(_CRITERIA_HEELS, _righting_levers(listing, to_starboard, _CRITERIA_HEELS))
    fine_levers = curve(_FINE_HEELS)
    peak = int(fine_levers.argmax())
    capsized = _FINE_HEELS[peak + 1 :][fine_levers[peak + 1 :] < 0]
    return Stability(
        displacement=displacement,
        lcg=lcg,
        tcg=tcg,
        kg=kg,
        draft=draft,
        gm=gm,
        heel=read_only(heels),
        gz=read_only(_righting_levers(by_heel, gravity, heels)),
        trim=read_only(np.degrees([by_heel[heel].trim for heel in heels])),
        largest_gz=float(fine_levers[peak]),
        heel_at_largest_gz=float(_FINE_HEELS[peak]),
        vanishing_angle=float(capsized[0]) if len(capsized) else None,
        flooding_angle=flooding_angle,
        criteria=general_criteria(curve, gm, flooding_angle or 90.0),
        warnings=_warnings(hull, draft, gm),
    )


def _warnings(hull: Hull, draft: float, gm: float) -> tuple[str, ...]:
    warnings = []
    if gm < 0:
        warnings.append("GM is negative: the ship will not float upright.")
    if draft > hull.deck_height:
        warnings.append(DECK_IS_WET)
    return tuple(warnings)


@long_job
def cross_curves(
    hull: Hull,
    displacements: Numbers,
    heels: Numbers | None = None,
    water: Water = SEA_WATER,
    progress: ProgressCallback | None = None,
) -> CrossCurves:
    """KN with free trim, from an even keel. GZ is KN - KG sin(heel).

    Args:
        displacements [kg]: One for each curve.
        heels [°]: Positive to starboard. Left out, 0° to 90° in steps of 5°.
    """
    displacements, heels = positive_values("displacements", displacements), checked_heels(heels)
    buoyancy = Buoyancy(*require_hull(hull).mesh())
    rows = []
    for displacement in displacements:
        loading = _Loading(buoyancy, displacement, water)
        keel = np.array([loading.even_keel.body.lcb, 0.0, 0.0])
        rows.append(_righting_levers(loading.heeled(keel, heels), keel, heels))
        report(progress, "Cross curves", len(rows), len(displacements))
    return CrossCurves(read_only(displacements), read_only(heels), read_only(rows))
