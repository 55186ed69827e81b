"""A training run: its folder, its checkpoints, and the model that it ends in."""

import json
import pickle
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np
import torch

from ...errors import ModelError
from ...files import replacing
from ...inference.model_file import ModelFile, write_model
from ...progress import ProgressCallback, report
from ...spaces.generator.space import KIND
from ...spaces.generator.typed import TypedGenerator
from .. import use_cores
from ..dense import CHECKPOINT_SECONDS
from .dataset import TrainingSet, draw_hulls, principal_components
from .fleet import Fleet
from .options import TrainingOptions
from .scoring import Yardstick
from .sources import ModellerShips, TrainingHulls
from .trainer import Trainer

_SCORED_HULLS = 1000


def train(
    output: Path,
    folder: Path,
    options: TrainingOptions,
    fleet: Fleet | None = None,
    resume: bool = False,
    workers: int = 1,
    progress: ProgressCallback | None = None,
) -> dict[str, Any]:
    """Train a generator, write it to `output`, and return its metadata.

    `folder` keeps the options, the training set, a checkpoint and the statistics of the run.
    """
    use_cores(workers)
    source, digest = fleet or ModellerShips(), fleet.digest if fleet else None
    _claim(folder, asdict(options) | {"fleet": digest, "generator_version": 2}, resume)
    data = training_set(folder / "training_set.npz", options, source, workers, progress)
    trainer = Trainer(data, options)
    seconds = _run_steps(trainer, folder, progress)

    model = model_of(trainer, source)
    yardstick = Yardstick(source, min(_SCORED_HULLS, options.hulls), options.seed, progress)
    metadata = model.metadata | {
        "recipe": asdict(options),
        "seed": options.seed,
        "data": "fleet" if fleet else "ship modeller",
        "data_hash": data.digest,
        "training_seconds": round(seconds),
        "scores": yardstick.scores(TypedGenerator(model)),
    }
    write_model(output, KIND, metadata, model.arrays)
    return metadata


def model_of(trainer: Trainer, source: TrainingHulls) -> ModelFile:
    types = [source.traits(kind) for kind in range(len(source.names))]
    return ModelFile({"creases": source.creases, "ship_types": types}, trainer.numpy_weights())


def _claim(folder: Path, recipe: dict[str, Any], resume: bool) -> None:
    """Start a run in the folder, or make sure that it holds the same run."""
    path = folder / "options.json"
    if not path.exists():
        with replacing(path) as stream:
            stream.write(json.dumps(recipe, indent=2).encode())
        return
    if not resume:
        raise ModelError(f"{folder} holds a run. Pass --resume to go on, or name another --run.")
    try:
        stored = json.loads(path.read_bytes())
    except ValueError as error:
        raise ModelError(f"{path} is damaged. Start again in another --run folder.") from error
    if not isinstance(stored, dict) or "generator_version" not in stored:
        raise ModelError(f"{folder} holds a run of version 1. Start again in another --run folder.")
    if changed := [
        f"{name} {stored.get(name)}" for name in recipe if stored.get(name) != recipe[name]
    ]:
        raise ModelError(f"The run in {folder} was started with {', '.join(changed)}.")


def training_set(
    path: Path,
    options: TrainingOptions,
    source: TrainingHulls,
    workers: int,
    progress: ProgressCallback | None,
) -> TrainingSet:
    """The training set in the file, which is first made if it does not exist."""
    if path.exists():
        try:
            with np.load(path, allow_pickle=False) as archive:
                return TrainingSet(**{**archive, "digest": str(archive["digest"])})
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile) as error:
            raise ModelError(f"{path} is damaged. Delete it, and it is made again.") from error
    rows, figures = draw_hulls(source, options.hulls, options.seed, workers, progress)
    data = principal_components(rows, figures, options.components, source.shares_basis)
    with replacing(path) as stream:
        np.savez(stream, **vars(data))
    return data


def _run_steps(trainer: Trainer, folder: Path, progress: ProgressCallback | None) -> float:
    """Train to the end from the last checkpoint, and return the seconds that all steps took."""
    checkpoint, seconds = folder / "checkpoint.pt", 0.0
    if checkpoint.exists():
        try:
            state = torch.load(checkpoint, weights_only=True)
            trainer.restore(state)
        except (RuntimeError, KeyError, EOFError, OSError, pickle.UnpicklingError) as error:
            raise ModelError(
                f"{checkpoint} is damaged. Delete it to train from the start."
            ) from error
        seconds = state["seconds"]
    total, recent, started = trainer.options.total_steps, [], time.monotonic() - seconds
    while trainer.step < total:
        recent.append(trainer.advance())
        if not np.isfinite(list(recent[-1].values())).all():
            raise ModelError(f"Training diverged at step {trainer.step}. Lower the learning rate.")
        loss = next(iter(recent[-1].values()))
        if time.monotonic() - started > seconds + CHECKPOINT_SECONDS or trainer.step == total:
            seconds = time.monotonic() - started
            with replacing(checkpoint) as stream:
                torch.save(trainer.state() | {"seconds": seconds}, stream)
            means = {
                name: np.mean([row[name] for row in recent if name in row]) for name in recent[-1]
            }
            with (folder / "statistics.jsonl").open("a") as log:
                print(json.dumps({"step": trainer.step, "seconds": seconds, **means}), file=log)
            recent = []
        report(progress, "Training", trainer.step, total, loss)
    return seconds
