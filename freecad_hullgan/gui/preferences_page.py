"""HullGAN's page in FreeCAD's Preferences."""

from typing import Any

from .language import translate_widgets
from .preferences import preferred_water, settings, shows_metres, training_python
from .qt import QtWidgets


class PreferencesPage:
    def __init__(self, parent: Any = None) -> None:
        # Here, so that opening the workbench does not wait for NumPy.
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
