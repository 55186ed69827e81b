import numpy as np
import pytest
from scipy.interpolate import make_interp_spline
from shapes import box_triangles, grid_triangles, ship

import freecad_hullgan as hg
from freecad_hullgan.geometry.hull import MeshHull
from freecad_hullgan.geometry.mesh.triangles import grid_faces
from freecad_hullgan.geometry.quality import validity
from freecad_hullgan.geometry.quality.intersections import self_intersection


def open_keel(s):
    s[20:25, 0, 1] = 0.3


def open_stem(s):
    s[-1, 10:, 1] = 0.2


def across_the_centreplane(s):
    s[6, 2:4, 1] = -0.3


def touching_along_the_skeg(s):
    s[5:12, :4, 1] = 0.0


def points_out_of_order(s):
    s[20, [15, 18]] = s[20, [18, 15]]


def sections_out_of_order(s):
    s[[20, 23]] = s[[23, 20]]


def bow_to_stern(s):
    s[..., 0] = 100 - s[..., 0]


def a_smooth_loop(s):
    t = np.linspace(-1.7, 1.7, 25)
    loop = np.stack([5 - 5 * t**2 / 2.89 + 0.5 * (t + 1.7), 3.5 + t**3 - t], axis=1)
    blend = np.sin(np.linspace(0, np.pi, 15))[:, None, None] ** 0.5
    s[14:29, :, 1:] += np.nan_to_num(blend) * (loop - s[14:29, :, 1:])


def bottom_through_the_deck(s):
    s[16:26, 3:7, 2] += 9 * np.sin(np.linspace(0, np.pi, 10))[:, None]


FAULTS = {
    open_keel: "not closed",
    open_stem: "not closed",
    across_the_centreplane: "centreplane",
    touching_along_the_skeg: "centreplane",
    points_out_of_order: "folded",
    sections_out_of_order: "folded",
    bow_to_stern: "inside out",
    a_smooth_loop: "intersects itself",
    bottom_through_the_deck: "intersects itself",
}


def damaged(fault):
    sections = ship(version=1).sections.copy()  # the faults are placed by its rows
    fault(sections)
    return hg.SectionHull(sections)


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_caught_and_named(fault):
    result = hg.check(damaged(fault))
    assert not result.valid
    assert FAULTS[fault] in " ".join(result.problems)


def test_an_invalid_hull_gives_no_solid():
    with pytest.raises(hg.GeometryError, match="folded"):
        hg.to_shape(damaged(points_out_of_order))


def test_a_batch_gives_the_same_answers_in_order():
    hulls = [ship(), damaged(open_keel), ship("tug"), damaged(points_out_of_order)]
    assert [result.valid for result in hg.check(hulls)] == [True, False, True, False]
    assert hg.check([]) == []


@pytest.mark.parametrize("version", [1, 2])
def test_the_quick_test_never_clears_what_the_full_one_finds_intersecting(version):
    hull = ship(version=version)
    random = np.random.default_rng(0)
    noise = (
        random.standard_normal((40, *hull.sections.shape))
        * np.geomspace(1e-4, 0.3, 40)[:, None, None, None]
    )
    noise[:, :, 0, 1] = noise[:, -1, :, 1] = noise[::2, 0] = 0
    grids = hull.sections + noise
    cleared = validity._cleared(grids, hull.creases)
    assert 0 < cleared.sum() < len(grids)
    for grid in grids[cleared]:
        assert list(validity._grid_problems(hg.SectionHull(grid, creases=hull.creases))) == []


def test_a_flare_that_leans_through_the_deck_is_caught_but_version_1_keeps_its_verdict(
    stored_generator,
):
    grazing = stored_generator.hull(stored_generator.random_parameters(172, seed=1)[171])
    assert hg.check(grazing).valid
    finer = make_interp_spline(np.linspace(0, 1, 25), grazing.sections, axis=1)
    assert "intersects" in " ".join(hg.check(hg.SectionHull(finer(np.linspace(0, 1, 41)))).problems)


def test_a_mesh_that_passes_through_itself_is_caught():
    vertices = damaged(a_smooth_loop).sections.reshape(-1, 3)
    assert "intersects" in " ".join(hg.check(MeshHull(vertices, grid_faces(56, 25))).problems)


def test_surfaces_that_only_touch_do_not_intersect():
    cube = box_triangles(1, 1, 1)
    assert self_intersection(np.concatenate([cube, np.add(cube, [1, 0.3, 0.2])]), 1e-9) is None
    assert (
        self_intersection(np.concatenate([cube, np.add(cube, [0.9, 0.3, 0.2])]), 1e-9) is not None
    )
    assert self_intersection(grid_triangles(ship().sections), 1e-9) is None


@pytest.mark.parametrize("sections", [np.zeros((3, 3)), np.full((56, 25, 3), np.nan), "hull"])
def test_malformed_sections_are_refused(sections):
    with pytest.raises(hg.HullGanError, match="sections"):
        hg.SectionHull(sections)
