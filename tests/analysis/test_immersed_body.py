"""The four engines give the same immersed body."""

from dataclasses import asdict

import numpy as np
import pytest
from shapes import ship

from freecad_hullgan.analysis.hydrostatics.body import body_at, waterplane_inside
from freecad_hullgan.analysis.hydrostatics.buoyancy import Buoyancy, water_axes
from freecad_hullgan.analysis.hydrostatics.immersion import Immersion
from freecad_hullgan.analysis.hydrostatics.layers import bodies_below
from freecad_hullgan.analysis.hydrostatics.wetted_grids import WettedGrids


def figures(body):
    found = asdict(body)
    return found.pop("waterplane") | found | {"km": body.transverse_km, "kml": body.longitudinal_km}


def by_layers(triangles, draft):
    (layer,) = bodies_below(triangles, np.array([draft]), np.array([0, 0, 1]))
    return layer.body


@pytest.mark.parametrize("kind", ["container ship", "tanker", "trawler", "crew boat"])
@pytest.mark.parametrize("share", [0.4, 0.7])
def test_upright(kind, share):
    hull = ship(kind)
    draft = share * hull.deck_height
    expected = figures(by_layers(hull.triangles(), draft))
    for body in (
        Immersion.of(hull.port_triangles, draft).mirrored_body(draft),
        Buoyancy(*hull.mesh()).below(draft).body,
    ):
        assert figures(body) == pytest.approx(expected, rel=1e-9, abs=1e-9)
    batch = WettedGrids.of(hull.sections[None], np.array([draft])).body
    assert figures(body_at(batch, 0)) == pytest.approx(expected, rel=0.02, abs=1e-9)


def test_heeled_and_trimmed():
    heel, trim = np.radians([25, 1.5])
    expected = by_layers(ship().triangles() @ water_axes(heel, trim).T, 5.0)
    found = Buoyancy(*ship().mesh()).below(5.0, heel, trim).body
    assert found.tcb < -2
    assert figures(found) == pytest.approx(figures(expected))


def test_a_waterplanes_inertias_are_about_its_own_centre():
    outline = np.array([(10, 5, 0), (10, 8, 0), (22, 8, 0), (22, 5, 0)], float)
    found = waterplane_inside(np.stack([outline, np.roll(outline, -1, axis=0)], axis=1))
    assert asdict(found) == pytest.approx(
        {
            "area": 36,
            "lcf": 16,
            "tcf": 6.5,
            "transverse_inertia": 12 * 3**3 / 12,
            "longitudinal_inertia": 3 * 12**3 / 12,
            "product_of_inertia": 0,
        }
    )
