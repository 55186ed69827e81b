"""How closely, and how fast, the generator and the ship modeller fit other hulls."""

import time

import numpy as np
from pages import publish, run, table
from shapes import TITLES, available, hulls_of_no_preset, reference_hull

import freecad_hullgan as hg

HEADINGS, UNSEEN = ["Hull", "RMS distance, %"], hulls_of_no_preset()


def rows_for(space):
    errors, seconds = {}, []
    for title, hull in UNSEEN.items():
        start = time.perf_counter()
        errors[title] = hg.fit(space, hull).error
        seconds.append(time.perf_counter() - start)
    errors["Median"] = np.median(list(errors.values()))
    rows = [[title, f"{error:.3f}"] for title, error in errors.items()]
    return [*rows, ["Longest, s", f"{max(seconds):.0f}"]]


def generator():
    space = hg.load_generator()
    sources = [reference_hull(name) for name in available(TITLES) if TITLES[name] not in UNSEEN]
    median = np.median([hg.fit(space, hull).error for hull in sources])
    of_sources = [f"Median of {len(sources)} hulls that presets come from", f"{median:.3f}"]
    publish("fits", table(HEADINGS, [*rows_for(space), of_sources]))


def modeller():
    publish("modeller fits", table(HEADINGS, rows_for(hg.ship_space())))


run(generator, modeller)
