"""Take the manual's screenshots in FreeCAD's real GUI: python benchmarks/screenshots.py [FOLDER]"""

import os
import sys
import tempfile
from pathlib import Path


def take(folder):
    import FreeCAD
    import FreeCADGui
    import shapes
    from gui_driver import click_command, pick, press, screenshot, settle, wait_until

    import freecad_hullgan as hg
    from freecad_hullgan.gui.panels.base import Panel
    from freecad_hullgan.gui.qt import QtCore, QtWidgets
    from freecad_hullgan.gui.scene import look_at_hull

    FreeCADGui.activateWorkbench("HullGanWorkbench")
    FreeCAD.Units.setSchema(1)
    window = FreeCADGui.getMainWindow()
    window.setGeometry(0, 0, 1500, 1000)
    for dock in window.findChildren(QtWidgets.QDockWidget):
        if dock.objectName() in ("Combo View", "Tasks"):
            window.resizeDocks([dock], [440], QtCore.Qt.Horizontal)
        elif dock.objectName() != "Model":
            dock.hide()

    def finish(name, button="Ok"):
        settle()
        camera = FreeCADGui.ActiveDocument.ActiveView.getCameraNode()
        FreeCADGui.SendMsgToActiveView("ViewFit")
        camera.height = 0.72 * camera.height.getValue()
        screenshot(folder / f"{name}.png")
        press(button)

    panel = click_command("GenerateHull")
    pick(panel.ship_type, "Container ship")
    panel.form_fields.fields["block_coefficient"].setValue(0.65)
    wait_until(lambda: panel.gallery.item(7) and "0.65" in panel.gallery.item(7).text(), "hulls")
    finish("generate")
    hull = FreeCAD.ActiveDocument.Hull
    click_command("Hydrostatics", hull)
    press("Ok")
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.SendMsgToActiveView("ViewFit")
    water = FreeCAD.ActiveDocument.Hydrostatics
    water.ViewObject.Proxy.doubleClicked(water.ViewObject)
    Panel.current.tabs.setCurrentIndex(2)
    settle()
    finish("hydrostatics")
    click_command("Resistance", hull)
    FreeCADGui.Selection.clearSelection()
    finish("resistance")
    click_command("Stability", hull)
    FreeCADGui.Selection.clearSelection()
    finish("stability")
    hg.lines_plan(shapes.ship(length=244, version=2), 10.8, "Container ship").save(
        folder / "lines.png"
    )

    FreeCAD.newDocument()
    pick(click_command("ShipHull").ship_type, "Container ship")
    press("Ok")
    hull = FreeCAD.ActiveDocument.Hull
    panel = click_command("Optimise", hull)
    FreeCADGui.Selection.clearSelection()
    pick(panel.ship_type, "Container ship")
    panel.speeds.setText("24")
    panel.tabs.setCurrentWidget(panel.limits)
    settle()
    screenshot(folder / "limits.png")
    panel.start_button.click()
    look_at_hull(FreeCADGui.ActiveDocument.ActiveView, elevation=-25, bearing=25)
    finish("optimise", "Close")
    panel = click_command("ImproveHull", hull)
    FreeCADGui.Selection.clearSelection()
    panel.conditions.speeds.setText("26")
    panel.start_button.click()
    finish("improve", "Close")

    FreeCAD.newDocument()
    click_command("Flow", hg.add_hull(shapes.ship(length=244)))
    press("Ok")
    FreeCADGui.Selection.clearSelection()
    flow = FreeCAD.ActiveDocument.Flow
    flow.ViewObject.Proxy.doubleClicked(flow.ViewObject)
    look_at_hull(FreeCADGui.ActiveDocument.ActiveView, elevation=-22)
    finish("flow")

    FreeCAD.newDocument()
    panel = click_command("ShipHull")
    pick(panel.ship_type, "Container ship")
    pick(panel.group, "Propeller")
    look_at_hull(FreeCADGui.ActiveDocument.ActiveView, elevation=-10, bearing=-50)
    finish("modeller")
    panel = click_command("FitToHull", FreeCAD.ActiveDocument.Hull)
    FreeCADGui.Selection.clearSelection()
    pick(panel.space.widget, "HullGAN generator")
    panel.start_button.click()
    finish("fit", "Close")

    FreeCAD.newDocument()
    pick(click_command("YachtHull").ship_type, "Planing, double chine")
    finish("yacht")
    panel = click_command("Explore", FreeCAD.ActiveDocument.Hull)
    FreeCADGui.Selection.clearSelection()
    panel.start_button.click()
    panel.gallery.item(1).setSelected(True)
    finish("explore", "Close")

    FreeCAD.newDocument()
    click_command("Design").start_button.click()
    finish("design", "Close")

    FreeCAD.newDocument()
    panel = click_command("SternDesign", hg.add_hull(shapes.ship("tanker", 330)))
    FreeCADGui.Selection.clearSelection()
    panel.buttons["Lower the suction peak by"].click()
    panel.start_button.click()
    look_at_hull(FreeCADGui.ActiveDocument.ActiveView, elevation=-25, bearing=-50)
    finish("stern", "Close")

    FreeCAD.newDocument()
    panel = click_command("TradeOff", hg.add_hull(shapes.ship(length=244)))
    FreeCADGui.Selection.clearSelection()
    panel.start_button.click()
    look_at_hull(FreeCADGui.ActiveDocument.ActiveView)
    finish("trade-off", "Close")


if __name__ == "gui_script":
    take(Path(os.environ["SCREENSHOTS"]))
elif __name__ == "__main__":
    script = Path(__file__).resolve()
    sys.path.insert(0, str(script.parents[1] / "tests"))
    from freecad_gui import run_in_gui

    target = Path(sys.argv[1] if sys.argv[1:] else script.parents[1] / "docs" / "images").resolve()
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        done = run_in_gui(script, Path(home), SCREENSHOTS=str(target))
    print(done.stderr)
    sys.exit(done.returncode)
