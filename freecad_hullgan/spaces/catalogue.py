"""The design spaces that are installed."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, ModelError
from ..geometry.surface.grid import NEWEST
from ..inference.model_file import kind_of
from .generator.loading import generator_key, load_generator, loaded_generators
from .generator.space import Generator
from .modellers import MODELLERS, VERSIONS
from .space import DesignSpace

GENERATORS = {generator_key(version): version for version in range(NEWEST, 0, -1)}


def model_files(folder: Path, kind: str = Generator.name) -> list[Path]:
    """Those of one kind. A damaged file counts as any kind, so choosing it tells its fault."""
    return [path for path in sorted(folder.glob("*.npz")) if kind_of(path) in (kind, None)]


def space_named(name: str) -> DesignSpace:
    """A modeller, a shipped generator, or the generator in a file of this name."""
    if name in VERSIONS:
        modeller, version = VERSIONS[name]
        return modeller.space(version)
    if name in GENERATORS:
        return load_generator(version=GENERATORS[name])
    if not Path(name).suffix:
        known = ", ".join([*GENERATORS, *VERSIONS])
        raise InputError(f"space must be {known} or a model file, not {name!r}.")
    return load_generator(name)


def find_space(name: str, model_id: str, folders: Iterable[Path]) -> DesignSpace | None:
    """The space that a recipe names. Generators are also looked for in `folders`."""
    if name in MODELLERS:
        spaces = (MODELLERS[name].space(k + 1) for k in range(MODELLERS[name].newest))
        return next((space for space in spaces if space.model_id == model_id), None)
    if name != Generator.name:
        return None
    for key in [*GENERATORS, *(str(path) for folder in folders for path in model_files(folder))]:
        if model_id in loaded_generators:
            break
        with suppress(ModelError):  # a damaged file is not the model that is looked for
            space_named(key)
    return loaded_generators.get(model_id)
