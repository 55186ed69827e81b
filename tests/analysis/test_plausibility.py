import numpy as np
import pytest
from shapes import REFERENCES, WITHOUT_FIGURES, box, reference_hull, ship

import freecad_hullgan as hg


@pytest.mark.parametrize("name", [*REFERENCES, *WITHOUT_FIGURES])
def test_real_hulls_are_plausible(name):
    is_merchant = name.startswith(("kcs", "kvlcc", "DTC", "series60"))
    assert hg.plausibility(reference_hull(name), shafts=int(is_merchant)).problems == ()


WAVE = 0.08 * np.cos(np.pi * np.arange(14) / 1.5)[:, None]


@pytest.mark.parametrize(
    ("where", "change", "cause"),
    [
        (np.s_[14:28, :3, 2], WAVE, "keel line"),
        (np.s_[14:28, -1:, 2], WAVE, "sheer line"),
        (np.s_[20, 28:34, 1], -0.1, "dented"),
    ],
)
def test_waves_and_dents_of_a_thousandth_of_the_length_are_found(where, change, cause):
    sections = ship("tanker").sections.copy()
    sections[where] += change
    assert cause in " ".join(
        hg.plausibility(hg.SectionHull(sections, creases=ship().creases)).problems
    )


def test_a_box_is_not_a_ship():
    assert "prismatic" in hg.plausibility(box()).problems[0]


def test_a_hull_with_its_buoyancy_far_aft_is_not_a_ship():
    def fine_forward(points):
        return points * np.column_stack(
            [np.ones(len(points)), 1 - points[:, 0] / 101, np.ones(len(points))]
        )

    assert "centre of buoyancy" in " ".join(
        hg.plausibility(box(100, 12, 6).deformed(fine_forward)).problems
    )


def rippled(hull, axis, where):
    """With waves a thousandth of the length high along one axis, by a function of x and z."""

    def move(points):
        x, y, z = (points / [hull.length, hull.beam / 2, hull.deck_height]).T
        points = points.copy()
        points[:, axis] += 1e-3 * hull.length * where(x, z) * (np.tanh(9 * y) if axis == 1 else 1)
        return points

    return hull.deformed(move)


@pytest.mark.parametrize(
    ("axis", "where", "cause"),
    [
        (0, lambda x, z: 3 * (x > 0.9) * np.sin(25 * z), "stem is wavy"),
        (0, lambda x, z: 6 * (x < 0.1) * np.sin(30 * z), "stern's profile"),
        (1, lambda x, z: 3 * (x > 0.8) * np.sin(25 * z), "bow is wavy"),
        (1, lambda x, z: 2 * (x < 0.2) * np.sin(25 * z), "stern is wavy"),
        (1, lambda x, z: 2 * (x < 0.2) * np.sin(100 * x), "stern is dented"),
        (2, lambda x, z: (x > 0.78) * z * np.sin(80 * x), "wavy at the bow"),
    ],
)
def test_waves_at_the_ends_are_found(axis, where, cause):
    hull = ship("bulk carrier")
    assert cause in " ".join(hg.plausibility(rippled(hull, axis, where)).problems)


def test_a_stern_with_no_room_for_a_propeller_is_found():
    assert hg.plausibility(ship("tanker"), shafts=1)
    assert "room for a propeller" in hg.plausibility(ship("crew boat"), 1).problems[0]
