"""FreeCAD's modules, loaded in the order that they need, inside FreeCAD or out of it."""

import sys
from importlib.util import find_spec
from pathlib import Path

from ..errors import HullGanError

# Outside FreeCAD, a Python of the same version can still load it from where Linux packages put it.
if "FreeCAD" not in sys.modules and find_spec("FreeCAD") is None:
    _folders = (Path(name) for name in ("/usr/lib/freecad/lib", "/usr/lib/freecad-python3/lib"))
    sys.path += [str(folder) for folder in _folders if folder.is_dir()][:1]

try:
    import FreeCAD
    import Mesh
    import Part
except ImportError as error:
    raise HullGanError(
        "This needs FreeCAD. Run it in FreeCAD's Python console, or put FreeCAD's lib folder on "
        f"PYTHONPATH ({error})."
    ) from error

# The exceptions that a failure in OpenCASCADE can raise.
KERNEL_ERRORS = (Part.OCCError, RuntimeError, ValueError, IndexError)

__all__ = ["KERNEL_ERRORS", "FreeCAD", "Mesh", "Part"]
