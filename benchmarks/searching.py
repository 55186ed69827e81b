"""Write the figures of docs/optimising.md. The times need both cores to be free.

python benchmarks/searching.py [PART...]
"""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from unittest.mock import patch

import numpy as np
from matplotlib.figure import Figure
from pages import DOCS, publish, run, table
from scipy.optimize import minimize
from shapes import (
    MAIN_BRIEF,
    OTHER_BRIEFS,
    REFERENCES,
    TITLES,
    available,
    reference_hull,
    stretched_by_hand,
)

import freecad_hullgan as hg
from freecad_hullgan.analysis.flow import runs
from freecad_hullgan.exchange import pictures
from freecad_hullgan.geometry.lines import Lines
from freecad_hullgan.search.algorithms.jaya import jaya
from freecad_hullgan.search.optimisation import steering

GAIN = ["Gain", "By statistics", "Twice the panels", "Draft ± 2%", "Seconds"]
SOLVES = 200
IMPROVED = (
    ("kcs.iges", 13.4, "forebody"),
    ("kcs.iges", 12.35, "bulb"),
    ("kcs.iges", 12.35, "afterbody"),
    ("DTC-scaled.stl", 12.86, "all"),
    ("dtmb5415.stl", 15.4, "shape"),
    ("series60.iges", 10.5, "shape"),
    ("npl.iges", 8.5, "shape"),
    ("workboat.stl", 7.0, "forebody"),
)


def main_search(seed=0):
    kcs = reference_hull("kcs.iges")
    return hg.optimise(hg.Brief(**MAIN_BRIEF), seed=seed, parent=kcs, parent_draft=10.8)


def forebody_search():
    return hg.improve(reference_hull("kcs.iges"), 10.8, 13.4, "forebody")


def timed(search, *arguments):
    runs._remembered.clear()
    start = time.perf_counter()
    best, seconds = search(*arguments), time.perf_counter() - start
    assert all(each.met for each in best.verdict.constraints), best.warnings
    return best, seconds


def total(hull, draft, speed=12.35, **settings):
    return hg.resistance(hull, draft, speed=speed, method="panel", **settings).total[0]


def gain_cells(best, seconds):
    verdict = best.verdict
    with ThreadPoolExecutor(2) as pool:
        own, parent = pool.map(
            lambda each: total(each.hull, each.draft, best.design_speed, refinement=2),
            (best, best.parent),
        )
    gains = verdict.gain, verdict.statistical_gain, 1 - own / parent, verdict.gain_range[0]
    return [*(f"{each:.1%}" for each in gains), f"{seconds:.0f}"]


def main_job():
    kcs, found = reference_hull("kcs.iges"), [timed(main_search, seed) for seed in range(3)]
    rows = [
        [f"Seed {best.seed}", f"{best.objective / 1e3:.0f}", *gain_cells(best, seconds)]
        for best, seconds in found
    ]
    parent = found[0][0].verdict.parent
    by_hand = []
    for beam, prismatic in ((32.2, None), (32.2, 0.585), (30.6, None), (33.8, 0.585)):
        with suppress(hg.InputError):
            hull, draft = stretched_by_hand(kcs, 10.8, beam, prismatic)
            by_hand += [total(hull, draft)] if 10.3 <= draft <= 11.3 else []
    print(by_hand)
    rows.append(["KCS, stretched", f"{min(by_hand) / 1e3:.0f}", f"{1 - min(by_hand) / parent:.1%}"])
    rows.append(["KCS", f"{parent / 1e3:.0f}"])
    headings = ["Hull", "Total, kN", *GAIN]
    padded = [row + [""] * (len(headings) - len(row)) for row in rows]
    publish("main job", table(headings, padded))
    _draw({"KCS": (kcs, 10.8), "The optimum": (found[0][0].hull, found[0][0].draft)}, "optimum")


def improving():
    rows = []
    for name, speed, change in IMPROVED:
        if available([name]):
            found = timed(hg.improve, reference_hull(name), REFERENCES[name].draft, speed, change)
            rows.append([TITLES[name], f"{speed:g} m/s", change, *gain_cells(*found)])
            print(rows[-1], flush=True)
    publish("improving", table(["Hull", "Speed", "Change", *GAIN], rows))


def types():
    rows, hulls = [], {}
    for name, asked in OTHER_BRIEFS.items():
        best, seconds = timed(hg.optimise, hg.Brief(**asked))
        size = f"{best.hull.length:.3g} × {best.hull.beam:.3g} × {best.draft:.3g}"
        rows.append(
            [name, best.hull.recipe.space, f"`{best.resistance.method}`", size, f"{seconds:.0f}"]
        )
        hulls[name.capitalize()] = best.hull, best.draft
    headings = ["Type", "Modeller", "Method", "Length, beam and draft, m", "Seconds"]
    publish("types", table(headings, rows))
    _draw(hulls, "types")


