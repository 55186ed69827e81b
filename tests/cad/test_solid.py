import pytest
from marks import one_in
from shapes import ship, volume_of

import freecad_hullgan as hg
from freecad_hullgan.cad.kernel import FreeCAD, Part


@pytest.mark.parametrize("seed", one_in(6, range(12)))
def test_generated_solids_are_sound_and_survive_a_boolean(generator, seed):
    (hull,) = generator.sample(1, seed=1000 + seed)
    solid, draft = hg.to_shape(hull), 0.6 * hull.deck_height
    assert solid.ShapeType == "Solid"
    assert solid.isValid()
    assert solid.Volume / 1e9 == pytest.approx(volume_of(hull), rel=0.0005)
    below = solid.cut(Part.makeBox(2e5, 1e5, 1e5, FreeCAD.Vector(-5e4, -5e4, draft * 1e3)))
    assert below.isValid()
    assert below.Volume / 1e9 == pytest.approx(hg.hydrostatics(hull, draft).volume, rel=0.002)
    try:
        solid.check(True)
    except ValueError:
        if seed == 5 and FreeCAD.Version()[0] != "0":
            pytest.xfail("FreeCAD 1.0 finds an intersection here, but in no part of the same faces")
        raise


def test_the_sides_are_bicubic_and_pass_through_the_sections():
    solid = hg.to_shape(ship())
    splines = [
        face.Surface for face in solid.Faces if isinstance(face.Surface, Part.BSplineSurface)
    ]
    sides = [surface for surface in splines if surface.VDegree == 3]
    assert {(surface.UDegree, surface.Continuity) for surface in sides} == {(3, "C2")}
    for point in ship().sections[3::13, 2::7].reshape(-1, 3) * 1000:
        assert solid.Shells[0].distToShape(Part.Vertex(*point))[0] < 1e-3


@pytest.mark.parametrize("length", [0.5, 450])
def test_models_and_supertankers_make_solids(length):
    hull = ship("tanker", length)
    assert hg.to_shape(hull).Volume / 1e9 == pytest.approx(volume_of(hull), rel=0.0005)
