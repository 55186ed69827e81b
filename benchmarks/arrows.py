"""The arrows beside the ship modeller's sliders, against the default panel solver."""

import time

import numpy as np
from pages import publish, run, table

import freecad_hullgan as hg
from freecad_hullgan.constants import KNOT
from freecad_hullgan.search.slider_effects import (
    COARSE,
    LEAST_EFFECT,
    WORTH_CONFIRMING,
    SliderEffects,
)
from freecad_hullgan.spaces.ship.presets import TYPICAL_LENGTHS

SPACE = hg.ship_space()


def michell(effects, k, length):
    hulls = [SPACE.hull(values, length) for values in effects.ends(k)]
    low, high = (
        hg.resistance(hull, hull.design_draft, speed=effects.speed, method="michell").wave[0]
        for hull in hulls
    )
    return high - low


def arrows():
    rows, seconds, sliders = [], np.zeros(2), range(len(SPACE.parameters))
    for name, preset in SPACE.presets.items():
        length = TYPICAL_LENGTHS[name]
        effects, found = SliderEffects(SPACE, SPACE.values(preset), {"length": length}), []
        for k, refinement in enumerate((COARSE, 1.0)):
            start = time.process_time()
            found.append(np.array([effects.effect(slider, refinement) for slider in sliders]))
            seconds[k] += (time.process_time() - start) / len(sliders) / len(SPACE.presets)
        coarse, trusted = found
        confirmed = np.where(np.abs(coarse) > WORTH_CONFIRMING, trusted, coarse)
        matter = np.flatnonzero(np.abs(trusted) > LEAST_EFFECT)
        signs = [np.sign(each) * (np.abs(each) > LEAST_EFFECT) for each in (coarse, confirmed)]
        shown = [each[matter] for each in signs]
        shown.append(np.sign([michell(effects, k, length) for k in matter]))
        right = [f"{np.mean(each == np.sign(trusted[matter])):.0%}" for each in shown]
        wrong = int(np.sum(signs[0] * trusted < 0))
        rows.append([name, f"{effects.speed / KNOT:.1f}", len(matter), right[0], wrong, *right[1:]])
        print(rows[-1], effects.method, flush=True)
    headings = ["Preset", "Knots", "Sliders that matter", "Right at first", "Wrong at first"]
    text = table([*headings, "Right when confirmed", "By Michell's integral"], rows)
    text += "\n\nA slider takes {:.1f} s at first, and {:.1f} s to confirm.".format(*seconds)
    publish("arrows", text)


run(arrows)
