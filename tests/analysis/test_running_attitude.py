"""The panel solver's sinkage and trim, and the forces behind them."""

import numpy as np
import pytest
from shapes import half_spheroid, ship, wigley

import freecad_hullgan as hg
from freecad_hullgan.analysis.flow import boundary_layer

WATER, GRAVITY = hg.Water(), 9.80665


def test_a_slow_spheroid_sinks_level_by_the_suction_of_lambs_flow(monkeypatch):
    monkeypatch.setattr(boundary_layer, "displacement_outflow", lambda _, speeds, __: 0 * speeds)
    length, radius, froude = 40, 2.5, 0.15
    found = hg.flow(half_spheroid(length, 2 * radius, 1), radius, froude, refinement=0.4)

    eccentricity = np.sqrt(1 - (2 * radius / length) ** 2)
    alpha = 2 * (1 - eccentricity**2) / eccentricity**3 * (np.arctanh(eccentricity) - eccentricity)
    angle = (np.arange(2000) + 0.5) * np.pi / 2000
    along, outward = length / 2 * np.sin(angle), radius * np.cos(angle)
    pressure = 1 - (2 / (2 - alpha)) ** 2 * along**2 / (along**2 + outward**2)
    strips = 2 * radius * np.sin(angle) * along * np.pi / 2000  # of the waterplane
    suction = -pressure @ strips * WATER.density / 2 * found.speed**2

    assert found.sinkage_force == pytest.approx(suction, rel=0.1)
    stiffness = WATER.density * GRAVITY * strips.sum()
    assert found.sinkage == pytest.approx(suction / stiffness, rel=0.1)
    assert abs(found.trim_moment) < 0.03 * suction * length


def test_near_the_hump_a_hull_squats_by_the_stern_and_pays_for_it():
    free, fixed = (
        hg.flow(wigley(), 6.25, 0.45, free=each, refinement=0.3) for each in (True, False)
    )
    afloat = hg.hydrostatics(wigley(), 6.25)
    stiffness = WATER.density * GRAVITY * afloat.longitudinal_inertia
    assert 0.5 < free.trim < 1.5
    assert np.radians(free.trim) == pytest.approx(free.trim_moment / stiffness, rel=0.1)
    assert free.wave_resistance > 1.1 * fixed.wave_resistance
    dynamic_force = WATER.density / 2 * free.speed**2 * afloat.wetted_area
    assert free.wave_resistance == pytest.approx(free.wave_coefficient * dynamic_force)


def test_below_the_solvers_slowest_speed_cw_falls_as_the_fourth_power():
    found = hg.resistance(ship(), 6, [0.075, 0.15], method="panel", free=False, refinement=0.25)
    assert 0 < found.transom[0] == pytest.approx(found.transom[1] / 4)
    assert found.wave_coefficient[0] == pytest.approx(found.wave_coefficient[1] / 16)
    assert "too short" in found.warnings[0]


def test_a_remembered_solution_is_not_given_for_another_condition():
    def drag(**changes):
        condition = {"draft": 6.25, "froude": 0.4, "free": False, "refinement": 0.25}
        return hg.flow(wigley(), **condition | changes).wave_resistance

    first = drag()
    assert drag(water=hg.Water(WATER.density / 2)) == pytest.approx(first / 2)
    for changes in ({"draft": 6}, {"froude": 0.41}, {"free": True}, {"refinement": 0.3}):
        assert drag(**changes) != pytest.approx(first, rel=1e-4)