def _draw(hulls, name):
    """The stern, the body plan and the bow of each."""
    figure = Figure(figsize=(13, 2.5 * len(hulls)), layout="constrained")
    views = figure.subplots(len(hulls), 3, width_ratios=[2, 1, 2])
    for (title, (hull, draft)), (stern, plan, bow) in zip(hulls.items(), views, strict=True):
        lines = Lines(hull)
        buttocks = [c for y in np.linspace(0, hull.beam / 2, 8)[1:-1] for c in lines.cut(1, y)]
        for axes, ends in ((stern, (-0.01, 0.3)), (bow, (0.7, 1.01))):
            for curves, width in ((buttocks, 0.5), (lines.profile() + lines.edges(), 1.0)):
                for curve in curves:
                    axes.plot(*curve[:, ::2].T, color="black", linewidth=width)
            axes.set(xlim=hull.length * np.array(ends), aspect="equal")
        pictures.draw_body_plan(plan, hull)
        stern.set_title(title, loc="left")
        for axes in (stern, plan, bow):
            axes.axhline(draft, color="tab:blue", linewidth=0.6)
            axes.set_axis_off()
    pictures.save(figure, DOCS / "images" / f"{name}.png")


class _Caught(Exception):
    pass


@cache
def _problem(search):
    """The search's own merit and margins on coarse panels, with its start, bounds and budget."""

    def catch(self, method, effort):
        raise _Caught(self)

    try:
        with patch.object(steering.Steering, "steer", catch):
            search()
    except _Caught as caught:
        (own,) = caught.args
    hulls, stage = own._stand_in, own.suited(steering.COARSE)
    own.measure_from(hulls, stage, own.best)
    return partial(own.merit_and_margins, hulls, stage), own.best, hulls.bounds, SOLVES, own


def _by_trust_region(evaluate, start, bounds, count, own):
    with ThreadPoolExecutor(2) as pool:
        search = steering.TrustRegion(
            lambda points: np.array(list(pool.map(evaluate, points))),
            start,
            bounds,
            np.full(len(evaluate(start)) - 1, 30.0),
            np.random.default_rng(0),
            partial(own._margins_of, own._stand_in),
        )
        search.survey()
        while search.evaluations < count:
            search.advance(steering.COARSE.probes)


def _by_cobyla(evaluate, start, bounds, count, _):
    row = cache(lambda key: np.nan_to_num(evaluate(np.frombuffer(key)), nan=-1.0, posinf=1.0))

    def margins(point):
        inside = np.clip(point, *bounds)
        return np.concatenate([row(inside.tobytes())[1:], point - bounds[0], bounds[1] - point])

    minimize(
        lambda point: row(np.clip(point, *bounds).tobytes())[0],
        start,
        method="COBYLA",
        constraints={"type": "ineq", "fun": margins},
        options={"rhobeg": 0.3, "maxiter": count},
    )


def _by_jaya(evaluate, start, bounds, count, _, size=10):
    lower, span, random = bounds[0], bounds[1] - bounds[0], np.random.default_rng(0)

    def scores(designs):
        with ThreadPoolExecutor(2) as pool:
            rows = np.array(list(pool.map(evaluate, lower + designs * span)))
        rows = np.nan_to_num(rows, nan=-1e3)
        return rows[:, 0], np.maximum(-rows[:, 1:], 0).sum(axis=1)

    starts = (start - lower) / span + 0.1 * random.normal(size=(size, len(start)))
    list(islice(jaya(scores, starts.clip(0, 1), size, random), count // size))


def algorithms():
    rows = []
    for title, algorithm in (
        ("Ours", _by_trust_region),
        ("COBYLA", _by_cobyla),
        ("Jaya", _by_jaya),
    ):
        rows.append([title])
        for search in (main_search, forebody_search):
            (evaluate, start, *rest), seen = _problem(search), []

            def recorded(point, evaluate=evaluate, seen=seen):
                seen.append(row := evaluate(point))
                return row

            algorithm(recorded, start, *rest)
            # A miss of a thousandth is forgiven, since the others do not aim inside the limits.
            met = [row[0] for row in seen if (row[1:] > -1e-3).all()]
            rows[-1].append(f"{1 - np.exp(min(met) - evaluate(start)[0]):.1%}" if met else "none")
        print(rows[-1], flush=True)
    publish("algorithms", table(["Algorithm", "The main job", "KCS's forebody"], rows))


def ablations():
    stages = {"TWO_DRAFTS": steering.TWO_DRAFTS, "FINE": steering.FINE}
    without = {
        "Nothing": {},
        "The statistical guard": {"DISBELIEF": 0.0},
        "The two drafts": {
            name: replace(stage, drafts=(1.0,), hulls=2 * stage.hulls)
            for name, stage in stages.items()
        },
        "Steps on default panels": {"FINE": replace(steering.FINE, hulls=0)},
    }
    rows = []
    for title, changes in without.items():
        with ExitStack() as stack:
            for change in changes.items():
                stack.enter_context(patch.object(steering, *change))
            found = [search().verdict for search in (main_search, forebody_search)]
        gains = [(each.gain, each.statistical_gain, each.gain_range[0]) for each in found]
        rows.append([title, *(", ".join(f"{gain:.1%}" for gain in own) for own in gains)])
    publish("search ablations", table(["Without", "The main job", "KCS's forebody"], rows))


run(main_job, improving, types, algorithms, ablations)
