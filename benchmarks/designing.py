"""Design from requirements, NSGA-II beside pymoo, and Ship-D's two cases."""

import time
from unittest.mock import patch

import numpy as np
from pages import publish, run, table
from peers import hypervolumes

import freecad_hullgan as hg
from freecad_hullgan.datasets.requirements import SHIP_TYPES, labelled_ships
from freecad_hullgan.search import requirements
from freecad_hullgan.search.conditional_ships import LABELS, ConditionalGenerator, load_conditional
from freecad_hullgan.spaces.generator.typed import SAMPLE_SPREAD
from freecad_hullgan.spaces.ship.presets import TYPICAL_LENGTHS

SHIPS = hg.ship_space()


def unseen_requests(count):
    asked = labelled_ships(hg.load_generator(), 256, seed=4242)[1]
    return asked[np.random.default_rng(0).permutation(len(asked))[:count]]


def requests():
    scores, errors, seconds, valid = load_conditional().metadata["scores"], [], [], 0
    asked = unseen_requests(200)
    for drag, mass, speed in np.exp(asked[:, :LABELS]):
        start, found = time.perf_counter(), hg.design(mass, speed, 8, drag_coefficient=drag)
        seconds.append(time.perf_counter() - start)
        valid += sum(map(bool, hg.check([each.hull for each in found])))
        errors += [
            (each.achieved["drag_coefficient"] / drag, each.achieved["displacement"] / mass)
            for each in found
        ]
    errors, types = np.abs(np.array(errors) - 1), asked[:, LABELS:].any(axis=0).sum()
    rows = [
        [f"Mean, before refinement, of {scores['requests']} requests"]
        + [f"{scores[name]:.2%}" for name in ("drag_error", "displacement_error")],
        ["Mean, after it", *(f"{e:.3%}" for e in errors.mean(axis=0))],
        ["Worst, after it", *(f"{e:.3%}" for e in errors.max(axis=0))],
    ]
    text = (
        f"{table(['Error', 'Ct', 'Displacement'], rows)}\n\nAfter refinement: 200 requests, of "
        f"{types} of the {len(SHIP_TYPES)} ship types, for 8 hulls each. "
        f"{valid} of the {len(errors)} hulls\nare valid, and {(errors > 0.005).any(axis=1).sum()} "
        f"miss by over 0.5%. A request takes {np.median(seconds):.1f} s, and at worst "
        f"{max(seconds):.1f} s."
    )
    publish("requests", text)


def random_ships(model, conditions, random):
    """In the network's place: any hulls of the same types, with their own proportions."""
    drawing = model.generator.model
    values = drawing.random_values(conditions[:, LABELS:].argmax(axis=1), random, SAMPLE_SPREAD)
    grids, drafts = drawing.drawn(values)
    return values, 100 * grids, 100 * drafts


def network():
    def answers(asked):
        found = [hg.design(mass, speed, 8, drag_coefficient=drag) for drag, mass, speed in asked]
        return [each for designs in found for each in designs]

    def miss(design):
        return abs(design.achieved["drag_coefficient"] / design.asked["drag_coefficient"] - 1)

    def unrefined(problem, start, schedule):
        return start, None

    asked, rows = np.exp(unseen_requests(60)[:, :LABELS]), []
    for title, ships in (("The network", ConditionalGenerator.ships), ("Chance", random_ships)):
        with patch.object(ConditionalGenerator, "ships", ships):
            start, refined = time.perf_counter(), answers(asked)
            seconds = (time.perf_counter() - start) / len(asked)
            with patch.object(requirements, "levenberg_marquardt", unrefined):
                rough = answers(asked)
        rows.append(
            [
                title,
                f"{np.mean([*map(miss, rough)]):.2%}",
                *(f"{np.mean([each.met for each in found]):.1%}" for found in (rough, refined)),
                f"{seconds:.1f}",
            ]
        )
    headings = ["Proposed by", "Mean miss in Ct, unstretched", "Met, unstretched", "Met", "Seconds"]
    publish("conditional ablation", table(headings, rows))


def nsga2():
    rows = []
    for name in ("zdt1", "tnk"):
        ours, peer = np.mean([hypervolumes(name, seed) for seed in range(3)], axis=0)
        rows.append([name.upper(), f"{ours:.4f}", f"{peer:.4f}", f"{ours / peer - 1:+.2%}"])
    publish("nsga2", table(["Problem", "Our hypervolume", "pymoo's", "Difference"], rows))


def constrained_cases():
    parent = SHIPS.hull(SHIPS.presets["container ship"], length=244)
    afloat, groups = hg.hydrostatics(parent, 10.8), {p.group for p in SHIPS.parameters}
    brief = hg.Brief(
        speed=12.35,
        volume=(afloat.volume, 1.02 * afloat.volume),
        draft=10.8,
        waterline_beam=afloat.waterline_beam,
        draft_to_deck=10.8 / parent.deck_height,
        min_gm=0.15,
        waterline_length=(0.99 * afloat.waterline_length, 1.01 * afloat.waterline_length),
    )
    cases = {
        "Bulbs only": groups - {"Bow bulb", "Skeg", "Propeller"},
        "Keep the midbody": ["Proportions", "Midship section", "entrance_length", "run_length"],
    }
    rows = []
    for title, frozen in cases.items():
        best = hg.optimise(
            SHIPS,
            brief,
            near=SHIPS.presets["container ship"],
            radius=1,
            frozen=frozen,
            method="michell",
            parent=parent,
            parent_draft=10.8,
        )
        pairs = [
            (getattr(best.parent, n), getattr(best.finalists[0], n)) for n in ("searched", "ranked")
        ]
        rows.append(
            [title, *(f"{a / 1e3:.0f} to {b / 1e3:.0f} ({b / a - 1:+.0%})" for a, b in pairs)]
        )
    publish("ship-d cases", table(["Case", "Total by Michell, kN", "By the panel solver"], rows))


def trade_off_methods():
    rows = []
    ships = {"container ship": 24, "ferry": 20, "general cargo U": 15, "tanker": 15}
    for kind, knots in ships.items():
        parent, speed = SHIPS.hull(SHIPS.presets[kind], TYPICAL_LENGTHS[kind]), knots * 1852 / 3600
        afloat = hg.hydrostatics(parent, parent.design_draft)
        sizes = {
            name: (0.95 * getattr(afloat, name), 1.05 * getattr(afloat, name))
            for name in ("waterline_length", "waterline_beam", "draft")
        }
        brief = hg.Brief(speed=speed, volume=(afloat.volume, 1.05 * afloat.volume), **sizes)
        before = hg.resistance(parent, afloat.draft, speed=speed, method="panel").total[0]
        rows.append([f"{kind}, {knots} kn"])
        for method in ("auto", "michell"):
            best = hg.trade_off(SHIPS, brief, near=parent, method=method).candidates[0]
            after = hg.resistance(best.hull, best.draft, speed=speed, method="panel").total[0]
            rows[-1].append(f"{after / before - 1:+.1%}")
    publish("trade-off methods", table(["Parent", "Searched by `auto`", "By `michell`"], rows))


run(constrained_cases, trade_off_methods, nsga2, requests, network)
