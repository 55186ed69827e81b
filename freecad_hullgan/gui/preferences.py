"""The user's settings. Scripts never read them."""

import shutil
from typing import TYPE_CHECKING, Any

import FreeCAD

if TYPE_CHECKING:  # the workbench loads this module, and should not wait for NumPy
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
