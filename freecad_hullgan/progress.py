"""How long jobs report. A callback cancels its job by raising `Cancelled`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, ParamSpec, TypeVar


@dataclass(frozen=True)
class Progress:
    """What a long job tells its `progress` callback.

    Attributes:
        stage: What the job is doing.
        done: The steps of this stage that are finished.
        total: All the steps of this stage.
        value [the job's own]: The job's objective or loss, if it has one yet.
    """

    stage: str
    done: int
    total: int
    value: float | None = None


ProgressCallback = Callable[[Progress], object]

_watcher: ContextVar[ProgressCallback | None] = ContextVar("watcher", default=None)

Runner = Callable[[Callable[[], Any]], Any]
_runner: ContextVar[Runner | None] = ContextVar("runner", default=None)
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def long_job(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Marks a function that touches no document, so that the GUI may run it in another thread."""

    @wraps(function)
    def run(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        job = partial(function, *arguments, **options)
        runner = _runner.get()
        return runner(job) if runner else job()

    return run


@contextmanager
def running_with(runner: Runner | None) -> Iterator[None]:
    """Hand each long job to `runner`, which returns its result."""
    token = _runner.set(runner)
    try:
        yield
    finally:
        _runner.reset(token)


@contextmanager
def watching(callback: ProgressCallback | None) -> Iterator[None]:
    """Send `callback` the progress of jobs that have none, so that a recorded macro needs none."""
    token = _watcher.set(callback)
    try:
        yield
    finally:
        _watcher.reset(token)


def report(
    callback: ProgressCallback | None, stage: str, done: int, total: int, value: float | None = None
) -> None:
    if callback := callback or _watcher.get():
        with watching(None):  # work that the callback starts is not part of this job
            callback(Progress(stage, done, total, value))
