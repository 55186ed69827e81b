"""The speed of each step, beside its peer in the same run where there is one."""

import json
import tempfile
import time
import timeit
from functools import partial
from pathlib import Path

import numpy as np


def seconds(step, repeat=5):
    return min(timeit.repeat(step, number=1, repeat=repeat))


def in_the_gui():
    """Runs inside FreeCAD, where nothing of the workbench has been used yet."""
    import importlib
    import sys

    import FreeCADGui

    for name in [name for name in sys.modules if name.startswith("freecad_hullgan")]:
        del sys.modules[name]
    found = {
        "start": seconds(lambda: importlib.import_module("freecad_hullgan.gui.workbench"), 1),
        "activate": seconds(lambda: FreeCADGui.activateWorkbench("HullGanWorkbench"), 1),
    }
    from gui_driver import QtWidgets, click_command, close_everything, settle

    def slide(panel, row, position):
        panel.sliders.rows[row][1].setValue(position)
        QtWidgets.QApplication.processEvents()  # the panel's timer
        FreeCADGui.updateGui()  # and the 3D view's

    for name, row in (("GenerateHull", 9), ("ShipHull", 2), ("YachtHull", 2)):
        panel, times = click_command(name), []
        panel.form.show_page_of(panel.sliders)
        settle()
        for step in range(1, 12):
            QtWidgets.QApplication.processEvents()
            position = panel.sliders.rows[row][1].value() + (-1) ** step * 20
            times.append(seconds(lambda: slide(panel, row, position), 1))  # noqa: B023
        found[name] = np.median(times)
        close_everything()
    Path("times.json").write_text(json.dumps(found))


def gui_rows():
    from freecad_gui import run_in_gui

    with tempfile.TemporaryDirectory() as home:
        for _ in range(2):  # the first start compiles the modules
            done = run_in_gui(Path(__file__).resolve(), Path(home, str(_)), OMP_NUM_THREADS="1")
        assert done.returncode == 0, done.stderr
        found = json.loads(Path(home, "1", "times.json").read_text())
    yield "Added to FreeCAD's start", found["start"]
    yield "Activating the workbench", found["activate"]
    for name in ("Generate", "Ship", "Yacht"):
        yield f"Slider to redrawn preview, {name} Hull", found[f"{name}Hull"]


def own_rows(hg):
    from shapes import CONTAINER_BRIEF

    generator = hg.load_generator()
    hull = generator.hull(length=244, ship_type="container ship")

    def fresh():
        return hg.SectionHull(hull.sections, creases=hull.creases)

    def batch(space):
        hulls = space.sample(960, seed=0)
        hg.check(hulls)
        hg.screen(hulls, [0.6 * each.deck_height for each in hulls], 0.28)

    def gallery():
        from freecad_hullgan.exchange.pictures import thumbnail

        exploration.pick(0)
        return [thumbnail(each.hull, (152, 68)) for each in exploration.designs]

    yield (
        "Michell, 4 drafts × 8 speeds, from a new hull",
        seconds(lambda: hg.wave_table(fresh()), 20),
    )
    yield (
        "Generate, check, float and Michell, each hull of a batch",
        seconds(partial(batch, generator)) / 960,
    )
    yield (
        "A hull steered to a Cb and an LCB",
        seconds(
            lambda: generator.hull(ship_type="tanker", form={"block_coefficient": 0.8, "lcb": 0.02})
        ),
    )
    yield "Hydrostatics at one draft", seconds(lambda: hg.hydrostatics(fresh(), 10.8))
    yield "The solid", seconds(lambda: hg.to_shape(fresh()))
    for space in (hg.yacht_space(), hg.ship_space(), generator):
        exploration = hg.explore(space)
        yield f"A round of 12 designs with thumbnails, {space.name}", seconds(gallery, 2)
    start = time.perf_counter()
    hg.optimise(generator, hg.Brief(**CONTAINER_BRIEF), method="michell")
    yield "Jaya's search for a container ship, with its ranking", time.perf_counter() - start


