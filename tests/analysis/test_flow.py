import numpy as np
import pytest
import tank
from shapes import (
    TANK_RESIDUARY,
    TITLES,
    WIGLEY_DAWSON,
    box,
    reference_hull,
    ship,
    spheroid_pressure_error,
    wigley,
)

import freecad_hullgan as hg


@pytest.mark.parametrize("length", [10, 40])
def test_double_body_pressure_on_a_sphere_and_an_ellipsoid_converges(length):
    coarse, usual = (spheroid_pressure_error(length, 10, each) for each in (0.25, 1))
    assert usual < min(0.013, 0.7 * coarse)


def test_the_fixed_wigley_hull_matches_a_published_dawson_solver():
    found = hg.resistance(wigley(), 6.25, list(WIGLEY_DAWSON), method="panel", free=False)
    assert 1000 * found.wave_coefficient == pytest.approx(list(WIGLEY_DAWSON.values()), rel=0.11)


@pytest.mark.parametrize("name", TANK_RESIDUARY)
def test_real_ships_have_the_tanks_residuary_resistance(name):
    """At model scale, since the tank's figure holds the model's form drag."""
    _, residuary = TANK_RESIDUARY[name]
    *_, found = tank.model_test(TITLES[name], "panel", list(residuary))
    ours = 1000 * (found.total_coefficient - found.friction_coefficient)
    assert ours == pytest.approx(list(residuary.values()), rel=0.15)


def test_kcs_sinks_and_trims_as_in_the_tank():
    found = hg.flow(reference_hull("kcs.iges"), 10.8, 0.26, reference_length=230)
    assert found.sinkage / 230 == pytest.approx(1.92e-3, rel=0.1)
    assert found.trim == pytest.approx(-0.169, abs=0.05)
    hull = reference_hull("kcs.iges")
    afloat = hg.hydrostatics(hull, 10.8)
    at_flotation = found.sinkage + np.radians(found.trim) * (hull.length / 2 - afloat.lcf)
    stiffness = 1026 * 9.81 * afloat.waterplane_area
    assert found.sinkage_force == pytest.approx(stiffness * at_flotation, rel=0.05)


def test_doubling_the_panels_changes_little():
    coarse, fine = (hg.flow(ship(), 4.4, 0.28, refinement=each) for each in (0.5, 1))
    assert len(fine.pressure) == pytest.approx(2 * len(coarse.pressure), rel=0.1)
    assert fine.wave_coefficient == pytest.approx(coarse.wave_coefficient, rel=0.1)


def test_the_waves_have_kelvins_length_and_none_run_ahead():
    found = hg.flow(wigley(), 6.25, 0.25, free=False)
    x, heights = found.waves[0][0, :, 0], found.elevations[0][0]
    astern = x < -8
    lengths = np.linspace(25, 55, 301)
    waves = [np.exp(2j * np.pi * x[astern] / each) for each in lengths]
    misfits = [np.linalg.lstsq(np.c_[w.real, w.imag], heights[astern], None)[1] for w in waves]
    assert lengths[np.argmin(misfits)] == pytest.approx(2 * np.pi * 0.25**2 * 100, rel=0.1)
    assert np.abs(heights[x > 112]).max() < 0.05 * heights.max()


def test_generated_hulls_and_a_box_get_an_answer_or_a_clear_refusal(generator):
    refused = 0
    for hull in [box(), *generator.sample(12, seed=2)]:
        try:
            found = hg.flow(hull, 0.55 * hull.deck_height, 0.3, refinement=0.3)
        except hg.SolverError:
            refused += 1
        else:
            assert 1e-4 < found.wave_coefficient < 0.1
    assert refused <= 1


def test_a_long_solve_reports_and_can_be_cancelled():
    def stop(progress):
        assert (progress.stage, progress.total) == ("Panel solver", 2)
        raise hg.Cancelled

    with pytest.raises(hg.Cancelled):
        hg.resistance(ship(), 4.4, [0.2, 0.3], method="panel", progress=stop)
