"""HullGAN's scripting API: `import freecad_hullgan as hg`.

The names are declared in __init__.pyi. Each is imported on first use, so that the package does not
slow FreeCAD's start.
"""

import sys as _sys
from functools import cache as _cache
from importlib import import_module as _import_module

__version__ = "0.1.0"


@_cache
def _modules_by_name() -> dict[str, str]:
    import ast
    from pathlib import Path

    stub = ast.parse(Path(__file__).with_suffix(".pyi").read_text(encoding="utf-8"))
    imports = [node for node in stub.body if isinstance(node, ast.ImportFrom)]
    return {alias.name: f".{node.module}" for node in imports for alias in node.names}


def __getattr__(name: str) -> object:
    modules = _modules_by_name()
    if name == "__all__":
        return list(modules)
    if name not in modules:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    _import_module(".dependencies", __name__).require_packages()
    value = globals()[name] = getattr(_import_module(modules[name], __name__), name)
    _join_freecad()  # a script may have imported FreeCAD after this package
    return value


def __dir__() -> list[str]:
    return sorted(_modules_by_name())


def _join_freecad() -> None:
    """Do the work of Init.py and InitGui.py, which a package installed by pip does not have."""
    if freecad := _sys.modules.get("FreeCAD"):
        if getattr(freecad, "GuiUp", False):  # FreeCAD 1.1 sets it only after Init.py
            _import_module(".gui.start_up", __name__).show_features()
        _import_module(".cad.document.revival", __name__).watch_documents()


_join_freecad()
