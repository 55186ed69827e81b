from math import gamma

import numpy as np
import pytest
from shapes import box, box_triangles, grid_triangles, ship

import freecad_hullgan as hg
from freecad_hullgan.geometry.mesh.preparation import hull_from_triangles


def of_box(order, size):
    means = [0 if n % 2 else (side / 2) ** n / (n + 1) for n, side in zip(order, size, strict=True)]
    return np.prod(means) / np.prod(size) ** (sum(order) / 3)


@pytest.mark.parametrize("draft", [None, 2.0])
def test_a_box_has_the_closed_form(draft):
    found = hg.moment_invariants(box(40, 8, 5), draft)
    assert len(found) == 35
    for order, value in found.items():
        assert value == pytest.approx(of_box(order, (40, 8, draft or 5)), abs=1e-9)


def test_a_wedge_has_the_odd_moments_of_a_triangle():
    triangles = box_triangles(30, 6, 4)
    triangles[..., 1] *= 1 - triangles[..., 0] / 30
    found = hg.moment_invariants(hull_from_triangles(triangles, bow="+x"))
    assert found[2, 0, 0] == pytest.approx(30**2 / 18 / 360 ** (2 / 3), abs=1e-9)
    assert found[3, 0, 0] == pytest.approx(30**3 / 135 / 360, abs=1e-9)


def test_an_ellipsoid_has_dirichlets_integrals():
    u, v = np.meshgrid(np.linspace(np.pi, 0, 201), np.linspace(0, np.pi, 101), indexing="ij")
    points = np.stack([9 * np.cos(u), 2 * np.sin(u) * np.sin(v), -np.sin(u) * np.cos(v)], axis=-1)
    found = hg.moment_invariants(hull_from_triangles(grid_triangles(points), up="+z"))
    moment = 9**3 * 2**3 * gamma(1.5) ** 2 * gamma(0.5) / gamma(4.5)
    assert found[2, 2, 0] == pytest.approx(moment / (24 * np.pi) ** (7 / 3), rel=1e-3)


def test_scale_and_position_change_nothing():
    triangles = ship().triangles()
    moved = hull_from_triangles(triangles * 0.37 + [900, -40, 12])
    assert dict(hg.moment_invariants(moved)) == pytest.approx(
        dict(hg.moment_invariants(ship())), abs=1e-9
    )


def test_as_an_array_they_are_their_values():
    invariants = hg.moment_invariants(box(40, 8, 5))
    expected = [of_box(order, (40, 8, 5)) for order in invariants]
    assert np.asarray(invariants) == pytest.approx(expected, abs=1e-9)
