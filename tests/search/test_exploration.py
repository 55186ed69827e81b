import numpy as np
import pytest
from scipy.stats import qmc
from shapes import SEVEN_ROUNDS, scripted_user, ship

import freecad_hullgan as hg
from freecad_hullgan.cad.kernel import FreeCAD
from freecad_hullgan.search.algorithms.ntlbo import NTlbo, audze_eglais_energy, intervals

YACHTS = hg.yacht_space()


def indifferent(designs):
    return np.zeros(len(designs)), np.zeros(len(designs))


def searched(judge, seed, size=6, terms=(True, True), count=40):
    random = np.random.default_rng(seed)
    return NTlbo(judge, *terms).run(random.random((count, 6, size)), 20, random)[:, 0]


@pytest.mark.parametrize("size", [2, 6, 20])
def test_forty_designs_fill_the_space_better_than_sampling_and_share_no_interval(size):
    for seed in range(10):
        designs = searched(indifferent, seed, size)
        peers = (
            np.random.default_rng(seed).random((40, size)),
            qmc.LatinHypercube(size, seed=seed).random(40),
        )
        assert audze_eglais_energy(designs) < min(map(audze_eglais_energy, peers))
        assert (np.arange(40) == np.sort(intervals(designs, 40), axis=0).T).all()


def test_each_term_can_be_switched_off_and_constraints_come_first():
    def judge(designs):
        return 3.5 * designs[:, 0], np.maximum(0.5 - designs[:, 1], 0)

    by_score, spread = (searched(judge, 0, terms=(fills, False)) for fills in (False, True))
    assert by_score[:, 0].max() < 0.1 < 0.5 < spread[:, 0].max()
    assert min(by_score[:, 1].min(), spread[:, 1].min()) >= 0.5


@pytest.mark.slow
def test_a_scripted_user_closes_in_and_faster_at_a_higher_rate():
    slow, fast = (
        np.mean([scripted_user(YACHTS, SEVEN_ROUNDS, rate, seed) for seed in range(3)], axis=0)
        for rate in (0.1, 0.5)
    )
    assert fast[-1] < fast[0] / 3
    assert fast[-1] < slow[-1]


@pytest.mark.parametrize("name", ["generator", "ship", "wigley", "variation"])
def test_a_round_is_sorted_valid_and_true_on_every_space(name, generator):
    space = {
        "generator": generator,
        "ship": hg.ship_space(),
        "wigley": hg.wigley_space(),
        "variation": hg.variation_space(ship(), 4.4),
    }[name]
    exploration = hg.explore(space, space.hull(length=80), speed=7, count=6)
    totals = [
        hg.resistance(each.hull, each.draft, None, 7, exploration.condition.method).total[0]
        for each in exploration.designs
    ]
    assert [each.figures["resistance"] for each in exploration.designs] == pytest.approx(
        sorted(totals)
    )
    first = exploration.designs[0]
    hull, afloat = first.hull, hg.hydrostatics(first.hull, first.draft)
    gm = afloat.transverse_km - 0.65 * hull.deck_height
    assert list(first.figures.values())[1:] == pytest.approx(
        [hull.length, hull.beam, hull.depth, afloat.draft, afloat.displacement, gm], rel=1e-5
    )
    assert len(totals) == sum(map(bool, hg.check([each.hull for each in exploration.designs]))) == 6


def test_ranges_are_values_or_per_cents_and_shrink_widen_and_go_back():
    exploration = hg.explore(YACHTS, ranges={"middle_length": (5, 8), "run_beam": 5}, count=6)
    first = exploration.rounds[0]
    assert (first.upper - first.lower)[first.upper > first.lower] == pytest.approx([3, 0.49])
    exploration.pick([1, 2])
    second = exploration.rounds[1]
    assert (first.lower <= second.lower).all()
    assert (second.upper - second.lower).sum() < 0.9 * (first.upper - first.lower).sum()
    assert all((second.values == row).all(axis=1).any() for row in first.values[1:3])
    exploration.widen(1)
    third = exploration.rounds[2]
    assert third.upper - third.lower == pytest.approx(2 * (second.upper - second.lower))
    exploration.back()
    assert exploration.rounds[-1] is second


def test_constraints_and_attributes_hold_or_the_user_is_told():
    exploration = hg.explore(YACHTS, count=6)
    exploration.constrain(["speedy", "modern"], length=(None, 20.5))
    starter = hg.starter_attributes()
    for each in exploration.designs:
        assert min(starter["speedy"].index(each.hull), starter["modern"].index(each.hull)) > 0.5
        assert each.hull.length <= 20.5
    with pytest.raises(hg.InfeasibleBriefError, match=r"leave nothing.*beam"):
        exploration.constrain(beam=(8, None), length=(15, 25))
    assert len(exploration.rounds) == 2


@pytest.mark.parametrize("space", [YACHTS, hg.variation_space(ship(), 4.4)])
def test_rounds_are_stored_in_the_document_and_go_on_alike(space, document, tmp_path):
    exploration = hg.explore(space, count=4, attributes=["usual"] * (space is YACHTS))
    hg.add_exploration(exploration)
    document.saveAs(str(tmp_path / "rounds.FCStd"))
    FreeCAD.closeDocument(document.Name)
    restored = hg.read_exploration(FreeCAD.openDocument(str(tmp_path / "rounds.FCStd")).Exploration)
    for each in (exploration, restored):
        each.pick(0)
    assert restored.rounds[1].figures == pytest.approx(exploration.rounds[1].figures)
