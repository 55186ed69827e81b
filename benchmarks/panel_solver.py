"""Write the panel solver's studies in docs/validation.md.

    python benchmarks/panel_solver.py [PART...]

The Delft hulls are read from delft/sysserNN.stl beside the reference hulls' folder, 10 m long on
the waterline.
"""

from contextlib import ExitStack, suppress
from functools import partial
from unittest.mock import patch

import continuity
import numpy as np
import shapes
import tank
from pages import publish, run, table

import freecad_hullgan as hg
from freecad_hullgan.analysis.flow import balance, boundary_layer, drag, runs

# Each hull's draft, and the tank's residuary resistance at Fn 0.35 in thousandths of the weight.
DELFT = {
    10: (0.794, 9.07), 11: (0.794, 7.87), 12: (0.724, 8.76), 13: (0.724, 7.74),
    17: (0.747, 10.36), 18: (0.747, 8.62), 19: (0.845, 9.45), 20: (0.845, 7.95),
}  # fmt: skip
LCB_PAIRS, CP_PAIRS = (
    ((11, 10), (13, 12), (18, 17), (20, 19)),
    ((19, 10), (10, 17), (20, 11), (11, 18)),
)
FROUDE = {"kvlcc2m.iges": 0.142, "kcs.iges": 0.26, "DTC-scaled.stl": 0.22, "npl.iges": 0.5}


def steps():
    rows = []
    for family in ("preset", "yacht", "reference", "random"):
        conditions = [continuity.condition(family, name) for name in continuity.names(family)]
        for title, sweep in (("draft", continuity.over_drafts), ("speed", continuity.over_speeds)):
            cells = [
                _worst([partial(sweep, *each, count, method=method) for each in conditions])
                for method, count in (("auto", 21), ("panel", 5))
            ]
            rows.append([f"{len(conditions)} {_FAMILIES[family]}, in {title}", *cells])
    blends = range(continuity.RANDOM_HULLS)
    cells = [
        _worst([partial(continuity.over_a_blend, k, count, method=method) for k in blends])
        for method, count in (("auto", 21), ("panel", 5))
    ]
    rows.append([f"{len(blends)} blends of two random hulls", *cells])
    publish("steps", table(["Sweeps", "`auto`, 21 points", "`panel`, 5 points"], rows))


_FAMILIES = {
    "preset": "ship presets",
    "yacht": "yacht presets",
    "reference": "reference hulls",
    "random": "random hulls",
}


def _worst(sweeps):
    steps = np.full(len(sweeps), np.nan)
    for k, sweep in enumerate(sweeps):
        with suppress(hg.SolverError):
            steps[k] = continuity.step(sweep())
    print(np.round(100 * steps, 1), flush=True)
    counts = {"over 1%": (steps > 0.01).sum(), "refused": np.isnan(steps).sum()}
    remarks = [f"{count} {what}" for what, count in counts.items() if count]
    return "; ".join([f"{np.nanmax(steps):.2%}", *remarks])


def convergence():
    rows = []
    for name in shapes.available(shapes.REFERENCES):
        hull, draft = shapes.reference_hull(name), shapes.REFERENCES[name].draft
        usual = hg.resistance(hull, draft, FROUDE.get(name, 0.3), method="panel")
        others = (
            hg.resistance(each, draft, speed=usual.speed, method="panel", refinement=refinement)
            for each, refinement in ((hull, 2), (hg.encode(hull), 1))
        )
        changes = (f"{each.total[0] / usual.total[0] - 1:+.1%}" for each in others)
        rows.append([shapes.TITLES[name], f"{usual.froude[0]:.2f}", *changes])
    publish("convergence", table(["Hull", "Fn", "Twice the panels", "Its loft"], rows))


def _delft_hulls():
    folder = shapes.REFERENCE_FOLDER.parent / "delft"
    return {n: hg.read_hull(folder / f"sysser{n}.stl", bow="+x", up="+z", unit="m") for n in DELFT}


def _delft_changes(hulls, pairs):
    """In the residuary resistance over the weight, at the models' Reynolds number."""
    found, water = {}, hg.Water(1026, 1.7e-5)
    for number in {number for pair in pairs for number in pair}:
        hull, draft = hulls[number], DELFT[number][0]
        towed = hg.resistance(hull, draft, 0.35, method="panel", water=water, allowance=0)
        found[number] = (towed.total - towed.friction)[0] / hg.hydrostatics(hull, draft).volume
    return [found[last] / found[first] - 1 for first, last in pairs]


def delft():
    pairs, titles = LCB_PAIRS + CP_PAIRS, ["LCB from 5% aft to amidships"] * 4 + ["Cp up 0.035"] * 4
    rows = [
        [title, f"{a} to {b}", f"{DELFT[b][1] / DELFT[a][1] - 1:+.0%}", f"{change:+.0%}"]
        for title, (a, b), change in zip(
            titles, pairs, _delft_changes(_delft_hulls(), pairs), strict=True
        )
    ]
    publish("delft", table(["Change", "Sysser", "Tank", "Panel solver"], rows))


WITHOUT = {
    "Nothing": [],
    "The layer's growth": [(boundary_layer, "_FASTEST_GROWTH", 1e-9)],
    "The run's limiting slope": [(boundary_layer, "_STEEPEST_RUN", (1e3, 1e3))],
    "The wetted overhang": [(balance, "_COMPLIANCE", 1e3)],
    "The flared bow's spray": [(drag, "_SPRAY_SHARE", 0.0)],
    "Panelling at the running attitude": [(runs, "REPANELLING", (8.0, 9.0))],
}


def ablations():
    rows, hulls = [], _delft_hulls()
    for title, changes in WITHOUT.items():
        runs._remembered.clear()
        with ExitStack() as stack:
            for change in changes:
                stack.enter_context(patch.object(*change))
            errors = []
            for name in ("KCS", "DTMB 5415", "Sysser 1"):
                froude, measured, _ = tank.model_test(name)
                step = max(len(froude) // 6, 1)
                found = tank.model_test(name, "panel", froude[::step])[2]
                errors.append(f"{np.abs(found.total / measured[::step] - 1).mean():.1%}")
            right = sum(change > 0 for change in _delft_changes(hulls, LCB_PAIRS))
        rows.append([title, *errors, f"{right} of 4"])
    runs._remembered.clear()
    headings = ["Without", "KCS", "DTMB 5415", "Sysser 1", "Delft LCB pairs"]
    publish("ablations", table(headings, rows))


run(convergence, delft, ablations, steps)
