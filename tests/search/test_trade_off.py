import numpy as np
import pytest
from peers import hypervolumes
from shapes import CONTAINER_BRIEF, ship

import freecad_hullgan as hg
from freecad_hullgan.search.algorithms import nsga2
from freecad_hullgan.search.algorithms.population import Population


@pytest.mark.parametrize("name", ["zdt1", "tnk"])
def test_nsga2_covers_as_much_as_pymoos_at_equal_evaluations(name):
    ours, peer = hypervolumes(name, seed=0)
    assert ours == pytest.approx(peer, rel=0.005)


def test_survivors_are_ranked_by_feasibility_then_front_then_crowding():
    objectives = np.array([(0, 0), (3, 3), (0, 4), (1, 2), (1.1, 1.9), (4, 0)], float)
    population = Population(np.arange(6), objectives, np.array([1, 0, 0, 0, 0, 0]))
    assert nsga2.rank_and_crowding_survival(population, 6).designs.tolist() == [2, 5, 4, 3, 1, 0]


def test_the_better_of_two_wins_a_tournament():
    population = Population(np.array([[0.0], [1.0]]), None, None)
    parents = nsga2.tournament_selection(population, 5000, np.random.default_rng(0))
    assert np.mean(parents == 0) == pytest.approx(3 / 4, abs=0.02)


def test_more_displacement_is_paid_for_in_resistance():
    brief = hg.Brief(speed=8, volume=(3000, 6000))
    front = hg.trade_off(hg.wigley_space(), brief, population=12, generations=8)
    assert len(front.candidates) > 5
    assert (np.diff(front.values, axis=0) > 0).all()


def test_a_front_meets_its_brief_with_true_figures_and_none_is_dominated(generator):
    brief = hg.Brief(**CONTAINER_BRIEF | {"froude": None, "speed": [9, 12]})
    front = hg.trade_off(generator, brief, ["resistance", "gm"], population=12, generations=6)
    assert len(front.objectives) == 3 < len(front.candidates)
    for each in front.candidates:
        afloat = hg.hydrostatics(each.hull, each.draft)
        totals = hg.resistance(each.hull, each.draft, speed=[9, 12]).total
        gm = afloat.transverse_km - 0.65 * each.hull.deck_height
        assert each.values == pytest.approx([*totals, gm], rel=1e-4)
        assert brief.volume[0] <= afloat.volume <= brief.volume[1]
        assert not (front.values * [1, 1, -1] < each.values * [1, 1, -1]).all(axis=1).any()


def test_the_panel_solver_finds_no_hull_of_a_front_much_worse_than_its_parent():
    def drag_for_its_size(hull, draft):
        total = hg.resistance(hull, draft, speed=12.35, method="panel", refinement=0.25).total[0]
        return total / hg.hydrostatics(hull, draft).volume ** (2 / 3)

    parent = ship("container ship", 240)
    afloat = hg.hydrostatics(parent, parent.design_draft)
    sizes = {
        name: (0.95 * getattr(afloat, name), 1.05 * getattr(afloat, name))
        for name in ("volume", "waterline_length", "waterline_beam", "draft")
    }
    brief = hg.Brief(speed=12.35, **sizes)
    front = hg.trade_off(hg.ship_space(), brief, seed=1, near=parent, population=8, generations=3)
    drags = [drag_for_its_size(each.hull, each.draft) for each in front.candidates]
    assert (np.diff(front.values[:, 1]) > 1).all()  # no two hulls of one displacement
    assert {each.method for each in front.candidates} == {"auto"}
    assert max(drags) < 1.05 * drag_for_its_size(parent, afloat.draft)  # 1.23 if unchecked


def test_frozen_groups_keep_their_values():
    space = hg.ship_space()
    parent = space.values(space.presets["container ship"])
    frozen = {p.group for p in space.parameters} - {"Bow bulb"}
    front = hg.trade_off(
        space,
        hg.Brief(speed=12, volume=(5e4, 6e4)),
        ["resistance", "wetted_area"],
        near=parent,
        radius=1,
        frozen=frozen,
        population=6,
        generations=2,
    )
    moved = np.any([each.parameters != parent for each in front.candidates], axis=0)
    assert {p.group for p, has in zip(space.parameters, moved, strict=True) if has} == {"Bow bulb"}


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"objectives": ["gm"]}, "two objectives"), ({"frozen": ["funnel"]}, "The groups: Type")],
)
def test_bad_options_are_named(generator, options, cause):
    with pytest.raises(hg.InputError, match=cause):
        hg.trade_off(generator, hg.Brief(**CONTAINER_BRIEF), **options)
