"""A trained model on disk: one .npz of arrays and JSON metadata, with nothing pickled."""

import hashlib
import json
import re
import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..arguments import Array
from ..errors import ModelError
from ..files import replacing
from ..resources import resource_folder

FORMAT_VERSION = 2  # of generators with ship types; any other model is still written in 1
MAX_UNPACKED_BYTES = 500_000_000
_ARCHIVE_ERRORS = (OSError, KeyError, EOFError, NotImplementedError, zipfile.BadZipFile, zlib.error)


@dataclass(frozen=True)
class ModelFile:
    metadata: dict[str, Any]
    arrays: dict[str, Array]

    @property
    def model_id(self) -> str:
        """A digest of the weights, so a retrained model never passes for the old one."""
        digest = hashlib.sha256()
        for name in sorted(self.arrays):
            digest.update(name.encode() + np.ascontiguousarray(self.arrays[name]).tobytes())
        return digest.hexdigest()[:16]


def digest_of(data: Array) -> str:
    """What a model's metadata records of its training data."""
    return hashlib.sha256(np.ascontiguousarray(data).data).hexdigest()[:16]


def write_model(path: Path, kind: str, metadata: dict[str, Any], arrays: dict[str, Array]) -> None:
    version = FORMAT_VERSION if kind == "generator" else 1
    header = json.dumps({**metadata, "kind": kind, "format_version": version})
    contents: dict[str, Any] = {"metadata": np.array(header), **arrays}
    with replacing(path) as stream:
        np.savez_compressed(stream, **contents)


def kind_of(path: Path) -> str | None:
    """The kind of model in a file, without reading its weights; None if it does not say."""
    try:
        with zipfile.ZipFile(path) as archive, archive.open("metadata.npy") as entry:
            text = entry.read(1_000_000).replace(b"\0", b"")
    except _ARCHIVE_ERRORS:
        return None
    match = re.search(rb'"kind": "([\w-]+)"', text)
    return match[1].decode() if match else None


def read_model(path: Path, kind: str) -> ModelFile:
    if not path.is_file():
        raise ModelError(f"There is no model file at {path}.")
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise ModelError(f"{path.name} unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB.")
        with np.load(path, allow_pickle=False) as archive:
            arrays = {name: archive[name] for name in archive.files}
        metadata = json.loads(str(arrays.pop("metadata")))
        stored_kind, version = metadata["kind"], int(metadata["format_version"])
        finite = all(np.isfinite(array).all() for array in arrays.values())
    except (*_ARCHIVE_ERRORS, ValueError, TypeError, MemoryError) as error:
        raise ModelError(f"{path.name} is damaged or is not a HullGAN model ({error}).") from error
    if version > FORMAT_VERSION:
        raise ModelError(
            f"{path.name} has format version {version}, and this release reads up to "
            f"{FORMAT_VERSION}. Update HullGAN."
        )
    if stored_kind != kind:
        raise ModelError(f"{path.name} holds a {stored_kind} model, not a {kind}.")
    if not finite:
        raise ModelError(f"{path.name} is damaged: some of its weights are not finite.")
    return ModelFile(metadata, arrays)


def shipped_path(kind: str) -> Path:
    return resource_folder("models") / f"{kind}.npz"


def read_shipped(kind: str) -> ModelFile:
    return read_model(shipped_path(kind), kind)
