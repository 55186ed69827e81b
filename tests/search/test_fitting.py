import numpy as np
import pytest
from shapes import reference_hull, wigley

import freecad_hullgan as hg


def test_the_generator_finds_one_of_its_own_hulls_again(generator):
    hidden = generator.sample(1, seed=99, length=80)[0]
    found = hg.fit(generator, hg.SectionHull(hidden.sections, creases=hidden.creases))
    assert found.error < 0.05
    assert found.hull.length == pytest.approx(80)
    assert found.error == pytest.approx(100 * hg.deviation(found.hull, hidden).rms / 80, rel=1e-6)


@pytest.mark.slow
def test_the_modeller_fits_a_hull_unlike_any_preset():
    found = hg.fit(hg.ship_space(), wigley())
    assert found.error < 0.05
    assert hg.check(found.hull).valid


@pytest.mark.parametrize("name", ["kcs.iges", "dtmb5415.stl", "workboat.stl", "z-down-vessel.stl"])
@pytest.mark.slow
def test_real_hulls_are_fitted(generator, name):
    assert hg.fit(generator, reference_hull(name)).error < 0.26
    assert hg.fit(hg.ship_space(), reference_hull(name)).error < 0.25


def test_a_blend_runs_evenly_from_one_hull_to_the_other(generator):
    first, last = generator.sample(2, seed=5, length=300, ship_type="tanker")
    first = first.scaled(60)
    hulls = hg.blend(generator, first, last, count=5)
    assert hulls[0].sections == pytest.approx(first.sections, abs=1e-3)  # float32 layers
    assert hg.deviation(hulls[-1], last).rms < 0.0025 * 300
    assert [hull.length for hull in hulls] == pytest.approx([60, 120, 180, 240, 300])
    steps = np.diff([list(hull.recipe.parameters.values()) for hull in hulls], axis=0)
    assert np.ptp(steps, axis=0).max() < 1e-12
    assert all(hg.check(hulls))
