import pytest

import freecad_hullgan as hg


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"beam": 0.018}, "No ship has a beam of at most 0.018 m and a displacement of 3,500 t"),
        ({"beam": 4}, "No ship has|proportions"),
        ({"length": (90_000, 110_000)}, "No ship has a length of 90,000 to 110,000 m"),
        ({"draft": 0.005}, "No ship has a draft"),
        ({"displacement": 3.5e15}, "No ship has a displacement"),
        ({"speed": 9260}, "18,000 kn"),
    ],
)
def test_an_absurd_request_is_refused(asked, cause):
    with pytest.raises(hg.HullGanError, match=cause):
        hg.design(**{"displacement": 3.5e6, "speed": 9.26, "ship_type": "ferry"} | asked)


def test_an_absurd_brief_or_size_is_refused():
    with pytest.raises(hg.InfeasibleBriefError, match="No ship has") as refused:
        hg.optimise(hg.Brief(ship_type="ferry", speed=9, volume=3400, waterline_beam=(0, 0.018)))
    assert refused.value.constraints == ("waterline_beam", "volume")
    with pytest.raises(hg.InputError, match=r"No hull measures 100 × 0\.018"):
        hg.ship_space().hull(length=100, beam=0.018)
