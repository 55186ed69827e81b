"""The paper's description of a stern, and its network for one parent."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import cKDTree
from shapes import ROOT, ship

import freecad_hullgan as hg
from freecad_hullgan.datasets.sterns import random_amounts, tanker
from freecad_hullgan.geometry.surface.stern_modes import SternModes
from freecad_hullgan.geometry.surface.stern_sections import (
    SternSections,
    frames_of,
    offset_errors,
)
from freecad_hullgan.inference.stern_network import load_stern_network

TANKER, DRAFT = tanker()
MODES, PARENT = SternModes(TANKER, DRAFT, 1), SternSections.of(TANKER, DRAFT)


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


def test_a_released_model_file_still_answers_for_its_own_parent_alone(unseen):
    model, target = ROOT / "models" / "stern.npz", hg.stern_pressure(unseen[0][0], DRAFT).values
    found = hg.design_stern(TANKER, target, DRAFT, (), model)
    assert (found.started_from, found.reached) == ("the network", True)
    errors = offset_errors(SternSections.of(found.hull, DRAFT, PARENT.curved), unseen[1][0])
    assert errors.mean() < 0.05
    other = hg.design_stern(ship("ferry"), target, 3.5, model=model, refine=False)
    assert (other.started_from, other.amounts.any()) == ("the present stern", False)
