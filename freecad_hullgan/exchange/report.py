"""A design's report: one HTML file that needs no other."""

from collections.abc import Iterable
from dataclasses import replace
from html import escape
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..analysis.condition import DesignCondition, HullObject
from ..analysis.hydrostatics.perpendiculars import perpendiculars
from ..analysis.hydrostatics.table import Hydrostatics, hydrostatic_table, hydrostatics
from ..analysis.loading.equilibrium import LimitingKG
from ..analysis.loading.result import Loading
from ..analysis.propulsion.result import Power
from ..analysis.resistance.calm_water import resistance
from ..analysis.resistance.methods import TITLES
from ..analysis.stability.intact import KG_TO_DECK, NO_FREEBOARD, stability
from ..analysis.water import SEA_WATER, Water
from ..arguments import FilePath, as_names, positive
from ..constants import KNOT
from ..errors import InputError
from ..files import checked_path, replacing
from ..geometry.hull import Hull, hull_in, require_hull
from ..geometry.quality.validity import check
from ..progress import ProgressCallback, long_job, report
from ..search.optimisation.optimum import CURVE_SHARES, Optimum
from ..search.optimisation.verdict import objective_text
from . import pictures, plots
from .drawings.lines_plan import lines_plan, particulars
from .markup import STYLE, bullets, picture, table
from .ship_sections import ShipResults, has_results
from .tables import hydrostatic_sheet


def _shaded(figure: Figure, hull: Hull) -> None:
    for axes, bearing in zip(figure.subplots(1, 2), (55.0, 135.0), strict=True):
        pictures.draw_shaded(axes, hull, bearing)


def write_report(
    hull: Hull | Optimum | HullObject,
    path: FilePath,
    draft: float | None = None,
    name: str = "",
    speed: float | None = None,
    kg: float | None = None,
    water: Water | None = None,
    progress: ProgressCallback | None = None,
    *,
    method: str | None = None,
    verdict: Iterable[str] = (),
    lcg: float | None = None,
    lpp: float | None = None,
    include: Iterable[Power | Loading | LimitingKG | HullObject] | None = None,
) -> None:
    """One HTML file: particulars, lines, hydrostatics, resistance and stability, with warnings.

    For an optimum, it has the verdict too, and by default the search's condition and method.
    For a hull feature, it has by default that feature's design condition, and the method of its
    first Resistance.

    Args:
        draft [m]: On an even keel; by default the design draft.
        name: The ship's.
        speed [m/s]: The resistance curve runs a little beyond it; without it, to Fn 0.4.
        kg [m]: Above the baseline; by default 65% of the deck's height.
        method: As in `resistance`; by default "auto".
        verdict: Lines of text on how the hull was found.
        lcg [m]: From the stern; by default above the centre of buoyancy.
        lpp [m]: The length between perpendiculars; by default it is estimated.
        include: Results on power and loading, or their features, each for a section. By default,
            those features of a hull feature.
    """
    target = checked_path(path, (".html", ".htm"))
    condition = DesignCondition(draft, speed or None, kg, lcg, water, lpp)
    feature: Any = hull
    if hasattr(getattr(feature, "Proxy", None), "condition"):
        hull = feature.Proxy.hull(feature)
        condition = condition.over(feature.Proxy.condition(feature))
        name, method = name or feature.Label, method or feature.Proxy.resistance_method(feature)
        verdict = verdict or getattr(feature, "Comparison", ())
    if include is None:
        linked = sorted(set(getattr(feature, "InList", ())), key=lambda child: child.ID)
        include = [child for child in linked if has_results(child) and child.Hull is feature]
    ship = ShipResults.of(include if isinstance(include, Iterable) else [include])
    verdict_html = bullets(as_names(verdict))
    if isinstance(best := hull, Optimum):
        verdict_html += bullets([*best.summary(), *best.warnings])
        verdict_html += picture("The optimum over its parent", (10, 9), plots.verdict, best)
        search_kg, method = best.brief.kg_to_deck * best.hull.deck_height, method or best.method
        condition = condition.over(
            DesignCondition(best.draft, best.design_speed, search_kg, water=best.brief.water)
        )
    hull = require_hull(hull_in(hull) or hull)
    page = _page(
        hull, condition, str(name) or "Hull", method or "auto", verdict_html, ship, progress
    )
    with replacing(target) as stream:
        stream.write(page.encode(errors="replace"))


