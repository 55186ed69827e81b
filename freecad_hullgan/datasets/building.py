"""Building a data set's shards, whichever are missing, on any number of workers."""

import json
import multiprocessing
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import (
    BrokenExecutor,
    CancelledError,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..analysis.resistance.wave_table import DRAFT_SHARES, FROUDE_NUMBERS
from ..arguments import Array, listed, whole
from ..errors import HullGanError, InputError
from ..files import replacing
from ..progress import ProgressCallback, report
from ..spaces.catalogue import find_space, space_named
from .shards import FORMAT_VERSION, HYDROSTATICS, SUBSETS, VIEWS, DatasetOptions, build_shard

MANIFEST = "dataset.json"
LIMITS = {"count": 100_000_000, "shard_size": 1000, "points": 100_000}
WORKERLESS_SECONDS = 120  # a cluster may be starting or replacing its workers
_THREAD_COUNTS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class _Workers(NamedTuple):
    pool: Executor
    width: int
    result_of: Callable[[Future[bytes]], bytes]


def _interrupted(cause: str) -> HullGanError:
    return HullGanError(f"{cause}. The finished shards are kept: run the command again to go on.")


def shard_path(folder: Path, number: int) -> Path:
    return folder / f"shard-{number:06d}.npz"


def _manifest(options: DatasetOptions) -> dict[str, Any]:
    space = space_named(options.space)
    return {
        "format_version": FORMAT_VERSION,
        **asdict(options),
        "space": space.name,
        "model_id": space.model_id,
        "parameters": [p.name for p in space.parameters],
        "creases": list(space.creases),
        "subsets": list(SUBSETS),
        "hydrostatics": list(HYDROSTATICS),
        "draft_shares": listed(DRAFT_SHARES),
        "froude_numbers": listed(FROUDE_NUMBERS.round(2)),
        "view_names": list(VIEWS) if options.views else [],
    }


def read_manifest(folder: Path) -> dict[str, Any]:
    try:
        manifest = dict(json.loads((folder / MANIFEST).read_text(encoding="utf-8")))
        is_newer = manifest["format_version"] > FORMAT_VERSION
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{folder} holds no data set that can be read ({error}).") from error
    if is_newer:
        raise InputError(f"The data set in {folder} is from a newer HullGAN. Update HullGAN.")
    return {"uniform": False, **manifest}


def _older_space(manifest: dict[str, Any]) -> str:
    """The option that names the data set's space, if that is an older version of a shipped one."""
    space = find_space(manifest.get("space", ""), manifest.get("model_id", ""), [])
    is_older = space is not None and space.version < space_named(space.name).version
    return f", and --space {space.name}-{space.version}" if space and is_older else ""


def _claim(folder: Path, manifest: dict[str, Any]) -> None:
    if (folder / MANIFEST).exists() or any(folder.glob("shard-*.npz")):
        stored = read_manifest(folder)
        if differing := [name for name, value in manifest.items() if stored.get(name) != value]:
            raise InputError(
                f"{folder} holds a data set with another {' and '.join(differing)}. Choose another "
                f"folder, or the same options to go on with it{_older_space(stored)}."
            )
    with replacing(folder / MANIFEST) as stream:
        stream.write(json.dumps(manifest, indent=1).encode())


def _end_with_parent() -> None:
    """End this worker when its parent process dies; it would otherwise wait for ever."""

    def watch() -> None:
        while (parent := multiprocessing.parent_process()) and parent.is_alive():
            time.sleep(1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def local_pool(workers: int) -> Iterator[_Workers]:
    # One thread each: it is faster, and the sums then come out the same on any machine's cores.
    os.environ.update(dict.fromkeys(_THREAD_COUNTS, "1"))
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _end_with_parent)
    try:
        yield _Workers(pool, workers, Future.result)
    except BrokenExecutor as error:
        raise _interrupted("A worker was killed") from error
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[_Workers]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise HullGanError("--scheduler needs Dask: pip install 'dask[distributed]'") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address}: {error}") from error

    def result_of(future: Future[bytes]) -> bytes:
        idle_since = time.monotonic()
        try:
            while not wait([future], timeout=1).done:
                if client.status != "running" or future.cancelled():
                    raise CancelledError
                if client.nthreads():
                    idle_since = time.monotonic()
                elif time.monotonic() > idle_since + WORKERLESS_SECONDS:
                    raise _interrupted(f"The cluster has had no worker for {WORKERLESS_SECONDS} s")
            return future.result()
        except KilledWorker as error:
            raise _interrupted("Each worker that tried a shard was killed") from error
        except (CancelledError, OSError) as error:
            raise _interrupted("The connection to the Dask scheduler was lost") from error

    with client:
        width = max(sum(client.nthreads().values()), 1)
        yield _Workers(client.get_executor(pure=False, retries=2), width, result_of)


def build(
    folder: Path,
    options: DatasetOptions,
    workers: int = 1,
    scheduler: str | None = None,
    progress: ProgressCallback | None = None,
) -> None:
    """Build the missing shards. Only this process writes, so a cluster needs no shared disk."""
    for name, least in (("count", 1), ("seed", 0), ("shard_size", 1), ("points", 0)):
        whole(name, getattr(options, name), least, LIMITS.get(name, np.inf))
    _claim(folder, _manifest(options))
    missing = deque(k for k in range(options.shards) if not shard_path(folder, k).exists())
    running: deque[tuple[int, Future[bytes]]] = deque()
    with _cluster(scheduler) if scheduler else local_pool(workers) as (pool, width, result_of):
        while missing or running:
            report(progress, "Shards", options.shards - len(missing) - len(running), options.shards)
            # Few are under way at once, so memory does not grow with the count.
            while missing and len(running) < 2 * width:
                running.append((missing[0], pool.submit(build_shard, options, missing.popleft())))
            number, future = running.popleft()
            data = result_of(future)
            with replacing(shard_path(folder, number)) as stream:
                stream.write(data)
    report(progress, "Shards", options.shards, options.shards)


def read_columns(folder: Path, *names: str) -> list[Array]:
    """The named arrays of all the existing shards, each joined in shard order."""
    read_manifest(folder)
    parts = []
    for path in sorted(folder.glob("shard-*.npz")):
        with np.load(path, allow_pickle=False) as shard:
            parts.append([shard[name] for name in names])
    if not parts:
        raise InputError(f"{folder} has no shards yet.")
    return [np.concatenate(column) for column in zip(*parts, strict=True)]
