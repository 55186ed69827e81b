"""Generators from their files."""

import os
from functools import cache
from pathlib import Path
from typing import cast

from ...arguments import FilePath
from ...errors import InputError, ModelError
from ...geometry.surface.grid import NEWEST, checked_version
from ...inference.model_file import ModelFile, read_model, shipped_path
from .space import KIND, Generator
from .stored_version_1 import StoredGenerator
from .typed import TypedGenerator

# Every generator loaded so far, by model id, so that a feature can find the one that drew it.
loaded_generators: dict[str, Generator] = {}


def generator_of(model: ModelFile) -> Generator:
    return (TypedGenerator if "ship_types" in model.metadata else StoredGenerator)(model)


def load_generator(path: FilePath | None = None, version: int = NEWEST) -> Generator:
    """A shipped generator, or the one in a file that `hullgan train` wrote.

    Args:
        path: A model's file, which knows its own version.
        version: The shipped generator's version; by default the newest. 1 draws the hulls that were
            stored with it, and cannot be steered.
    """
    version = checked_version(version)
    if path is None:
        return _shipped_generator(version)
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"path must name a model file, not {path!r}.")
    model = read_model(Path(path), KIND)
    try:
        generator = generator_of(model)
        rows = [generator.values(p) for p in [None, *generator.presets.values()]]
        for row in (rows[0], rows[-1]):
            generator.hull(row)
        for name in generator.ship_types[-1:]:
            generator.form_ranges(name)
    except (LookupError, ValueError, TypeError, AttributeError, ArithmeticError) as error:
        raise ModelError(
            f"{Path(path).name} is damaged: its layers do not fit together."
        ) from error
    loaded_generators[generator.model_id] = generator
    return generator


def newest_generator() -> TypedGenerator:
    return cast(TypedGenerator, _shipped_generator(NEWEST))


@cache
def _shipped_generator(version: int) -> Generator:
    folder = "" if version == NEWEST else "stored/"
    return load_generator(shipped_path(f"{folder}{KIND}-{version}"))
