"""The grid holds apertures, counters, chines and deck steps."""

import numpy as np
import pytest
from marks import one_in
from shapes import (
    REFERENCES,
    WITHOUT_FIGURES,
    as_mesh,
    box,
    grid_triangles,
    hard_chine_ferry,
    reference_hull,
    ship,
    stern_profile,
)

import freecad_hullgan as hg
from freecad_hullgan.geometry.mesh.preparation import hull_from_triangles


def largest(grid, hull):
    return hg.deviation(grid, hull).largest / hull.length


@pytest.mark.parametrize("name", one_in(3, [*REFERENCES, *WITHOUT_FIGURES]))
def test_reference_hulls_are_held_everywhere(name):
    hull = reference_hull(name)
    grid = hg.encode(hull)
    assert hg.check(grid).problems == ()
    assert largest(grid, hull) < (0.003 if name.startswith("k") else 0.005)


@pytest.mark.parametrize("kind", one_in(3, [k for k in hg.ship_space().presets if "twin" not in k]))
def test_every_ship_type_is_held_everywhere(kind):
    hull = as_mesh(ship(kind))
    grid = hg.encode(hull)
    assert (grid.sections.shape, hg.check(grid).problems) == ((56, 41, 3), ())
    assert largest(grid, hull) < 0.003


def test_a_chine_a_knuckle_and_a_deck_step_stay_sharp():
    hull = hard_chine_ferry(step=3.0)
    grid = hg.encode(hull)
    assert len(grid.creases) == 2
    assert largest(grid, hull) < 0.002
    assert largest(hg.encode(hull, version=1), hull) > 0.005


def with_a_raised_deck(hull, rise):
    """`rise` gives the deck's height over its edge, as a share of the breadth there."""
    points = hull.surface.points(2, 2)
    across = np.linspace(1, 0, 21)[1:]
    deck = points[:, -1:] * np.column_stack([across**0, across, across**0])
    deck[..., 2] += 2 * points[:, -1:, 1] * rise(across)
    triangles = grid_triangles(np.concatenate([points, deck], axis=1))
    return hull_from_triangles(triangles, bow="+x", up="+z", unit="m")


def test_a_cambered_deck_is_held_by_the_grid_its_solid_and_its_feature(document):
    flat = ship("crew boat", 20)
    hull = with_a_raised_deck(flat, lambda across: (1 - across**2) / 25)
    grid = hg.encode(hull)
    assert max(grid.camber) == pytest.approx(hull.beam / 25, rel=0.05)
    assert largest(grid, hull) < 0.001 < 0.008 < largest(flat, hull)
    assert grid.deck_height == pytest.approx(flat.deck_height, rel=0.002)

    volume = np.linalg.det(hull.triangles()).sum() / 6
    feature = hg.add_hull(grid)
    feature.Length, feature.Beam, feature.Depth = (
        f"{2 * v} m" for v in (20, grid.beam, grid.depth)
    )
    document.recompute()
    assert feature.Shape.isValid()
    assert feature.Shape.Volume / 8e9 == pytest.approx(volume, rel=0.002)
    assert hg.read_hull(feature).camber == pytest.approx(2 * np.array(grid.camber))
    assert hg.to_shape(grid.scaled(1.0), wall=0.002).isValid()


@pytest.mark.parametrize(
    "rise", [lambda y: 0 * y, lambda y: 0.05 * (y < 0.3)], ids=["flat", "trunk"]
)
def test_a_flat_deck_or_a_trunk_is_no_camber(rise):
    assert hg.encode(with_a_raised_deck(ship("crew boat", 20, 2), rise)).camber == ()


def test_a_boss_that_reaches_further_aft_than_the_transom_keeps_its_aperture():
    def drawn_aft(points):
        x, _, z = points.T
        return points - np.outer(
            7 * np.clip(1 - z / 4.5, 0, 1) ** 0.5 * np.clip(1 - x / 30, 0, 1), [1, 0, 0]
        )

    hull = as_mesh(ship()).deformed(drawn_aft)
    assert largest(hg.encode(hull), hull) < 0.003


def test_a_grid_is_encoded_again_only_in_another_version():
    first, second = ship("tanker", version=1), ship("tanker")
    assert hg.encode(second) is second
    assert hg.encode(second, version=1).sections.shape == (56, 25, 3)
    assert hg.encode(second, version=1).design_draft == second.design_draft
    assert all(hg.check([second, first]))
    alone = [hg.screen([hull], 6.0, 0.2).volume[0] for hull in (second, first, second)]
    assert hg.screen([second, first, second], 6.0, 0.2).volume == pytest.approx(alone)
    assert alone == pytest.approx([8250] * 3, rel=0.05)


def aperture_depth(hull):
    x = stern_profile(hull, np.linspace(0.5, 3.4, 40))
    return x[x.argmin() :].max() - x.min()


@pytest.mark.slow
def test_varying_fitting_and_stern_design_keep_the_aperture():
    hull, draft = as_mesh(ship()), 4.4
    depth = aperture_depth(hull)
    assert depth > 0.9
    assert aperture_depth(hg.encode(hull, version=1)) < 0.1
    pressure = hg.stern_pressure(hull, draft)
    changed = {
        "encode": hg.encode(hull),
        "lackenby": hg.lackenby(hull, draft, prismatic=0.67),
        "variation": hg.variation_space(hull, draft).hull({"run_low": 0.1}),
        "stern": hg.design_stern(hull, 0.95 * pressure.values, draft).hull,
        "fit": hg.fit(hg.ship_space(), hull).hull,
    }
    for name, each in changed.items():
        assert aperture_depth(each) == pytest.approx(depth, rel=0.35), name


def test_the_largest_distance_is_found_among_slivers_and_says_where():
    hull = as_mesh(ship())
    assert hg.deviation(hull, ship()).largest < 3e-5 * hull.length

    def dented(points):
        return (
            points - [0, 0.3, 0] * np.exp(-(((points[:, :1] - 45) / 3) ** 2)) * points[:, 1:2] / 6.6
        )

    found = hg.deviation(hull.deformed(dented), hull)
    assert (found.largest, found.where[0]) == (
        pytest.approx(0.3, rel=0.1),
        pytest.approx(45, abs=2),
    )


def test_deviation_of_nested_boxes_is_their_gap():
    found = hg.deviation(box(40, 8, 5), box(40, 9, 5))
    assert found.largest == pytest.approx(0.5)
    # Wide to narrow: the sides are 0.5 off, and the added strips 0 to 0.5. The other way, the
    # sides are as far off as the nearest face of the wide box.
    wide = (200 * 0.25 + 45 * 0.25 / 3) / (200 + 360 + 45)
    narrow = (39 * 4 * 0.25 + 44 * 0.25 / 3) / (200 + 320 + 40)
    assert found.rms == pytest.approx(np.sqrt((wide + narrow) / 2), rel=0.02)
