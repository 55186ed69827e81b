"""Run by FreeCAD's GUI at start-up."""

import FreeCAD
import FreeCADGui

from freecad_hullgan.file_types import register
from freecad_hullgan.gui.start_up import show_features
from freecad_hullgan.gui.workbench import HullGanWorkbench

register(FreeCAD)
show_features()
FreeCADGui.addWorkbench(HullGanWorkbench())
