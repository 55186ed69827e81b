"""How closely, and how fast, each generator fits real hulls: a table of the model card."""

import time

import numpy as np
from pages import publish, table
from shapes import TITLES, available, hulls_of_no_preset, reference_hull

import freecad_hullgan as hg

GENERATORS = [hg.load_generator(version=version) for version in (1, 2)]


def timed_fit(space, hull):
    start = time.perf_counter()
    return hg.fit(space, hull).error, time.perf_counter() - start


def fits(hulls):
    found = [[timed_fit(space, hull) for space in GENERATORS] for hull in hulls]
    return np.moveaxis(found, -1, 0)


def row(title, values, decimals=3):
    return [title, *(f"{value:.{decimals}f}" for value in values)]


unseen = hulls_of_no_preset()
sources = [reference_hull(name) for name in available(TITLES) if TITLES[name] not in unseen]
(errors, seconds), (of_sources, _) = fits(unseen.values()), fits(sources)
rows = [
    *map(row, unseen, errors),
    row("Median", np.median(errors, axis=0)),
    row("Longest, s", seconds.max(axis=0), 0),
    row(f"Median of {len(sources)} hulls that presets come from", np.median(of_sources, axis=0)),
]
publish("model-card.md", "fits", table(["Hull", "Version 1", "Version 2"], rows))
