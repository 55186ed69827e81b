"""The paths of the shipped models and icons."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def resource_folder(name: str) -> Path:
    """A wheel carries its data inside the package; a checkout or an addon keeps it alongside."""
    packaged = _PACKAGE / name
    return packaged if packaged.is_dir() else _PACKAGE.parent / name


def icon_path(name: str) -> str:
    return str(resource_folder("icons") / f"{name}.svg")
