"""What panels ask of FreeCAD's main window.

Without one, as under a Qt that no FreeCAD at hand was built with, a panel is a window of its own.
"""

import sys
from collections.abc import Callable
from typing import Any

import FreeCAD

from ..cad.protocols import Document, DocumentObject
from .qt import QtCore, QtWidgets

if FreeCAD.GuiUp:
    import FreeCADGui

_LOW_SCREEN = 900  # pixels


def run_in_console(line: str) -> None:
    if FreeCAD.GuiUp:
        FreeCADGui.doCommand(line)
    else:
        exec(line, vars(sys.modules["__main__"]))


def selection() -> list[Any]:
    return list(FreeCADGui.Selection.getSelection()) if FreeCAD.GuiUp else []


def has_workbench(name: str) -> bool:
    return bool(FreeCAD.GuiUp and name in FreeCADGui.listWorkbenches())


def has_panel() -> bool:
    return bool(FreeCAD.GuiUp and FreeCADGui.Control.activeDialog())


def show_panel(panel: Any) -> None:
    if FreeCAD.GuiUp:
        FreeCADGui.Control.showDialog(panel)
    else:
        panel.form.show()


def close_panel(panel: Any) -> None:
    if FreeCAD.GuiUp:
        FreeCADGui.Control.closeDialog()
    else:
        panel.form.close()


def document_area() -> Any:
    """Where the documents' windows are, or None."""
    return FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea) if FreeCAD.GuiUp else None


def lengthen_side_docks() -> Callable[[], None]:
    """On a low screen, let them run down beside the Python console. Returns what undoes it."""
    main = FreeCADGui.getMainWindow() if FreeCAD.GuiUp else None
    if main is None or main.height() > _LOW_SCREEN:
        return lambda: None
    sides = {
        QtCore.Qt.BottomLeftCorner: QtCore.Qt.LeftDockWidgetArea,
        QtCore.Qt.BottomRightCorner: QtCore.Qt.RightDockWidgetArea,
    }

    def give(corners: dict[Any, Any]) -> None:
        for corner, area in corners.items():
            main.setCorner(corner, area)
        main.layout().invalidate()

    before = {corner: main.corner(corner) for corner in sides}
    give(sides)
    return lambda: give(before)


def open_page(page: DocumentObject) -> None:
    if FreeCAD.GuiUp:
        workbench = FreeCADGui.activeWorkbench().name()
        page.ViewObject.doubleClicked()
        FreeCADGui.activateWorkbench(workbench)  # from 1.0, a page brings up TechDraw's
        QtCore.QTimer.singleShot(0, lambda: FreeCADGui.SendMsgToActiveView("ViewFit"))


def say(message: str) -> None:
    """In the status bar."""
    if FreeCAD.GuiUp:
        FreeCADGui.getMainWindow().statusBar().showMessage(message, 10_000)


def select_alone(obj: DocumentObject) -> None:
    if FreeCAD.GuiUp:
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addSelection(obj)


def view_of(document: Document) -> Any:
    """Its first 3D view, or None."""
    if not FreeCAD.GuiUp:
        return None
    views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
    return views[0] if views else None


def fit_view(document: Document) -> None:
    """At once: FreeCAD's own Fit All holds the window for as long as its animation takes."""
    if view := view_of(document):
        was_animated = view.isAnimationEnabled()
        view.setAnimationEnabled(False)
        view.fitAll()
        view.setAnimationEnabled(was_animated)
