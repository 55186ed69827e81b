"""How closely, and how fast, each design space fits real hulls: a table of the model card."""

import time

import numpy as np
from pages import publish, table
from shapes import TITLES, available, reference_hull, wigley

import freecad_hullgan as hg

UNSEEN = ("DTC", "Wigley")  # every other hull is the source of a preset


def timed_fit(space, hull):
    start = time.perf_counter()
    return hg.fit(space, hull).error, time.perf_counter() - start


def row(title, is_source, values, decimals=3):
    return [title, is_source, *(f"{value:.{decimals}f}" for value in values)]


hulls = {TITLES[name]: reference_hull(name) for name in available(TITLES)} | {"Wigley": wigley()}
spaces = hg.ship_space(), hg.load_generator()
fits = [[timed_fit(space, hull) for space in spaces] for hull in hulls.values()]
errors, seconds = np.moveaxis(fits, -1, 0)
is_source = np.array([title not in UNSEEN for title in hulls])
rows = [*map(row, hulls, np.where(is_source, "yes", "no"), errors)]
rows.append(row("Median", "yes", np.median(errors[is_source], axis=0)))
rows.append(row("Longest, s", "", seconds.max(axis=0), 0))
headings = ["Hull", "A preset comes from it", "Modeller, version 1", "Generator"]
publish("model-card.md", "fits", table(headings, rows))
