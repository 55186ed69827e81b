"""Version 1 of the ship modeller, which stored hulls still need."""

from functools import partial

import pytest
import shapes

import freecad_hullgan as hg
from freecad_hullgan.geometry.quality.validity import valid_sections

SPACE, ship = hg.ship_space(version=1), partial(shapes.ship, version=1)


@pytest.mark.parametrize("kind", list(SPACE.presets))
def test_every_preset_is_a_valid_plausible_ship(kind):
    assert hg.check(ship(kind)).problems == ()
    assert hg.plausibility(ship(kind)).problems == ()


def test_presets_from_published_particulars_meet_them():
    bulker, ferry = ship("bulk carrier", 291), ship("ferry", 155.4)
    assert hg.hydrostatics(bulker, 16.5).volume == pytest.approx(178_370, rel=0.005)
    assert hg.hydrostatics(ferry, 5.6).displacement == pytest.approx(12_739e3, rel=0.005)
    assert (bulker.beam, ferry.beam) == pytest.approx((45, 24.2), rel=0.005)


def test_variations_are_feasible_valid_and_repeatable():
    rows = SPACE.random_parameters(300, seed=1)
    assert SPACE.feasible(rows).all()
    assert valid_sections(SPACE.sections(rows)).mean() > 0.98
    assert (rows == SPACE.random_parameters(300, seed=1)).all()


def test_every_parameter_changes_the_hull():
    featured = {"forecastle_height": 0.4, "keel_depth": 0.1, "stern_bulb_breadth": 0.05}
    featured["bulb_length"] = 0.007  # a full bulb takes the place of the forefoot
    assert 45 <= len(SPACE.parameters) <= 60
    assert (SPACE.influence(featured) > 1e-5).all()


BROKEN = [
    {"entrance_length": 0.7, "run_length": 0.65},
    {"rise_length": 0.75, "forefoot_length": 0.35, "stem_rake": 0.1},
    {"deadrise": 0.5, "chine_rise": 0.6},
    {"rise_length": 0.16, "skeg_end": 0.15},
    {"transom_height": 0.8, "stern_sheer": -0.15},
    {"transom_breadth": 0.08, "stern_rounding": 0.7},
    {"forecastle_height": 0.5, "forecastle_start": 0.76, "forecastle_ramp": 0.25},
    {"stem_rake": 0.19},
    {"keel_rise": 0.55, "bow_sheer": 0.0},
]


@pytest.mark.parametrize("values", BROKEN)
def test_each_constraint_names_its_parameters_and_can_be_met_again(values):
    (message,) = SPACE.violations(values)
    assert list(values)[-1] in message
    with pytest.raises(hg.InputError, match=list(values)[-1]):
        SPACE.hull(values)
    assert SPACE.violations(SPACE.made_feasible([SPACE.values(values)])[0]) == ()


@pytest.mark.parametrize(
    ("values", "cause"),
    [({"bulb": 1}, "named 'bulb'"), ({"deadrise": 9}, "between"), ([1, 2], "55"), ("tug", "55")],
)
def test_bad_parameters_are_named(values, cause):
    with pytest.raises(hg.InputError, match=cause):
        SPACE.hull(values)
