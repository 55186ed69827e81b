"""What the empirical methods are told about a hull."""

from dataclasses import asdict

import numpy as np
import pytest
from shapes import box_triangles, grid_triangles, ship, wigley

import freecad_hullgan as hg
from freecad_hullgan.analysis.hydrostatics.wetted_grids import WettedGrids
from freecad_hullgan.analysis.towing.from_grids import TowingBatch
from freecad_hullgan.analysis.towing.from_mesh import MeshTowing
from freecad_hullgan.geometry.mesh.preparation import hull_from_triangles


def particulars(hull, draft):
    return MeshTowing.of(hull, draft, hg.Water()).particulars


def wall_sided(plan):
    """A hull through (x, half-breadth, height), whose sections are rectangles on the baseline."""
    points = [[(x, 0, 0), (x, y, 0), (x, y, z)] for x, y, z in plan]
    return hull_from_triangles(grid_triangles(np.array(points, float)), bow="+x", up="+z")


def test_the_wigley_hull():
    p = particulars(wigley(), 6.25)
    measured = (p.block, p.prismatic, p.midship, p.lcb, p.lcf, p.bulb_area, p.transom_area)
    assert measured == pytest.approx((4 / 9, 2 / 3, 2 / 3, 50, 50, 0, 0), rel=1e-3)
    assert np.tan(np.radians(p.entrance_angle)) == pytest.approx(0.2 * 0.93, rel=1e-3)


def test_a_wedge_has_its_centres_a_third_of_the_way_from_its_transom():
    triangles = box_triangles(30, 6, 4)
    triangles[..., 1] *= 1 - triangles[..., 0] / 30
    p = particulars(hull_from_triangles(triangles, bow="+x"), 2.0)
    assert (p.lcb, p.lcf, p.volume, p.waterplane_area) == pytest.approx((10, 10, 180, 90))
    assert (p.transom_area, p.entrance_angle) == pytest.approx((12, np.degrees(np.arctan(0.1))))


def test_centres_are_measured_from_the_waterlines_aft_end_and_not_from_an_overhang():
    yacht = ship("sailing yacht", 12.0)
    draft = 0.45 * yacht.deck_height
    p, afloat = particulars(yacht, draft), hg.hydrostatics(yacht, draft)
    overhang = afloat.waterline[..., 0].min()
    assert overhang > 0.3
    assert (p.lcb, p.lcf) == pytest.approx((afloat.lcb - overhang, afloat.lcf - overhang), 1e-4)


@pytest.mark.parametrize("draft", [3.9, 4 - 1e-9, 4.0])
def test_a_hull_that_floats_at_its_deck_keeps_its_length(draft):
    assert particulars(hull_from_triangles(box_triangles(30, 6, 4)), draft).length == pytest.approx(
        30
    )


def test_a_ram_below_the_waterline_is_a_bulb():
    ram = wall_sided([(0, 3, 5), (20, 3, 5), (36, 1, 5), (36, 1, 2), (40, 1, 2)])
    p = particulars(ram, 3.5)
    assert (p.bulb_area, p.bulb_height) == pytest.approx((4, 1), rel=0.02)


@pytest.mark.parametrize(
    "kind", ["container ship", "tanker", "ferry", "naval combatant", "crew boat"]
)
def test_a_search_measures_on_the_grid_what_the_analysis_measures_on_the_mesh(kind):
    hull = ship(kind)
    draft, grids = 0.6 * hull.deck_height, hull.sections[None]
    exact = MeshTowing.of(hull, draft, hg.Water())
    (quick,) = TowingBatch(grids, WettedGrids.of(grids, np.array([draft])), hg.Water())
    found, expected = asdict(quick.particulars), asdict(exact.particulars)
    section = expected["largest_section_area"]
    for name, tolerance in [
        ("bulb_area", 0.02 * section),
        ("transom_area", 0.02 * section),
        ("entrance_angle", 1.5),
        ("bulb_height", 0.1 * draft if expected["bulb_area"] > 0.02 * section else np.inf),
    ]:
        assert found.pop(name) == pytest.approx(expected.pop(name), abs=tolerance), name
    assert found == pytest.approx(expected, rel=0.01)
    speeds = np.array([3.0, 20.0])
    assert quick.transom_resistance(speeds) == pytest.approx(
        exact.transom_resistance(speeds), rel=0.05, abs=1e3
    )
