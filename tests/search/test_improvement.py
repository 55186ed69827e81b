import numpy as np
import pytest
from shapes import as_mesh, reference_hull, ship, wigley

import freecad_hullgan as hg
from freecad_hullgan.cad.kernel import FreeCAD
from freecad_hullgan.spaces.variation.local import CHANGES, LocalChanges

DRAFT, SPEED = 4.4, 8.4


def changed(hull, change, seed=0, draft=DRAFT):
    """By a random amount of each mode."""
    changes = LocalChanges(hull, draft, change)
    lower, upper = np.array([(p.lower, p.upper) for p in changes.parameters]).T
    return changes.hull_of(np.random.default_rng(seed).uniform(lower, upper))


@pytest.mark.parametrize("kind", [as_mesh, lambda hull: hull], ids=["mesh", "grid"])
@pytest.mark.parametrize(
    ("change", "still"),
    [("bulb", (0, 84)), ("forebody", (0, 46)), ("afterbody", (54, 100)), ("shape", (0, 0))],
)
def test_a_change_leaves_the_rest_and_the_deck_exactly_where_they_are(kind, change, still):
    hull = kind(ship())
    before, after = hull.port_side()[0], changed(hull, change).port_side()[0]
    moves, x = np.linalg.norm(after - before, axis=1), before[:, 0]
    assert moves[(still[0] <= x) & (x <= still[1])].max(initial=0) < 1e-5
    assert moves[before[:, 2] > hull.deck_height + 0.5].max() < 1e-4
    assert moves.max() > 0.1
    assert after[:, 1].max() == pytest.approx(before[:, 1].max(), abs=1e-4)


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("kind", ["container ship", "tanker", "crew boat"])
def test_changes_give_valid_hulls(kind, change):
    hull = ship(kind)
    assert all(hg.check([changed(hull, change, k, hull.design_draft) for k in range(3)]))


def test_stored_amounts_keep_drawing_the_same_hull():
    hull = changed(ship(), "all")
    afloat = hg.hydrostatics(hull, DRAFT)
    figures = hull.length, afloat.volume, afloat.lcb, afloat.wetted_area, afloat.transverse_km
    assert figures == pytest.approx(
        (99.442481, 3544.2306, 47.33024, 1568.7102, 6.1179807), rel=1e-6
    )


@pytest.fixture(scope="module")
def better():
    return hg.improve(as_mesh(ship(version=1)), DRAFT, SPEED, "forebody", effort=0.3)


def test_a_forebody_is_improved_and_nothing_that_matters_gets_worse(better):
    hull = better.parent.hull
    before, after = (hg.hydrostatics(each, DRAFT) for each in (hull, better.hull))
    towed = [
        hg.resistance(each, DRAFT, None, SPEED, "panel").total[0] for each in (hull, better.hull)
    ]
    assert [better.verdict.parent, better.objective] == pytest.approx(towed)
    assert (better.verdict.gain > 0.03, better.verdict.size_gain) == (True, 0)
    assert after.volume >= before.volume * (1 - 1e-8)
    assert after.transverse_km > 0.999 * before.transverse_km
    assert better.hull.length <= hull.length * (1 + 1e-8)
    aft = hull.vertices[:, 0] <= 50
    assert (better.hull.vertices[aft] == hull.vertices[aft]).all()
    assert hg.plausibility(better.hull)


def test_its_feature_has_a_strength_follows_its_parent_and_reopens(better, document, tmp_path):
    parent = hg.add_hull(better.parent.hull)
    feature = hg.add_improvement(better, parent)
    towed = hg.add_resistance(feature, speed=SPEED)
    assert towed.TotalResistance.Value / 1000 == pytest.approx(better.objective, rel=1e-4)
    document.removeObject(towed.Name)
    document.saveAs(str(tmp_path / "better.FCStd"))
    FreeCAD.closeDocument(document.Name)
    opened = FreeCAD.openDocument(str(tmp_path / "better.FCStd"))
    opened.Improvement.Strength = 0.5
    halfway = (better.hull.vertices + better.parent.hull.vertices) / 2
    assert hg.read_hull(opened.Improvement).vertices == pytest.approx(halfway, abs=0.03)
    opened.Improvement.Strength, opened.Hull.Depth = 0.0, 2 * opened.Hull.Depth.Value
    opened.recompute()
    assert opened.Improvement.Shape.Volume == pytest.approx(opened.Hull.Shape.Volume)
    assert opened.Improvement.DesignDraft.Value == pytest.approx(2000 * DRAFT)
    opened.Improvement.Strength = 1.5
    with pytest.raises(hg.DocumentError, match="between 0 and 1"):
        hg.read_hull(opened.Improvement)
    with pytest.raises(hg.InputError, match="another hull"):
        hg.add_improvement(better, opened.Hull)


def test_if_nothing_is_better_it_says_so_and_gives_the_hull_back(document):
    hull = hg.wigley_space().hull()
    same = hg.improve(hull, speed=3.0, change="bulb", effort=0.05)
    assert (same.improved, same.hull is hull) == (False, True)
    assert str(same.verdict).startswith("Nothing better")
    assert "no bulb" in same.warnings[0]
    with pytest.raises(hg.InputError, match="Nothing better"):
        hg.add_improvement(same, hg.add_hull(hull))


def test_a_planing_boat_may_change_its_size_and_a_seed_repeats_that():
    hull = ship("crew boat", 27)
    one, same = (hg.improve(hull, speed=16, change="all", effort=0.1) for _ in range(2))
    assert (one.parameters == same.parameters).all()
    assert (one.method, one.verdict.gain > 0) == ("auto", True)
    assert one.hull.design_draft == one.draft != hull.design_draft
    assert one.hydrostatics.freeboard == pytest.approx(hull.deck_height - hull.design_draft, 1e-3)


@pytest.mark.slow
def test_kcss_forebody_gains_six_per_cent():
    better = hg.improve(reference_hull("kcs.iges"), 10.8, 13.4, "forebody", effort=0.3)
    assert better.verdict.gain_range[0] > max(0.06, 0.7 * better.verdict.gain)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"change": "funnel"}, "forebody"),
        ({"speed": None}, "speed"),
        ({"draft": None}, "design draft"),
        ({"draft": 30}, "above the deck"),
        ({"propellor": 3}, "propellor"),
        ({"effort": 0}, "effort"),
    ],
)
def test_bad_arguments_are_named(options, cause):
    with pytest.raises(hg.InputError, match=cause):
        hg.improve(wigley(), **{"draft": 6, "speed": 8} | options)


def test_vary_hull_changes_the_bulb_alone(document):
    hull = ship()
    varied = hg.read_hull(hg.add_variation(hg.add_hull(hull), bulb={"bulb_length": 0.02}))
    assert varied.sections[:36] == pytest.approx(hull.sections[:36], abs=1e-5)
    under_water = (each.sections[each.sections[..., 2] < DRAFT, 0].max() for each in (hull, varied))
    assert np.diff(list(under_water)) == pytest.approx(2, abs=0.1)
