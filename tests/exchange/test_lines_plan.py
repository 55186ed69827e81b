import numpy as np
import pytest
from shapes import (
    as_mesh,
    box,
    flat_areas,
    grid_triangles,
    hard_chine_ferry,
    reference_hull,
    ship,
    wigley,
)

import freecad_hullgan as hg
from freecad_hullgan.geometry.lines import Lines
from freecad_hullgan.geometry.mesh.preparation import hull_from_triangles


def words(plan):
    return [text.words for text in plan.texts]


def lpp_of(plan):
    title = next(k for k, each in enumerate(words(plan)) if each.startswith("Length between"))
    return float(words(plan)[title + 1].removesuffix(" m"))


def test_a_round_hulls_only_edges_are_its_sheer_and_its_transoms(stored_generator):
    """Version 1 draws no aperture, skeg or chine, which would be real edges."""
    presets = [
        ship(kind, version=1) for kind in ("container ship", "tanker", "naval combatant", "trawler")
    ]
    for hull in [*stored_generator.sample(50, seed=15), *presets]:
        sheer, *others = Lines(hull).edges()
        assert np.ptp(sheer[:, 0]) > 0.85 * hull.length
        assert len(others) <= 1
        assert all(np.ptp(edge[:, 0]) < 0.045 * hull.length for edge in others)


@pytest.mark.parametrize("name", ["container ship", "kcs.iges", "kvlcc2m.iges", "series60.iges"])
def test_a_meshs_bulb_and_bilge_get_no_lines(name):
    hull = reference_hull(name) if "." in name else as_mesh(ship(name))
    for edge in Lines(hull).edges():
        is_transom = edge[:, 0].max() < 0.01 * hull.length
        assert is_transom or np.median(edge[:, 2]) > 0.99 * hull.deck_height


def test_a_chine_and_a_knuckle_are_drawn():
    hull = hard_chine_ferry()
    for each in (hull, hg.encode(hull)):
        long = [edge for edge in Lines(each).edges() if np.ptp(edge[:, 0]) > 40]
        heights = sorted(np.interp(30, edge[:, 0], edge[:, 2]) for edge in long)
        assert heights == pytest.approx([1.5, 4.5, 7.0], abs=0.05)


def test_a_meshs_knuckle_is_drawn_once_and_on_through_where_it_is_faint():
    x = np.linspace(0, 40, 41)
    turn = np.radians(12 + 28 * np.cos(np.pi * x / 40) ** 2)
    lines = [(0 * x, 0), (3 + 0 * x, 0), (3 + 0 * x, 2), (3 + 2 * np.tan(turn), 4)]
    grid = np.array([(x, y, z + 0 * x) for y, z in lines]).transpose(2, 0, 1)
    hull = hull_from_triangles(grid_triangles(grid), bow="+x", up="+z", unit="m")
    (knuckle,) = (edge for edge in Lines(hull).edges() if np.allclose(edge[:, 2], 2))
    assert np.ptp(knuckle[:, 0]) == pytest.approx(40)


def test_flats_are_outlined_where_there_are_any():
    hull = ship("tanker", 244)
    lines = Lines(hull)
    (bottom,), (side,) = lines.flat_of_bottom(), lines.flat_of_side()
    widths = 2 * bottom[:, 1], hull.deck_height - side[:, 2]
    areas = [
        np.diff(c[:, 0]) @ (w[1:] + w[:-1]) / 2 for c, w in zip((bottom, side), widths, strict=True)
    ]
    assert areas == pytest.approx(flat_areas(hull, 5e-3), rel=0.08)
    assert {"FOB", "FOS"} <= set(words(hg.lines_plan(hull, 15)))
    assert not {"FOB", "FOS"} & set(words(hg.lines_plan(ship("sailing yacht"), 5)))


def test_the_sectional_area_curve_of_the_wigley_hull_is_a_parabola():
    curve, _ = hg.lines_plan(wigley(), 6.25).curves["Sectional_areas"]
    x, area = ((curve - curve.min(axis=0)) / np.ptp(curve, axis=0)).T
    assert area == pytest.approx(4 * x * (1 - x), abs=0.01)


@pytest.mark.parametrize(
    ("name", "draft", "lpp"), [("kcs.iges", 10.8, 230), ("kvlcc2m.iges", 20.8, 320)]
)
def test_the_estimated_lpp_is_near_a_real_ships(name, draft, lpp):
    assert lpp_of(hg.lines_plan(reference_hull(name), draft)) == pytest.approx(lpp, rel=0.01)


def test_stations_divide_the_lpp(document):
    hull = ship("container ship", 244)
    plan = hg.lines_plan(hull, 10.8, lpp=230)
    assert (lpp_of(plan), "11.5 m" in words(plan)) == (230, True)
    places = {text.words: text.x for text in plan.texts if text.words in ("AP", "FP")}
    assert (places["FP"] - places["AP"]) * plan.scale / 1000 == pytest.approx(230)
    assert lpp_of(hg.lines_plan(box(), 2)) == 40
    assert "230 m" in hg.add_lines_plan(hg.add_hull(hull), lpp=230).Svg
    with pytest.raises(hg.InputError, match="Lpp must be near"):
        hg.lines_plan(hull, 10.8, lpp=23)
