"""The user's settings, and their page in FreeCAD's Preferences. Scripts never read them."""

import shutil
from typing import TYPE_CHECKING, Any

import FreeCAD

from .language import translate_widgets
from .qt import QtWidgets

if TYPE_CHECKING:  # the workbench loads this page, and should not wait for NumPy
    from ..analysis.water import Water


def settings() -> Any:
    return FreeCAD.ParamGet("User parameter:BaseApp/Preferences/Mod/HullGAN")


def preferred_water() -> "Water":
    from ..analysis.water import SEA_WATER, Water

    density, viscosity = (settings().GetFloat(name, 0.0) for name in ("Density", "Viscosity"))
    return Water(density, round(viscosity / 1e6, 12)) if min(density, viscosity) > 0 else SEA_WATER


def shows_metres() -> bool:
    return bool(settings().GetBool("ShowMetres", True))


def training_python() -> str:
    return str(settings().GetString("TrainingPython", shutil.which("python3") or "python"))


class PreferencesPage:
    def __init__(self, parent: Any = None) -> None:
        from .widgets.basic import Form, check_box
        from .widgets.fields import WaterFields

        self.form = QtWidgets.QWidget()
        self.form.setWindowTitle("General")
        rows = Form(self.form, top=True)
        rows.add("The water that a hull starts with")
        self.water = WaterFields(preferred_water(), lambda: None)
        self.water.add_to(rows)
        self.metres = check_box("Show metres, not millimetres, while in HullGAN", shows_metres())
        rows.add(self.metres)
        self.python = QtWidgets.QLineEdit(training_python())
        rows.add("Python with torch", self.python)
        translate_widgets(self.form)

    def loadSettings(self) -> None:
        self.water.show(preferred_water())
        self.metres.setChecked(shows_metres())
        self.python.setText(training_python())

    def saveSettings(self) -> None:
        water = self.water.water()
        settings().SetFloat("Density", water.density)
        settings().SetFloat("Viscosity", 1e6 * water.viscosity)  # FreeCAD keeps few decimals
        settings().SetBool("ShowMetres", self.metres.isChecked())
        settings().SetString("TrainingPython", self.python.text().strip())
