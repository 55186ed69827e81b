"""Data sets, networks and training loops: the only importer of torch."""

import sys
from importlib.util import find_spec

from ..errors import HullGanError

INSTALL_COMMAND = "-m pip install numpy scipy matplotlib torch tqdm scikit-learn"


def use_cores(count: int) -> None:
    import torch

    torch.set_num_threads(count)


def require_packages(*names: str) -> None:
    def is_installed(name: str) -> bool:
        try:
            return find_spec(name) is not None
        except (ImportError, ValueError):
            return False

    if missing := [name for name in names if not is_installed(name)]:
        raise HullGanError(
            f"This needs {' and '.join(missing)}, which this Python lacks. Install with:\n"
            f"    {sys.executable} {INSTALL_COMMAND}\n"
            "If pip refuses to change this Python, first make one for training, and use that:\n"
            "    python3 -m venv hullgan-training"
        )
