"""Reading files within a size limit, and writing them so that a failure keeps the old file."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .errors import HullFileError, InputError


def checked_path(path: object, suffixes: Collection[str]) -> Path:
    """The path of a file to write. It must end in one of `suffixes`."""
    if not isinstance(path, (str, os.PathLike)) or Path(path).suffix.lower() not in suffixes:
        raise InputError(f"The file's name must end in one of {', '.join(suffixes)}, not {path!r}.")
    return Path(path).expanduser()


def read_limited(path: Path, most_bytes: int) -> bytes:
    """The contents of a user's file. An empty or too large file is an error."""
    try:
        if path.stat().st_size > most_bytes:
            raise HullFileError(f"{path.name} is over the limit of {most_bytes // 10**6} MB.")
        data = path.read_bytes()
    except OSError as error:
        raise HullFileError(f"Cannot read {path}: {error.strerror}.") from error
    if not data.strip():
        raise HullFileError(f"{path.name} is empty.")
    return data


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose contents take the place of `path` only once they are complete."""
    partial = path.with_name(path.name + ".partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with partial.open("wb") as stream:
            yield stream
        os.replace(partial, path)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if partial.is_file():
            partial.unlink()
