import numpy as np
import pytest
from shapes import REFERENCES, reference_hull, ship, volume_of

import freecad_hullgan as hg


@pytest.mark.parametrize("name", ["kcs.iges", "series60.iges", "drawn"])
@pytest.mark.parametrize(
    ("fuller", "forward", "parallel"), [(0.03, 0.01, 0.2), (-0.03, -0.015, None)]
)
def test_lackenby_reaches_its_targets_and_keeps_the_rest(name, fuller, forward, parallel):
    hull, draft = (
        (ship(), 4.4) if name == "drawn" else (reference_hull(name), REFERENCES[name].draft)
    )
    before = hg.hydrostatics(hull, draft)
    prismatic, lcb = before.prismatic_coefficient + fuller, before.lcb + forward * hull.length
    varied = hg.lackenby(hull, draft, prismatic, lcb, parallel)
    after = hg.hydrostatics(varied, draft)
    assert after.prismatic_coefficient == pytest.approx(prismatic, abs=0.002)
    assert after.lcb == pytest.approx(lcb, abs=5e-4 * hull.length)
    assert after.parallel_midbody == pytest.approx(parallel or before.parallel_midbody, abs=0.01)
    for field in ("waterline_length", "waterline_beam", "largest_section_area"):
        assert getattr(after, field) == pytest.approx(getattr(before, field), rel=2e-3)


def test_a_change_beyond_reach_is_refused():
    with pytest.raises(hg.InputError, match="smaller change"):
        hg.lackenby(ship(), 4.4, prismatic=0.95)


def test_a_lattice_that_moves_linearly_stretches_the_hull():
    moves = np.zeros((2, 2, 2, 3))
    moves[1, :, :, 0], moves[:, 1, :, 1] = 10, ship().beam / 4
    assert volume_of(hg.deform(ship(), moves)) == pytest.approx(1.65 * volume_of(ship()), rel=5e-3)
    moves[1, :, :, 0] = -300
    with pytest.raises(hg.GeometryError, match="too large"):
        hg.deform(ship(), moves)
    moves[:, 0, :, 1] = 1
    with pytest.raises(hg.InputError, match="centreplane"):
        hg.deform(ship(), moves)


def test_the_space_of_an_imported_hull_starts_from_it_and_can_be_searched():
    kcs = reference_hull("kcs.iges")
    space, before = hg.variation_space(kcs, 10.8), hg.hydrostatics(kcs, 10.8)
    assert hg.deviation(space.hull(), kcs).rms < 5e-4 * kcs.length
    fuller = hg.hydrostatics(space.hull({"prismatic_change": 0.03}), 10.8).prismatic_coefficient
    same = hg.hydrostatics(space.hull(), 10.8).prismatic_coefficient
    assert fuller - same == pytest.approx(0.03, abs=0.002)
    assert all(hg.check(space.sample(30, seed=0)))
    brief = hg.Brief(speed=12.35, volume=before.volume, waterline_length=(230, 235), draft=10.8)
    best = hg.optimise(space, brief, population=8, iterations=10, method="michell", ranking=None)
    assert best.parent.hull is kcs
    assert best.objective < 0.9 * best.parent.searched
