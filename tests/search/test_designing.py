import numpy as np
import pytest
from scipy.spatial.distance import pdist

import freecad_hullgan as hg
from freecad_hullgan.datasets.requirements import labelled_ships


def test_eight_different_valid_hulls_displace_what_is_asked_within_their_limits():
    designs = hg.design(53e6, 12.3, beam=32.3, length=(200, 250), ship_type="Container ship")
    assert pdist([list(each.hull.recipe.parameters.values()) for each in designs]).min() > 0.3
    assert len(designs) == 8
    for each in designs:
        assert (each.met, each.ship_type, hg.check(each.hull).valid) == (
            True,
            "container ship",
            True,
        )
        assert hg.hydrostatics(each.hull, each.draft).displacement == pytest.approx(53e6)
        assert each.hull.beam <= 32.3
        assert 200 <= each.hull.length <= 250
    assert "Displacement: 53,000 t, asked 53,000 t" in designs[0].comparison()


@pytest.mark.slow
def test_left_free_the_drag_is_lower_than_that_of_most_such_ships(generator):
    drag, displacement, speed = np.exp(labelled_ships(generator, 1, seed=5)[1][:24, :3]).T
    chosen = [hg.design(*each, count=1)[0] for each in zip(displacement, speed, strict=True)]
    assert np.median([each.achieved["drag_coefficient"] for each in chosen] / drag) < 0.9


def test_a_ship_for_fresh_water_displaces_as_much_in_it():
    fresh = hg.Water(1000)
    (found,) = hg.design(2e6, 6, 1, water=fresh)
    assert hg.hydrostatics(found.hull, found.draft, water=fresh).volume == pytest.approx(2000)


def test_unseen_requests_are_met_by_the_real_analysis(generator):
    requests = np.exp(labelled_ships(generator, 1, seed=777)[1][:12, :3])
    for drag, displacement, speed in requests:
        for each in hg.design(displacement, speed, 2, drag_coefficient=drag):
            found = hg.resistance(each.hull, each.draft, speed=speed).total_coefficient[0]
            assert (found, each.achieved["drag_coefficient"]) == pytest.approx(
                (drag,) * 2, rel=0.005
            )


@pytest.mark.parametrize(
    ("options", "missed"),
    [
        ({"drag_coefficient": 1e-4}, "drag coefficient"),
        ({"length": 100, "beam": 20, "draft": 6}, "displacement"),
    ],
)
def test_a_request_that_cannot_be_met_says_so_and_gives_the_nearest(options, missed):
    first, _ = hg.design(53e6, 10, 2, **options)
    assert not first.met
    assert f"cannot be met: the nearest {missed}" in first.warnings[0]
    assert hg.check(first.hull).valid
    assert first.hull.length <= options.get("length", 999)


def test_a_seed_repeats_and_bad_requests_are_named():
    one, same = (hg.design(2e5, 5, 1, seed=3)[0] for _ in "ab")
    assert (one.hull.sections == same.hull.sections).all()
    for options, cause in (({"ship_type": "ark"}, "tanker"), ({"beam": -1}, "beam")):
        with pytest.raises(hg.InputError, match=cause):
            hg.design(2e5, 5, **options)
