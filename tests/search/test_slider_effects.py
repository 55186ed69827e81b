import numpy as np
import pytest

import freecad_hullgan as hg
from freecad_hullgan.search.slider_effects import COARSE, SliderEffects

SPACE = hg.ship_space()
NAMES = [p.name for p in SPACE.parameters]


def effects_on(kind, length, **given):
    return SliderEffects(SPACE, SPACE.values(SPACE.presets[kind]), {"length": length}, **given)


@pytest.mark.parametrize("name", ["bulb_top", "entrance_length"])
def test_an_arrow_points_as_the_resistance_command_does_over_a_tenth_of_the_slider(name):
    effects, k = effects_on("container ship", 244, draft=10.8, speed=12.35), NAMES.index(name)
    preset, p = SPACE.presets["container ship"], SPACE.parameters[k]
    longer = preset | {name: preset[name] + 0.1 * (p.upper - p.lower)}
    before, after = (
        hg.resistance(SPACE.hull(each, 244), 10.8, speed=12.35, method="panel").total[0]
        for each in (preset, longer)
    )
    assert effects.method == "panel"
    assert np.sign(effects.effect(k, COARSE)) == np.sign(after - before) == -1


def test_a_slider_that_changes_nothing_has_no_effect_and_a_fast_boat_is_left_to_statistics():
    assert effects_on("tug", 35).effect(NAMES.index("bulb_breadth")) == 0
    fast = effects_on("crew boat", 27, speed=15)
    assert fast.method == "auto"
    assert fast.effect(NAMES.index("draft_ratio")) > 0.02


def test_the_usual_speed_suits_the_ships_fullness():
    assert effects_on("container ship", 244).speed == pytest.approx(12.35, rel=0.1)
    assert effects_on("tanker", 333.5).speed == pytest.approx(7.97, rel=0.25)
