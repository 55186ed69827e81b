from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import cKDTree
from shapes import reference_hull, ship, with_another_stern

import freecad_hullgan as hg
from freecad_hullgan.datasets.sterns import random_amounts, tanker
from freecad_hullgan.geometry.surface.encoding import grid_of
from freecad_hullgan.geometry.surface.stern_sections import (
    SternModes,
    SternSections,
    frames_of,
    offset_errors,
)
from freecad_hullgan.inference.stern_network import load_stern_network

TANKER, DRAFT = tanker()
MODES, PARENT = SternModes(TANKER, DRAFT), SternSections.of(TANKER, DRAFT)


@pytest.fixture(scope="module")
def unseen():
    random = np.random.default_rng(4321)
    hulls = [MODES.hull_of(random_amounts(MODES, random)) for _ in range(24)]
    return hulls, [SternSections.of(hull, DRAFT, PARENT.curved) for hull in hulls]


def test_the_description_follows_the_sections_without_their_flats_and_leads_back(unseen):
    assert PARENT.control_points.shape == (14, 23, 2)
    for frame, fitted in zip(frames_of(TANKER, DRAFT), PARENT.offsets(5000), strict=True):
        gaps = cKDTree(fitted).query(frame[:, 1:])[0]
        curved = (frame[:, 2] > 0.1) & (frame[:, 1] < 28.9)
        assert gaps[curved].max() < 0.03
    assert PARENT.offsets()[-1, 0, 0] > 20
    back = MODES.hull_of(MODES.through(unseen[1][0]))
    assert offset_errors(SternSections.of(back, DRAFT, PARENT.curved), unseen[1][0]).max() < 0.02
    assert back.sections[23:] == pytest.approx(TANKER.sections[23:], abs=1e-3)


def test_the_variations_are_a_metre_or_more_in_twelve_ways(unseen):
    points = np.array([each.offsets() for each in unseen[1]])
    # Of so few variations, the nine aftmost sections show it. Midship does not move.
    assert np.ptp(points, axis=0).max(axis=(1, 2))[:9].min() > 1
    sizes = np.linalg.svd((points - points.mean(axis=0)).reshape(len(points), -1), compute_uv=False)
    assert sizes[11] > 0.02 * sizes[0]


def test_the_network_is_within_a_designers_tolerance_on_unseen_sterns(unseen):
    maps = np.array([hg.stern_pressure(hull, DRAFT).values for hull in unseen[0]])
    found = load_stern_network().control_points(maps)
    errors, of_parent = (
        np.sqrt(
            np.mean(
                [
                    offset_errors(replace(PARENT, control_points=p), s) ** 2
                    for p, s in zip(points, unseen[1], strict=True)
                ]
            )
        )
        for points in (found, 0 * found + PARENT.control_points)
    )
    assert errors < min(0.002, of_parent / 100)


def test_the_map_agrees_with_the_general_panelling():
    pressure, general = hg.stern_pressure(TANKER, DRAFT), hg.flow(TANKER, DRAFT)
    shoulder = np.abs(general.centres[:, 0] / TANKER.length - 0.3) < 0.15
    assert pressure.values[12:].min() == pytest.approx(general.pressure[shoulder].min(), rel=0.03)


def test_a_hull_in_the_networks_range_starts_from_its_answer(unseen):
    found = hg.design_stern(TANKER, hg.stern_pressure(unseen[0][0], DRAFT).values, DRAFT)
    assert (found.started_from, found.reached) == ("the network", True)
    assert (
        offset_errors(SternSections.of(found.hull, DRAFT, PARENT.curved), unseen[1][0]).mean()
        < 0.05
    )


@pytest.mark.parametrize("name", [pytest.param("kcs.iges", marks=pytest.mark.slow), "generated"])
def test_a_hidden_variation_of_another_hull_is_found(name, generator, document):
    hull, draft = (
        (reference_hull(name), 10.8)
        if "." in name
        else (generator.hull(generator.presets["ferry"]), 3.8)
    )
    target = hg.stern_pressure(with_another_stern(hull, draft), draft)
    found = hg.design_stern(hull, target, draft)
    before, after = (
        np.linalg.norm(hg.stern_pressure(each, draft).values - target.values)
        for each in (hull, found.hull)
    )
    assert after < 0.2 * before
    assert found.started_from == "the present stern"
    stern = hg.add_stern(found, hg.add_hull(hull))
    assert stern.Shape.isValid()
    stern.Strength = 0
    document.recompute()
    assert stern.Shape.Volume == pytest.approx(hg.to_shape(grid_of(hull)).Volume)


def test_the_suction_peak_falls_by_15_per_cent_at_constant_volume_and_lcb():
    present = hg.stern_pressure(TANKER, DRAFT)
    found = hg.design_stern(
        TANKER, present.limited(0.85 * present.suction_peak), DRAFT, ["volume", "lcb"]
    )
    assert hg.stern_pressure(found.hull, DRAFT).suction_peak / present.suction_peak < 0.85
    before, after = (hg.hydrostatics(each, DRAFT) for each in (TANKER, found.hull))
    assert (after.volume, after.lcb) == pytest.approx((before.volume, before.lcb), rel=2e-4)


@pytest.mark.slow
def test_a_held_beam_is_kept_though_the_target_is_a_broader_sterns():
    hull = ship()

    def broadened(points):
        bulge = np.sin(np.pi * np.clip(points[:, :1] / 50, 0, 1)) ** 2
        return points * (1 + 0.06 * bulge * [0, 1, 0])

    broader = hull.deformed(broadened)
    found = hg.design_stern(hull, hg.stern_pressure(broader, 4.4), 4.4, "beam")
    assert found.hull.beam < 1.005 * hull.beam < 1.03 * hull.beam < broader.beam


@pytest.mark.slow
def test_a_target_that_no_stern_reaches_is_reported():
    found = hg.design_stern(ship(), np.full((32, 16), 0.6), 4.4, "volume")
    assert not found.reached
    assert "No fair stern" in found.warnings[0]
    assert hg.check(found.hull).valid


def test_a_map_is_edited_saved_and_read_at_any_fineness(tmp_path):
    present, path = hg.stern_pressure(ship(), 4.4), tmp_path / "map.csv"
    assert (present.raised(0.1, 0.25, 0.5).values - present.values).max() == pytest.approx(
        0.1, rel=0.1
    )
    assert np.diff(present.smoothed().values, 2).std() < np.diff(present.values, 2).std()
    hg.write_stern_pressure(present, path)
    assert hg.read_stern_pressure(path, present).values == pytest.approx(present.values, abs=1e-6)
    path.write_text("x/L;0;1\n0;0,5;0,5\n0,5;0;0\n")
    assert hg.read_stern_pressure(path, present).values[:, 3] == pytest.approx(0.5 - present.x)
    path.write_text("x/L;0;1\n0;101325;0,5\n0,5;0;0\n")
    with pytest.raises(hg.HullFileError, match=r"line 2: .*Cp"):
        hg.read_stern_pressure(path, present)
    with pytest.raises(hg.InputError, match=r"\(32, 16\)"):
        hg.design_stern(ship(), [[0.0]], 4.4)
