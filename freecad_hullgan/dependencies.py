"""Checks that FreeCAD's Python is new enough and has the packages that HullGAN needs."""

import sys
from importlib.util import find_spec

from .errors import HullGanError

_PACKAGES = ("numpy", "scipy", "matplotlib")
LEAST_PYTHON = (3, 10)


def require_packages() -> None:
    if sys.version_info < LEAST_PYTHON:
        raise HullGanError(
            "HullGAN needs Python {}.{} or later, and this is {}.{}. Install a FreeCAD that has "
            "it, such as 1.0.".format(*LEAST_PYTHON, *sys.version_info)
        )
    if missing := [name for name in _PACKAGES if find_spec(name) is None]:
        raise HullGanError(
            f"HullGAN needs {' and '.join(missing)}, which this Python lacks. On Debian or Ubuntu, "
            f"run: sudo apt install {' '.join(f'python3-{name}' for name in missing)}. Elsewhere, "
            f"run FreeCAD's own python with: -m pip install {' '.join(missing)}. Then restart it."
        )
