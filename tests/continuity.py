"""Sweeps of draft, speed and shape, and how far a total is from the mean of its neighbours."""

from functools import cache

import numpy as np
from shapes import REFERENCES, TITLES, available, reference_hull

import freecad_hullgan as hg

RANDOM_HULLS = 50


def step(totals):
    """The largest along a sweep, as a share of the total."""
    totals = np.asarray(totals)
    return np.abs((totals[2:] + totals[:-2]) / (2 * totals[1:-1]) - 1).max()


def names(family):
    return {
        "preset": list(hg.ship_space().presets),
        "yacht": list(hg.yacht_space().presets),
        "reference": available(REFERENCES),
        "random": list(range(RANDOM_HULLS)),
        "stored": list(range(RANDOM_HULLS)),
    }[family]


CASES = [
    (kind, name)
    for kind in ("preset", "yacht", "reference", "random", "stored")
    for name in names(kind)
]


def title(family, name):
    return TITLES.get(name, f"{family} {name}")


@cache
def _random_hulls(family):
    """The "stored" ones are of the generator's version 1."""
    return hg.load_generator(version=1 if family == "stored" else 2).sample(
        RANDOM_HULLS + 1, seed=14
    )


def condition(family, name):
    """A hull, a draft and a speed. The speed, and any draft that is not known, are drawn."""
    random = np.random.default_rng(names(family).index(name) + 100 * len(family))
    if family == "reference":
        hull, draft = reference_hull(name), REFERENCES[name].draft
    elif family in ("random", "stored"):
        hull, draft = _random_hulls(family)[name], None
    else:
        space = hg.yacht_space() if family == "yacht" else hg.ship_space()
        hull = space.hull(space.presets[name])
        draft = hull.design_draft
    draft = draft or random.uniform(0.4, 0.7) * hull.deck_height
    return hull, draft, random.uniform(0.18, 0.45) * np.sqrt(9.80665 * hull.length)


def _ratios(count):
    return 1.01 ** (np.arange(count) - count // 2)


def over_drafts(hull, draft, speed, count=3, **settings):
    drafts = draft * _ratios(count)
    drafts = drafts[drafts < hull.deck_height]
    return [hg.resistance(hull, each, speed=speed, **settings).total[0] for each in drafts]


def over_speeds(hull, draft, speed, count=3, **settings):
    return hg.resistance(hull, draft, speed=speed * _ratios(count), **settings).total


def blended(first, last, share):
    """`last` is first stretched to the same length."""
    last = last.scaled(first.length)
    return hg.SectionHull(
        (1 - share) * first.sections + share * last.sections, creases=first.creases
    )


def over_a_blend(index, count=3, family="random", **settings):
    """Part of the way from one random hull to the next, in hundredths of that way."""
    first, draft, speed = condition(family, index)
    start = np.random.default_rng(index).uniform(0, 1 - count / 100)
    hulls = [
        blended(first, _random_hulls(family)[index + 1], start + k / 100) for k in range(count)
    ]
    drafts = [draft / first.deck_height * hull.deck_height for hull in hulls]
    pairs = zip(hulls, drafts, strict=True)
    return [hg.resistance(hull, each, speed=speed, **settings).total[0] for hull, each in pairs]
