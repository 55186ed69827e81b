import shutil

import pytest
from shapes import ROOT

import freecad_hullgan as hg
from freecad_hullgan.cad.kernel import FreeCAD


def block(feature):
    hull = hg.read_hull(feature)
    return hg.hydrostatics(hull, hull.design_draft).block_coefficient


@pytest.fixture
def tanker(document, generator):
    return hg.add_hull(
        generator.hull(length=200, ship_type="tanker", form={"block_coefficient": 0.8})
    )


def test_a_held_figure_stays_while_the_latent_values_and_other_figures_change(tanker):
    assert (tanker.ShipType, tanker.HeldFigures) == ("tanker", ["BlockCoefficient"])
    before = hg.read_hull(tanker)
    tanker.Latent03, tanker.Lcb = 0.6, 0.02
    tanker.Document.recompute()
    assert (tanker.HeldFigures, tanker.BlockCoefficient) == (["BlockCoefficient", "Lcb"], 0.8)
    assert block(tanker) == pytest.approx(0.8, abs=0.005)
    assert hg.deviation(before, hg.read_hull(tanker)).rms > 0.1
    assert tanker.Shape.isValid()

    tanker.HeldFigures, tanker.ShipType = [], "container ship"
    tanker.Document.recompute()
    assert tanker.BlockCoefficient == pytest.approx(block(tanker), abs=1e-3)
    assert tanker.BlockCoefficient < 0.78


def test_a_figure_out_of_range_keeps_the_last_hull_and_names_the_range(tanker):
    volume, tanker.BlockCoefficient = tanker.Shape.Volume, 0.4
    tanker.Document.recompute()
    assert not tanker.isValid()
    assert tanker.Shape.Volume == volume
    with pytest.raises(hg.InputError, match=r"block_coefficient from 0\.6"):
        hg.read_hull(tanker)
    tanker.BlockCoefficient = 0.78
    tanker.Document.recompute()
    assert block(tanker) == pytest.approx(0.78, abs=0.005)


def test_a_stored_hull_opens_and_is_still_steered(document, tmp_path):
    fixture = ROOT / "tests/fixtures/format-2-generated.FCStd"
    tanker = FreeCAD.openDocument(shutil.copy(fixture, tmp_path)).Hull
    assert (tanker.ShipType, block(tanker)) == ("tanker", pytest.approx(0.8, abs=0.005))
    tanker.Latent01 = -0.5
    tanker.Document.recompute()
    assert (tanker.isValid(), block(tanker)) == (True, pytest.approx(0.8, abs=0.005))
