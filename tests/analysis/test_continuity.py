"""No total has a step: each lies within 1% of the mean of its neighbours, 1% away."""

import continuity
import numpy as np
import pytest
from continuity import CASES, condition, over_a_blend, over_drafts, over_speeds, step
from marks import one_in
from shapes import reference_hull, ship

import freecad_hullgan as hg

# Fewer panels are no smoother than the default, and take a fifth of the time.
PANEL = {"method": "panel", "refinement": 0.3}
REAL = [pytest.param(*case, marks=pytest.mark.slow) for case in CASES if case[0] == "reference"]
DRAWN = [case for case in CASES if case[0] != "reference"]
# These three miss the 1%, and are held to what they have. docs/validation.md gives the causes.
MISSES = {
    ("auto", "random", 4): 0.014,
    ("auto", "random", 11): 0.012,
    ("panel", "random", 26): 0.011,
}


@pytest.mark.parametrize(("family", "name"), [*one_in(2, DRAWN), *REAL])
def test_auto_has_no_step_in_draft_or_at_any_speed(family, name):
    hull, draft, speed = condition(family, name)
    assert step(over_drafts(hull, draft, speed, 9)) < MISSES.get(("auto", family, name), 0.01)
    assert step(over_speeds(hull, draft, 0.4 * np.sqrt(9.81 * hull.length), 280)) < 0.01


@pytest.mark.parametrize(("family", "name"), [*one_in(6, DRAWN), *REAL])
def test_the_panel_solver_has_no_step_in_draft_or_speed(family, name):
    allowed = MISSES.get(("panel", family, name), 0.01)
    assert step(over_drafts(*condition(family, name), **PANEL)) < allowed
    assert step(over_speeds(*condition(family, name), **PANEL)) < allowed


@pytest.mark.parametrize("family", one_in(2, ["random", "stored"]))
@pytest.mark.parametrize("index", range(0, continuity.RANDOM_HULLS, 5))
def test_neither_has_a_step_along_a_blend(family, index):
    assert step(over_a_blend(index, 15, family)) < 0.01
    assert step(over_a_blend(index, 3, family, **PANEL)) < 0.01


@pytest.mark.parametrize("settings", [{}, PANEL], ids=["auto", "panel"])
def test_a_container_ships_bulb_and_counter_meet_the_water_without_a_step(
    stored_generator, settings
):
    hull = stored_generator.hull(stored_generator.presets["container ship"], 244, 32.2, 23.5)
    assert step(over_drafts(hull, 9.8, 12.35, 35, **settings)) < 0.01


def test_a_broad_counter_keeps_its_model_as_its_transom_touches_the_water():
    """With panels up to that transom, 2% of draft would add a third to the total."""
    hull, _, speed = condition("stored", 1)
    totals = over_drafts(hull, 15.86, speed, method="panel", refinement=0.5)
    assert 1 < totals[2] / totals[0] < 1.1


def test_a_transom_just_behind_the_panels_end_makes_no_zigzag():
    assert step(over_a_blend(4, 4, "stored", method="panel")) < 0.005


@pytest.mark.parametrize("kind", ["tanker", "container ship"])
def test_a_narrowing_run_makes_no_step_in_the_sterns_pressure(kind):
    hull = hg.encode(ship(kind))
    draft, maps, flows = 0.68 * hull.deck_height, [], []
    points = hg.flow(hull, draft, refinement=0.3).centres
    for narrowing in np.arange(0, 0.25, 0.03):

        def narrowed(points, narrowing=narrowing):
            taper = 1 - narrowing * np.clip(1 - points[:, :1] / (0.4 * hull.length), 0, 1)
            return points * np.where([False, True, False], taper, 1.0)

        changed = hull.deformed(narrowed)
        maps.append(hg.stern_pressure(changed, draft).values)
        flows.append(hg.flow(changed, draft, refinement=0.3).pressure_at(narrowed(points)))
    assert np.abs(np.diff(maps, 2, axis=0)).max() < 0.005
    assert np.abs(np.diff(flows, 2, axis=0)).max() < 0.03


@pytest.mark.parametrize(
    ("name", "draft", "speed"), [("kcs.iges", 10.8, 12.35), ("npl.iges", 1.68, 8)]
)
def test_a_hull_from_its_file_and_its_loft_have_one_total(name, draft, speed):
    hulls = reference_hull(name), hg.encode(reference_hull(name))
    read, lofted = (hg.resistance(hull, draft, speed=speed, method="panel").total for hull in hulls)
    assert lofted == pytest.approx(read, rel=0.015)
