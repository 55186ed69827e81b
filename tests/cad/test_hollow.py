import numpy as np
import pytest
from marks import one_in
from shapes import box, ship, volume_of

import freecad_hullgan as hg
from freecad_hullgan.cad.kernel import FreeCAD, Mesh, Part
from freecad_hullgan.geometry.mesh.triangles import areas
from freecad_hullgan.geometry.quality.distance import Surface
from freecad_hullgan.geometry.surface.cavity import cavity_of

SPACES = {
    "ship": hg.ship_space,
    "ship 1": lambda: hg.ship_space(1),
    "yacht": hg.yacht_space,
    "wigley": hg.wigley_space,
    "generator": hg.load_generator,
}


def holds(solid, x, y, z):
    return solid.isInside(FreeCAD.Vector(1000 * x, 1000 * y, 1000 * z), 0.0, False)


def test_a_hollow_box_has_the_volume_of_its_five_walls():
    solid = hg.to_shape(box(1.0, 0.2, 0.1), wall=0.004)
    assert solid.Volume / 1e9 == pytest.approx(0.02 - 0.992 * 0.192 * 0.096, rel=0.06)


@pytest.mark.parametrize("name", one_in(2, SPACES))
def test_a_random_hull_becomes_one_valid_shell_that_is_open_at_the_deck(name):
    (hull,) = SPACES[name]().sample(1, seed=15, length=1.0)
    solid = hg.to_shape(hull, wall=0.002)
    assert (solid.ShapeType, solid.isValid(), len(solid.Shells)) == ("Solid", True, 1)
    vertices, faces = hull.port_side()
    assert solid.Volume / 1e9 == pytest.approx(0.004 * areas(vertices[faces]).sum(), rel=0.25)
    assert not holds(solid, 0.5, 0, hull.deck_height - 5e-4)


@pytest.mark.parametrize("name", SPACES)
@pytest.mark.slow
def test_every_presets_wall_is_as_thick_as_asked(name):
    space = SPACES[name]()
    for kind, preset in space.presets.items():
        hull = space.hull(preset, 1.0)
        points = cavity_of(hull, 0.002).loft.surface.points(1, 1).reshape(-1, 3)
        skin = Surface(hull.port_triangles)
        walls = skin.nearest(points[points[:, 2] < hull.deck_height - 0.004])[2]
        assert walls.min() > 0.001, kind
        assert np.median(walls) == pytest.approx(0.002, rel=0.12), kind


def test_a_thin_sternpost_stays_solid_and_a_bulb_is_hollow():
    hull = ship("container ship", 1.0)
    solid = hg.to_shape(hull, wall=0.002)
    assert holds(solid, 0.062, 0, 0.028)
    assert not holds(solid, 0.975, 0, 0.024)
    assert holds(solid, 0.5, 0, 0.001)
    assert not holds(solid, 0.5, 0, 0.003)


def test_a_feature_and_an_export_are_hollow_but_analyses_float_the_whole_hull(document, tmp_path):
    hull = ship("crew boat", 1.0)
    feature = hg.add_hull(hull)
    afloat = hg.add_hydrostatics(feature)
    displaced = afloat.Volume.Value
    feature.WallThickness = "2 mm"
    document.recompute()
    assert feature.Shape.Volume < 0.1 * volume_of(hull) * 1e9
    assert afloat.Volume.Value == pytest.approx(displaced)
    for name in ("model.stl", "model.step"):
        hg.export(hull, tmp_path / name, wall=0.002)
    mesh = Mesh.Mesh(str(tmp_path / "model.stl"))
    assert mesh.isSolid()
    for volume in (mesh.Volume, Part.read(str(tmp_path / "model.step")).Volume):
        assert volume == pytest.approx(feature.Shape.Volume, rel=0.03)


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        (0, "greater than zero"),
        ("thin", "finite"),
        (1e-5, "Scale the hull"),
        (0.2, "two walls"),
        (2, "two walls"),
    ],
)
def test_a_wall_that_cannot_be_is_refused_with_its_cause(wall, words):
    with pytest.raises(hg.HullGanError, match=words):
        hg.to_shape(ship(length=1.0), wall=wall)
