"""Acting as a user inside FreeCAD's GUI. Only scripts that `run_in_gui` starts can import this."""

import math
import time

import FreeCAD
import FreeCADGui
from waiting import forget_pending_actions, settle, wait_until

from freecad_hullgan.gui.commands import TOOLBARS
from freecad_hullgan.gui.panels.base import Panel
from freecad_hullgan.gui.qt import QtCore, QtGui, QtWidgets


def toolbar_action(name):
    """The command's toolbar button or drop-down, and its action."""
    text = next(c.text for group in TOOLBARS.values() for c in group if c.name == name)
    bars = FreeCADGui.getMainWindow().findChildren(QtWidgets.QToolBar)
    for bar in (bar for bar in bars if bar.objectName().startswith("HullGAN")):
        for button in bar.findChildren(QtWidgets.QToolButton):
            actions = button.menu().actions() if button.menu() else [button.defaultAction()]
            for action in actions:
                if action and action.text() == text:
                    return button, action
    raise AssertionError(f"No toolbar has {name}.")


def click_command(name, *selection):
    """Select these objects, press the command's toolbar button, and return its panel."""
    FreeCADGui.Selection.clearSelection()
    for obj in selection:
        FreeCADGui.Selection.addSelection(obj)
    action = toolbar_action(name)[1]
    wait_until(action.isEnabled, f"{name} is no longer greyed out")
    action.trigger()
    settle()
    assert Panel.current, f"{name} opened no panel"
    return Panel.current


def double_click(obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    settle()
    return Panel.current


def close_to(one, other, tolerance=1e-6):
    return math.isclose(getattr(one, "Value", one), other, rel_tol=tolerance)


def crowded_document():
    """With what other workbenches put in one."""
    document = FreeCAD.newDocument()
    body = document.addObject("PartDesign::Body", "Body")
    body.newObject("PartDesign::Plane", "Datum")
    document.addObject("Part::Box", "Box")
    document.addObject("App::Part", "Assembly")
    document.addObject("Sketcher::SketchObject", "Sketch")
    document.addObject("Spreadsheet::Sheet", "Sheet")
    # As the Ship workbench's ship has it, and FEM's meshes.
    document.addObject("Part::FeaturePython", "Ship").addProperty("App::PropertyStringList", "Mesh")
    meshed = document.addObject("Fem::FemMeshObjectPython", "FemMesh")
    meshed.addProperty("App::PropertyLink", "Shape").Shape = document.Box
    document.recompute()
    return document


def press(name):
    """Press Ok, Cancel or Close under the task panel's title."""
    wanted = getattr(QtWidgets.QDialogButtonBox, name)

    def buttons():
        boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QDialogButtonBox)
        return [box.button(wanted) for box in boxes if box.isVisible() and box.button(wanted)]

    wait_until(buttons, f"{name} is shown")  # FreeCAD 1.1 shows its task dock a moment later
    buttons()[-1].click()
    settle()


def click_at(widget, x, y):
    left = QtCore.Qt.LeftButton
    where, kind = QtCore.QPointF(x, y), QtCore.QEvent.MouseButtonPress
    event = QtGui.QMouseEvent(kind, where, left, left, QtCore.Qt.NoModifier)
    QtWidgets.QApplication.sendEvent(widget, event)


def enter(field, metres):
    field.widget.setValue(metres)


def pick(box, text):
    box.setCurrentIndex(box.findText(text))
    assert box.currentText() == text
    box.activated.emit(box.currentIndex())


def console_text():
    edits = FreeCADGui.getMainWindow().findChildren(QtWidgets.QPlainTextEdit)
    return next(edit for edit in edits if edit.objectName() == "Python console").toPlainText()


def report_text():
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view").toPlainText()


def close_everything():
    forget_pending_actions()
    if Panel.current:
        Panel.current.close()
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    settle()


def screenshot(path):
    window, end = FreeCADGui.getMainWindow(), time.monotonic() + 0.6
    wait_until(lambda: time.monotonic() > end, "the view has stopped moving")
    settle()
    window.statusBar().clearMessage()
    window.repaint()
    QtWidgets.QApplication.primaryScreen().grabWindow(window.winId()).save(str(path))