@long_job
def _page(
    hull: Hull,
    condition: DesignCondition,
    name: str,
    method: str,
    verdict_html: str,
    ship: ShipResults,
    progress: ProgressCallback | None,
) -> str:
    speed, kg, water = condition.speed, condition.kg, condition.water or SEA_WATER
    if (draft := hull.design_draft if condition.draft is None else condition.draft) is None:
        raise InputError("This hull has no design draft, so give a draft.")
    afloat = hydrostatics(hull, draft, water=water)
    report(progress, "Report", 0, 3)
    shares = CURVE_SHARES if method == "panel" else np.linspace(0.3, 1.2, 19)
    speeds: dict[str, Any] = (
        {"speed": shares * positive("speed", speed)} if speed else {"froude": shares / 3}
    )
    speeds |= {"lcg": condition.lcg, "kg": kg if kg and kg > 0 else None}
    towed = resistance(hull, draft, method=method, water=water, progress=progress, **speeds)
    at = int(np.abs(shares - 1).argmin())
    at_speed = (
        f"At {towed.speed[at] / KNOT:.1f} kn: {objective_text(towed.total[at])} ± "
        f"{towed.uncertainty[at] / towed.total[at]:.0%}, by {TITLES[towed.methods[at]]}."
    )
    assumed = (
        [] if kg is not None else [f"KG was taken to be {KG_TO_DECK:.0%} of the deck's height."]
    )
    kg = KG_TO_DECK * hull.deck_height if kg is None else kg
    unstable, on_stability = _stability(hull, afloat, kg, condition.lcg, water)
    warnings = [*check(hull).problems, *afloat.warnings, *towed.warnings, *unstable]
    warnings += ship.warnings()
    report(progress, "Report", 1, 3)

    sheet = hydrostatic_sheet(hull, water=water)
    curves = hydrostatic_table(hull, np.linspace(0.15, 1, 18) * hull.deck_height, water=water)
    columns = (
        towed.speed / KNOT,
        towed.froude,
        towed.total / 1e3,
        towed.uncertainty / 1e3,
        towed.effective_power / 1e3,
    )
    parts = [
        f"<h1>{escape(name)}</h1>",
        picture("The hull from bow and stern", (10, 2.6), _shaded, hull),
        bullets(warnings, "warnings"),
        f"<h2>Verdict, on the hull as it was found</h2>{verdict_html}" if verdict_html else "",
        "<h2>Particulars</h2>",
        table((), particulars(hull, afloat).items()),
        "<h2>Design condition</h2>",
        table((), _condition(hull, afloat, replace(condition, kg=kg, water=water)).items()),
        bullets([*hull.notes, *assumed]),
        "<h2>Lines</h2>",
        lines_plan(hull, draft, name, water=water, lpp=condition.lpp).svg(),
        "<h2>Hydrostatics</h2>",
        picture("Sectional areas", (10, 2.8), plots.sectional_area_curve, afloat),
        picture("Hydrostatic curves", (10, 7), plots.hydrostatic_curves, curves),
        table(sheet.headings, sheet.rows),
        "<h2>Resistance</h2>",
        bullets([at_speed, *towed.reasons] if speed else towed.reasons),
        picture("Resistance and power", (10, 6), plots.resistance_curves, towed),
        table(
            ("Knots", "Fn", "Total, kN", "±, kN", "Effective power, kW", "Method"),
            zip(*columns, towed.methods, strict=True),
        ),
        *ship.power_sections(),
        *on_stability,
        *ship.loading_sections(),
    ]
    report(progress, "Report", 3, 3)
    head = f'<meta charset="utf-8"><title>{escape(name)}</title><style>{STYLE}</style>'
    page = f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n' + "\n".join(parts)
    return f"{page}\n</body></html>\n"


def _stability(
    hull: Hull, afloat: Hydrostatics, kg: float, lcg: float | None, water: Water
) -> tuple[list[str], list[str]]:
    """The stability warnings, and the parts of the report's stability section."""
    if afloat.draft > 0.999 * hull.depth:
        return [NO_FREEBOARD], []
    heels = np.arange(0, 91, 2.5)
    loaded = stability(hull, afloat.displacement, kg, lcg, heels=heels, water=water)
    failed = [
        f"It fails an IMO criterion: {c.description}." for c in loaded.criteria if not c.passed
    ]
    rows = (
        (
            f"{c.clause} {c.description}",
            c.attained,
            c.required,
            c.unit,
            "Pass" if c.passed else "FAIL",
        )
        for c in loaded.criteria
    )
    return [*loaded.warnings, *failed], [
        f"<h2>Stability at KG {kg:.4g} m</h2>",
        picture("GZ curve", (10, 3.5), plots.gz_curve, loaded),
        table(("IMO 2008 IS Code, Part A", "Attained", "Required", "Unit", ""), rows),
    ]


def _condition(hull: Hull, afloat: Hydrostatics, condition: DesignCondition) -> dict[str, str]:
    aft, forward = perpendiculars(hull, afloat, condition.lpp)
    water = condition.water or SEA_WATER
    return {
        "Draft": f"{afloat.draft:.4g} m",
        "Speed": f"{condition.speed / KNOT:.3g} kn" if condition.speed else "Not set",
        "KG": f"{condition.kg:.4g} m",
        "LCG, from the stern": f"{condition.lcg or afloat.lcb:.5g} m",
        "Lpp" if condition.lpp else "Lpp, estimated": f"{forward - aft:.5g} m",
        "Perpendiculars, from the stern": f"{round(aft, 2) + 0:g} m and {round(forward, 2):g} m",
        "Water": f"{water.density:g} kg/m³, {1e6 * water.viscosity:.4g} mm²/s",
    }