def peer_rows(hg):
    import navaltoolbox as peer
    from shapes import REFERENCE_FOLDER, reference_hull
    from tank import loaded_beside_navaltoolbox

    from freecad_hullgan.cad.kernel import FreeCAD, Part

    def vessel(name):
        return peer.Vessel(peer.Hull(str(REFERENCE_FOLDER / name)))

    if (REFERENCE_FOLDER / "DTC-scaled.stl").exists():
        dtc, drafts = hg.read_hull(REFERENCE_FOLDER / "DTC-scaled.stl"), np.linspace(0.008, 0.4, 50)
        floats = peer.HydrostaticsCalculator(vessel("DTC-scaled.stl"), 1025.0)
        yield (
            "A 50-draft table of DTC",
            seconds(lambda: hg.hydrostatic_table(dtc, drafts)),
            "navaltoolbox",
            seconds(lambda: [floats.from_draft(t) for t in drafts], 2),
        )
    hull, heels = reference_hull("dtmb5415.stl"), list(range(0, 91, 5))
    heeling = peer.StabilityCalculator(vessel("dtmb5415.stl"), 1025.0)
    gravity = tuple((hull.to_source @ [71.67, 0, 7.555, 1])[:3])
    yield (
        "GZ of DTMB 5415 at 19 heels",
        seconds(lambda: hg.stability(hull, 8635e3, 7.555, 71.67, heels=heels)),
        "navaltoolbox",
        seconds(lambda: heeling.gz_curve(8635e3, gravity, heels), 2),
    )
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = loaded_beside_navaltoolbox(hull, 7766e3, (71, 0, 7.5), heels, Path(folder))
    yield "The same with four slack tanks", seconds(ours), "navaltoolbox", seconds(theirs)
    ship = hg.ship_space().hull(length=244)
    solid, air = hg.to_shape(ship), Part.makeBox(4e5, 1e5, 1e5, FreeCAD.Vector(-5e4, -5e4, 10.8e3))
    yield (
        "The volume at one draft",
        seconds(lambda: hg.hydrostatics(ship, 10.8)),
        "OpenCASCADE's boolean cut",
        seconds(lambda: solid.cut(air).Volume, 2),
    )


def panel_rows(hg):
    """KCS by the panel solver, beside the factorisation of a matrix with all of its unknowns."""
    from scipy.linalg import lu_factor
    from shapes import reference_hull

    from freecad_hullgan.analysis.flow import runs
    from freecad_hullgan.analysis.towing.from_mesh import MeshTowing

    def solved(froude):
        runs._remembered.clear()
        hg.resistance(hull, 10.8, froude, method="panel", reference_length=230)

    hull = reference_hull("kcs.iges")
    system = runs.Dawson(runs.WettedHull.of(MeshTowing.of(hull, 10.8, hg.Water())), 1.0)
    unknowns = len(system.strips.panels) + len(system.grid.points)
    matrix = np.random.default_rng(0).random((unknowns, unknowns), np.float32)
    one, factorising = seconds(lambda: solved(0.26)), seconds(lambda: lu_factor(matrix.T))
    yield f"The LU factors of {unknowns:,} unknowns", factorising
    yield "One speed, Fn 0.26", one
    yield "Eight speeds, Fn 0.15 to 0.28", seconds(lambda: solved(np.linspace(0.15, 0.28, 8)), 2)
    yield "Eight speeds, Fn 0.3 to 0.45", seconds(lambda: solved(np.linspace(0.3, 0.45, 8)), 2)


def main():
    from pages import publish, table

    import freecad_hullgan as hg

    def shown(value):
        return f"{value:.3g} s" if value >= 1 else f"{1000 * value:.3g} ms"

    rows = [[t, shown(a), who, shown(b), f"{b / a:.0f}"] for t, a, who, b in peer_rows(hg)]
    publish("peers", table(["Job", "Ours", "Peer", "Its time", "Ratio"], rows))
    times = list(panel_rows(hg))
    rows = [[title, shown(value), f"{value / times[0][1]:.1f}"] for title, value in times]
    publish("panel solver", table(["KCS", "Time", "Over the LU's"], rows))
    rows = [[title, shown(value)] for title, value in (*own_rows(hg), *gui_rows())]
    publish("times", table(["Step", "Time"], rows))


if __name__ == "gui_script":
    in_the_gui()
elif __name__ == "__main__":
    main()
