"""The design spaces that are installed."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, ModelError
from ..geometry.surface.grid import NEWEST
from ..inference.model_file import kind_of
from .generator.loading import load_generator, loaded_generators
from .generator.space import Generator
from .modellers import MODELLERS
from .space import DesignSpace

NEWEST_VERSIONS = {Generator.name: NEWEST} | {name: m.newest for name, m in MODELLERS.items()}
# A bare name is the newest version, and one such as ship-1 is that version.
_SHIPPED = {name: (name, newest) for name, newest in NEWEST_VERSIONS.items()} | {
    f"{name}-{version}": (name, version)
    for name, newest in NEWEST_VERSIONS.items()
    for version in range(newest, 0, -1)
}


def model_files(folder: Path, kind: str = Generator.name) -> list[Path]:
    """The model files of one kind. Damaged files are listed too, so a user sees their error."""
    return [path for path in sorted(folder.glob("*.npz")) if kind_of(path) in (kind, None)]


def space_named(name: str) -> DesignSpace:
    """A modeller, a shipped generator, or the generator in a file of this name."""
    if name in _SHIPPED:
        return _shipped_space(*_SHIPPED[name])
    if not Path(name).suffix:
        known = ", ".join(NEWEST_VERSIONS)
        raise InputError(f"space must be {known} or a model file, not {name!r}.")
    return load_generator(name)


def find_space(name: str, model_id: str, folders: Iterable[Path]) -> DesignSpace | None:
    """The space that a recipe names. Generators are also looked for in `folders`."""
    if name == Generator.name and model_id in loaded_generators:
        return loaded_generators[model_id]
    keys = [f"{name}-{version}" for version in range(NEWEST_VERSIONS.get(name, 0), 0, -1)]
    if name == Generator.name:
        keys += [str(path) for folder in folders for path in model_files(folder)]
    for key in keys:
        with suppress(ModelError):  # a damaged file is not the model that is looked for
            if (space := space_named(key)).model_id == model_id:
                return space
    return None


def _shipped_space(name: str, version: int) -> DesignSpace:
    return MODELLERS[name].space(version) if name in MODELLERS else load_generator(version=version)
