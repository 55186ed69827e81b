"""The workbench. FreeCAD imports this at start-up, so it loads nothing heavy."""

from typing import Any

import FreeCADGui

from ..dependencies import require_packages
from ..errors import HullGanError
from ..resources import icon_path, resource_folder


class HullGanWorkbench(FreeCADGui.Workbench):
    MenuText = "HullGAN"
    ToolTip = "Generate, analyse and optimise ship hulls"
    Icon = icon_path("HullGAN")
    _lacking = ""
    _metres: Any = None

    def Initialize(self) -> None:
        try:
            require_packages()
        except HullGanError as error:
            self._lacking = str(error)
            return
        from .commands import TOOLBARS, MoreCommands
        from .preferences_page import PreferencesPage
        from .units import MetreScheme

        FreeCADGui.addLanguagePath(str(resource_folder("translations")))
        FreeCADGui.updateLocale()
        FreeCADGui.addIconPath(str(resource_folder("icons")))
        FreeCADGui.addPreferencePage(PreferencesPage, "HullGAN")
        self._metres = MetreScheme()
        for title, commands in TOOLBARS.items():
            more = MoreCommands(title, tuple(command for command in commands if not command.leads))
            for command in commands:
                FreeCADGui.addCommand(command.identifier, command)
            FreeCADGui.addCommand(more.identifier, more)
            leading = [command.identifier for command in commands if command.leads]
            self.appendToolbar(f"HullGAN {title}", [*leading, more.identifier])
            self.appendMenu("&HullGAN", [*leading, *more.GetCommands(), "Separator"])

    def Activated(self) -> None:
        if self._metres:
            self._metres.begin()
            return
        from .qt import QtWidgets

        box = QtWidgets.QMessageBox(FreeCADGui.getMainWindow())
        box.setWindowTitle("HullGAN")
        box.setText(self._lacking)
        box.open()

    def Deactivated(self) -> None:
        if self._metres:
            self._metres.end()

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"
