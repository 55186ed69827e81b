"""ShipHullGAN's three optimisation cases (Eqs. 17 to 19), at Froude number 0.28, two seeds each.

The tanker's beam is 55.1 to 60.9 m: the paper repeats the container ship's by mistake. Its crew
boat is not public, so the parent here is our preset, stretched to the paper's particulars.
"""

import time
from dataclasses import replace

from pages import publish, table
from scipy.optimize import brentq
from shapes import CONTAINER_BRIEF, reference_hull, ship

import freecad_hullgan as hg

generator = hg.load_generator()
container = hg.Brief(**CONTAINER_BRIEF)
tanker = hg.Brief(
    froude=0.28,
    volume=(298723.8, 330168.5),
    waterline_length=(309.2, 341.8),
    waterline_beam=(55.1, 60.9),
    draft=(19.8, 21.8),
)
crew = hg.Brief(
    froude=0.28,
    volume=(53.96, 59.64),
    waterline_length=(33.0, 36.4),
    waterline_beam=(5.55, 6.13),
    draft=(0.86, 0.95),
    draft_to_deck=(0.15, 0.75),
)


def crew_boat():
    hull, block = ship("crew boat"), 56.8 / (34.7 * 6 * 0.9)
    draft = brentq(lambda t: hg.hydrostatics(hull, t).block_coefficient - block, 1, 8)
    afloat = hg.hydrostatics(hull, draft)
    length, beam = 34.7 / afloat.waterline_length, 6 / afloat.waterline_beam
    return hull.scaled(hull.length * length, hull.beam * beam, hull.depth * 0.9 / draft)


def meets(best):
    afloat = hg.hydrostatics(best.hull, best.draft)
    names = ("volume", "waterline_length", "waterline_beam", "draft")
    ranges = {getattr(afloat, name): getattr(best.brief, name) for name in names}
    return all(low <= value <= high for value, (low, high) in ranges.items())


def run(title, parent, draft, brief, near=False):
    for seed in range(2):
        start = time.perf_counter()
        best = hg.optimise(
            generator,
            brief,
            seed,
            parent if near else None,
            parent=parent,
            parent_draft=draft,
            method="michell",
        )
        seconds, scale = time.perf_counter() - start, 1e-3 if brief.objective == "total" else 1e3
        assert meets(best)
        pairs = [(getattr(best.parent, n), getattr(best.finalists[0], n)) for n in METHODS]
        cells = [f"{scale * a:.4g} to {scale * b:.4g} ({b / a - 1:+.0%})" for a, b in pairs]
        yield [title if seed == 0 else "", seed, *cells, f"{seconds:.0f}"]


METHODS, BY_CW = ("searched", "ranked"), {"objective": "wave_coefficient"}
kcs, kvlcc2 = reference_hull("kcs.iges"), reference_hull("kvlcc2m.iges")
rows = [
    *run("Container ship, total in kN", kcs, 10.8, container),
    *run("Container ship, Cw × 10³", kcs, 10.8, replace(container, **BY_CW)),
    *run("Tanker, Cw × 10³", kvlcc2, 20.8, replace(tanker, **BY_CW)),
    *run("Crew boat, Cw × 10³, near it", crew_boat(), 0.9, replace(crew, **BY_CW), near=True),
]
headings = ["Case", "Seed", "Parent to optimum, Michell", "The same, panel solver", "Seconds"]
publish("paper cases", table(headings, rows))
