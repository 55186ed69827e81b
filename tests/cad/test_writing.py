import locale
import os
import subprocess

import numpy as np
import pytest
from shapes import ship, volume_of

import freecad_hullgan as hg
from freecad_hullgan.cad.document.ship_workbench import in_ship_frame
from freecad_hullgan.cad.kernel import FreeCAD, Mesh, Part
from freecad_hullgan.geometry.surface.lofting import Section, loft


@pytest.fixture(scope="session")
def locales(tmp_path_factory):
    folder = tmp_path_factory.mktemp("locales")
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", folder / "de_DE.UTF-8"], check=True)
    return folder


@pytest.fixture
def decimal_commas(locales, monkeypatch):
    monkeypatch.setitem(os.environ, "LOCPATH", str(locales))
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "de_DE.UTF-8")
    assert locale.localeconv()["decimal_point"] == ","
    yield
    locale.setlocale(locale.LC_NUMERIC, before)


@pytest.mark.parametrize("suffix", [".step", ".IGS", ".stl", ".obj"])
def test_a_round_trip_keeps_size_and_volume_under_any_locale(suffix, tmp_path, decimal_commas):
    hull = ship("tug", 0.4)
    hg.export(hull, tmp_path / f"schlepper ä{suffix}")
    back = hg.read_hull(tmp_path / f"schlepper ä{suffix}")
    assert back.length == pytest.approx(0.4, rel=1e-3)
    assert volume_of(back) == pytest.approx(volume_of(hull), rel=0.003)


@pytest.mark.parametrize("tolerance", [2e-3, 2e-4])
def test_an_stl_is_watertight_and_within_its_tolerance(tolerance, tmp_path):
    angles = np.linspace(0, np.pi / 2, 91)
    arc = 10 * np.column_stack([0 * angles, np.sin(angles), 1 - np.cos(angles)])
    hg.export(
        loft([Section(arc), Section(np.add(arc, [60, 0, 0]))]), tmp_path / "a.stl", tolerance, "m"
    )
    points, faces = Mesh.Mesh(str(tmp_path / "a.stl")).Topology
    x, y, z = np.array([tuple(point) for point in points])[np.array(faces)].mean(axis=1).T
    gaps = 10 - np.hypot(y, z - 10)[(x > 0.01) & (x < 59.99) & (z < 9.999) & (abs(y) > 1)]
    assert tolerance / 10 < gaps.max() < tolerance
    hg.export(ship(), tmp_path / "ship.stl", 10 * tolerance)
    mesh = Mesh.Mesh(str(tmp_path / "ship.stl"))
    assert mesh.isSolid()
    assert not mesh.hasNonManifolds()


def test_a_spreadsheet_keeps_text_and_reads_back_as_a_hull(document):
    table = hg.add_spreadsheet(hg.offset_sheet(ship(), name="=1+1"), "Offsets")
    assert table.A1.startswith("=1+1")
    assert volume_of(hg.read_hull(table)) == pytest.approx(volume_of(ship()), rel=0.003)


def test_a_typed_spreadsheet_may_hold_units_and_feet_inches_eighths(document):
    table = document.addObject("Spreadsheet::Sheet")
    typed = [("x", "0 m", "1000 mm"), ("0 m", "3-0-0", "3-0-0"), ("=5 m * 2", "3-0-0", "3-0-0")]
    for line, cells in enumerate(typed, start=2):
        for column, cell in zip("BCD", cells, strict=True):
            table.set(f"{column}{line}", cell)
    document.recompute()
    assert volume_of(hg.read_hull(table)) == pytest.approx(10 * 6 * 0.3048)


def test_the_ship_workbench_gets_its_own_frame_or_is_asked_for(document):
    solid, (length, _, _) = in_ship_frame(ship(), 4.4, lpp=92)
    assert solid.Placement.isIdentity()
    waterline = Part.Compound(solid.slice(FreeCAD.Vector(0, 0, 1), 4400))
    box = waterline.optimalBoundingBox()
    assert (length, box.XMax) == pytest.approx((92, 46_000), rel=2e-3)
    with pytest.raises(hg.HullGanError, match="Addon Manager"):
        hg.add_ship(ship(), 4.4)


@pytest.mark.parametrize("name", ["naval combatant", "trawler"])
def test_the_ship_workbench_gets_the_draft_that_gives_our_volume(name, document):
    """It floats a copy of the solid, and measures from the bottom of that copy's bounding box."""
    hull = ship(name)
    solid, (*_, draft) = in_ship_frame(hull, hull.design_draft)
    box = solid.copy().BoundBox
    corner = FreeCAD.Vector(box.XMin - 1000, box.YMin - 1000, box.ZMin - 1000)
    sea = Part.makeBox(box.XLength + 2000, box.YLength + 2000, 1000 * draft + 1000, corner)
    volume = hg.hydrostatics(hull, hull.design_draft).volume
    assert solid.common(sea).Volume / 1e9 == pytest.approx(volume, rel=0.004)
