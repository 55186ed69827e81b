"""Write the figures for encodings, solids, hollow models and the ship modeller.

python benchmarks/surfaces.py [PART...]
"""

import time
from unittest.mock import patch

import numpy as np
import shapes
from pages import publish, run, table

import freecad_hullgan as hg
from freecad_hullgan.cad.shapes.solid import solid_of
from freecad_hullgan.spaces.ship import space as ship_module


def timed(step, *arguments, **options):
    start = time.perf_counter()
    return step(*arguments, **options), time.perf_counter() - start


def imports():
    rows = []
    for name in shapes.available(shapes.TITLES):
        hull = shapes.reference_hull(name)
        apart = hg.deviation(hg.encode(hull), hull).largest
        solid, seconds = timed(solid_of, hull)
        kind = next(each for each in ("own faces", "loft", "faceted") if each in solid.note)
        cells = [f"{100 * apart / hull.length:.2f}"]
        rows.append([shapes.TITLES[name], *cells, kind, len(solid.shape.Faces), f"{seconds:.0f}"])
    headings = ["Hull", "The loft, %", "Its solid", "Faces", "Seconds"]
    publish("imports", table(headings, rows))


def hollow():
    spaces = {
        "Ship modeller": hg.ship_space(),
        "Yacht modeller": hg.yacht_space(),
        "Wigley modeller": hg.wigley_space(),
        "Generator": hg.load_generator(),
    }
    rows = []
    for title, space in spaces.items():
        presets = [space.hull(preset, 1.0) for preset in space.presets.values()]
        groups = [
            list(map(_hollowing_time, each)) for each in (presets, space.sample(100, 150, 1.0))
        ]
        counts = [f"{np.isfinite(each).sum()} of {len(each)}" for each in groups]
        seconds = np.concatenate(groups)
        rows.append([title, *counts, f"{np.nanmedian(seconds):.1f}", f"{np.nanmax(seconds):.1f}"])
        print(rows[-1], np.flatnonzero(~(seconds < 5)), flush=True)
    headings = ["Space", "Presets", "Random hulls", "Median, s", "Longest, s"]
    publish("hollow", table(headings, rows))


def _hollowing_time(hull):
    try:
        return timed(hg.to_shape, hull, wall=0.002)[1]
    except hg.GeometryError as error:
        print(error)
        return np.nan


def validity(count=5000):
    space = hg.ship_space()
    values = np.random.default_rng(15).uniform(*space.bounds, (8 * count, len(space.parameters)))
    values = values[space.feasible(values)][:count]
    with patch.object(ship_module, "unfolded", lambda hull: hull):
        invalid = [row for row in values if not hg.check(space.hull(row))]
    left = sum(not hg.check(space.hull(row)) for row in invalid)
    rows = [[f"{len(values):,}", len(invalid), left]]
    headings = ["Feasible hulls, drawn uniformly", "Invalid as drawn", "After fairing"]
    publish("modeller validity", table(headings, rows))


def flats():
    hulls = {"Our tanker": shapes.ship("tanker", 244)}
    hulls["KVLCC2M"] = shapes.reference_hull("kvlcc2m.iges").scaled(244)
    rows = [
        [title, *(f"{a:,.0f}" for within in (5e-3, 1e-6) for a in shapes.flat_areas(hull, within))]
        for title, hull in hulls.items()
    ]
    headings = ["At 244 m, in m²", "Bottom, to 5 mm", "A side", "Bottom, to 0.001 mm", "A side"]
    publish("flats", table(headings, rows))


run(imports, flats, validity, hollow)
