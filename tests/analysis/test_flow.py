import numpy as np
import pytest
import tank
from shapes import (
    REFERENCES,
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
from freecad_hullgan.analysis.flow import drag, runs
from freecad_hullgan.analysis.flow.sheet import SurfaceSheet
from freecad_hullgan.analysis.flow.sources import PORT_AND_STARBOARD, Panels, grid_quads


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


@pytest.mark.parametrize("name", TANK_RESIDUARY)
def test_real_ships_waves_are_within_a_factor_of_the_tanks(name):
    """The tank's are what 1 + k = 1.1 leaves of its residuary resistance."""
    length, residuary = TANK_RESIDUARY[name]
    *_, model = tank.model_test(TITLES[name], "holtrop", list(residuary))
    waves = np.array(list(residuary.values())) - 100 * model.friction_coefficient
    found = hg.resistance(
        reference_hull(name), REFERENCES[name].draft, list(residuary), None, "panel", length
    )
    assert np.abs(np.log(1000 * found.wave_coefficient / waves)).max() < np.log(1.5)


@pytest.mark.parametrize("name", ["KCS", "DTMB 5415"])
def test_real_ships_totals_are_within_six_per_cent_of_the_tank(name):
    froude, measured, _ = tank.model_test(name)
    step = len(froude) // 6
    found = tank.model_test(name, "panel", froude[::step])[2]
    assert np.abs(found.total / measured[::step] - 1).mean() < 0.06


def test_a_yacht_with_its_lcb_aft_has_less_resistance_as_in_the_delft_series():
    """The tank's residuary at Fn 0.35 is 13 to 20% higher with LCB amidships than 5% aft."""
    hull = ship("sailing yacht", 2.1)
    draft = 0.127
    pair = (hg.lackenby(hull, draft, lcb=lcb_at(hull, draft, share)) for share in (0.5, 0.45))
    towed = (hg.resistance(each, draft, 0.35, method="panel", refinement=0.5) for each in pair)
    amidships, aft = (each.total - each.friction for each in towed)
    assert 1.02 < amidships / aft < 1.4


def lcb_at(hull, draft, share):
    x = hg.hydrostatics(hull, draft).waterline[..., 0]
    return x.min() + share * np.ptp(x)


@pytest.mark.parametrize("free", [False, True])
def test_a_curve_has_the_same_figures_as_its_speeds_one_by_one(free):
    settings = {"method": "panel", "free": free, "refinement": 0.26}
    curve = hg.resistance(ship(), 4.4, [0.2, 0.25, 0.33, 0.4], **settings)
    runs._remembered.clear()
    single = [hg.resistance(ship(), 4.4, each, **settings).total[0] for each in curve.froude]
    assert curve.total == pytest.approx(single, rel=1e-5)


def test_a_transom_runs_dry_as_the_speed_rises():
    hull = ship("motor yacht")
    found = hg.resistance(
        hull, 0.545 * hull.deck_height, [0.2, 0.55], method="panel", refinement=0.3
    )
    assert found.transom[0] > found.wave[0]
    assert found.transom[1] < 0.02 * found.wave[1]


def test_the_wave_pattern_holds_most_of_the_energy_that_the_pressure_gives(monkeypatch):
    by_pressure = hg.flow(wigley(), 6.25, 0.3, free=False, refinement=0.51).wave_resistance
    monkeypatch.setattr(drag, "_on_the_panels", lambda *_: -1.0)
    by_pattern = hg.flow(wigley(), 6.25, 0.3, free=False, refinement=0.511).wave_resistance
    assert 0.35 < by_pattern / by_pressure < 0.8


def test_a_sheets_lines_and_rectangles_agree_with_hess_and_smiths_panels():
    edges, sides = -np.arange(13) / 10, np.tile([[0.05], [0.15], [0.4]], 12)
    sheet = SurfaceSheet(edges, sides, np.zeros(12), 0.07)
    points, columns = sheet.points.reshape(-1, 3), np.tile(np.arange(12), 2)
    directions = np.repeat(np.eye(3)[:, None], len(points), axis=1)
    found = np.empty((3, len(points), len(points)), np.float32)
    sheet.fill_influence(found, points, directions)
    sheet.correct_influence(found, points, directions, columns)
    corners = np.stack(np.broadcast_arrays(edges, sides[:, :1], 0.07), axis=-1)
    exact = Panels.of(grid_quads(corners)).velocities(points, PORT_AND_STARBOARD)
    assert found == pytest.approx(exact, abs=0.003 * float(np.abs(exact).max()))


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
    coarse, fine = (hg.flow(ship(), 4.4, 0.28, refinement=each) for each in (1, 2))
    assert len(fine.pressure) == pytest.approx(2 * len(coarse.pressure), rel=0.1)
    assert fine.wave_coefficient == pytest.approx(coarse.wave_coefficient, rel=0.1)
    coarse, fine = (hg.resistance(ship(), 4.4, 0.28, method="panel", refinement=r) for r in (1, 2))
    assert fine.total == pytest.approx(coarse.total, rel=0.015)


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
