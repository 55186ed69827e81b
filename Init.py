"""Run by FreeCAD at start-up. The scripting API needs no set-up: import freecad_hullgan."""

import FreeCAD

from freecad_hullgan.file_types import register

# With a GUI, InitGui.py does it: by then every other addon has named its formats.
if FreeCAD.ConfigGet("RunMode") != "Gui":
    register(FreeCAD)
