"""The design spaces that are installed."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from ..errors import InputError, ModelError
from ..inference.model_file import kind_of
from .generator.space import Generator, load_generator, loaded_generators
from .modellers import MODELLERS, VERSIONS
from .space import DesignSpace


def model_files(folder: Path, kind: str = Generator.name) -> list[Path]:
    """Those of one kind. A damaged file counts as any kind, so choosing it tells its fault."""
    return [path for path in sorted(folder.glob("*.npz")) if kind_of(path) in (kind, None)]


def space_named(name: str) -> DesignSpace:
    """A modeller, the shipped generator, or the generator in a file of this name."""
    if name in VERSIONS:
        modeller, version = VERSIONS[name]
        return modeller.space(version)
    if name != Generator.name and not Path(name).suffix:
        raise InputError(
            f"space must be generator, {', '.join(VERSIONS)} or a model file, not {name!r}."
        )
    return load_generator(None if name == Generator.name else name)


def find_space(name: str, model_id: str, folders: Iterable[Path]) -> DesignSpace | None:
    """The space that a recipe names. Generators are also looked for in `folders`."""
    if name in MODELLERS:
        spaces = (MODELLERS[name].space(k + 1) for k in range(MODELLERS[name].newest))
        return next((space for space in spaces if space.model_id == model_id), None)
    if name != Generator.name:
        return None
    for path in [None, *(path for folder in folders for path in model_files(folder))]:
        if model_id in loaded_generators:
            break
        with suppress(ModelError):  # a damaged file is not the model that is looked for
            load_generator(path)
    return loaded_generators.get(model_id)
