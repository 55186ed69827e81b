"""The paper's studies of a generator, and the comparisons that test its claims."""

import json
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
from sklearn.manifold import TSNE

from ...arguments import Array
from ...exchange import pictures
from ...exchange.drawings import study_plots
from ...files import replacing
from ...geometry.surface.grid import POINT_NODES, resample
from ...inference.model_file import ModelFile
from ...inference.typed_model import FORM
from ...progress import ProgressCallback, report
from ...spaces.generator.space import Generator
from ...spaces.generator.typed import TypedGenerator
from .. import use_cores
from .dataset import TrainingSet, draw_hulls, principal_components
from .metrics import as_designs
from .options import StudySize, TrainingOptions
from .run import model_of
from .scoring import Yardstick
from .sources import TrainingHulls
from .trainer import Trainer

Scores = dict[str, float]

# Without the adversarial stage, the other losses take as many steps.
ABLATIONS: dict[str, dict[str, Any]] = {
    "all of it": {},
    "without the adversarial stage": {"adversarial": 0.0},
    "without invariants": {"invariants": False},
    "without space filling": {"space_filling": 0.0},
}


def ablations(
    data: TrainingSet,
    options: TrainingOptions,
    yardstick: Yardstick,
    progress: ProgressCallback | None = None,
) -> Iterator[tuple[str, Scores]]:
    """The scores of each ablation, for one seed. The networks share their first two stages."""
    start = _trained(Trainer(data, replace(options, steps=0)), "Warm start", progress)
    for name, changes in ABLATIONS.items():
        trainer = Trainer(data, replace(options, **changes))
        trainer.start_from(start)
        model = model_of(_trained(trainer, name.capitalize(), progress), yardstick.source)
        yield name, yardstick.scores(TypedGenerator(model))
    yield "PCA", yardstick.scores_of(_principal_hulls(model, data, options, yardstick.each))


def _trained(trainer: Trainer, stage: str, progress: ProgressCallback | None) -> Trainer:
    while trainer.step < trainer.options.total_steps:
        trainer.advance()
        report(progress, stage, trainer.step, trainer.options.total_steps)
    return trainer


def _principal_hulls(
    model: ModelFile, data: TrainingSet, options: TrainingOptions, count: int
) -> list[Array]:
    """Normal noise along as many of each type's components as a network has inputs."""
    random, typed = np.random.default_rng(options.seed), TypedGenerator(model).model
    is_used = np.arange(data.coefficients.shape[-1]) < options.latent_size + FORM.stop - FORM.start
    return [
        typed.finished(kind, random.normal(0, hulls.std(axis=0) * is_used, (count, len(is_used))))
        for kind, hulls in enumerate(data.coefficients)
    ]


def evaluate(
    generator: Generator,
    source: TrainingHulls,
    folder: Path,
    size: StudySize,
    workers: int = 1,
    progress: ProgressCallback | None = None,
) -> dict[str, Any]:
    """Write evaluation.json and the figures to `folder`, and return the numbers."""
    use_cores(workers)
    stored = generator.metadata.get("recipe", {}) if generator.version > 1 else {}
    recipe = TrainingOptions(**stored)
    budget = replace(
        recipe, warm_up_steps=size.warm_up_steps, mapping_steps=size.mapping_steps, steps=size.steps
    )
    rows, figures = draw_hulls(source, size.hulls, recipe.seed, workers, progress)
    data = principal_components(rows, figures, recipe.components, source.shares_basis)
    yardstick = Yardstick(source, size.samples, recipe.seed, progress)

    by_seed = [
        dict(ablations(data, replace(budget, seed=recipe.seed + k), yardstick, progress))
        for k in range(size.seeds)
    ]
    sweep = {recipe.latent_size: by_seed[0]["all of it"]}
    for latent in set(size.latent_sizes) - {recipe.latent_size}:
        trainer = Trainer(data, replace(budget, latent_size=latent))
        model = model_of(_trained(trainer, f"Latent size {latent}", progress), source)
        sweep[latent] = yardstick.scores(TypedGenerator(model))
    unseen = yardstick.scores_of(yardstick.unseen(1, yardstick.each))
    results = {
        "size": asdict(size),
        "training_sparseness": unseen["sparseness"],
        "unseen_hulls": unseen,
        "model": yardstick.scores(generator),
        "comparison": {name: _mean([run[name] for run in by_seed]) for name in by_seed[0]},
        "seeds": by_seed,
        "sweep": dict(sorted(sweep.items())),
        "variance": np.cumsum(data.variance_shares.mean(axis=0), dtype=float).tolist(),
    }
    with replacing(folder / "evaluation.json") as stream:
        stream.write(json.dumps(results, indent=1).encode())

    drawn = generator.sections(generator.random_parameters(size.samples, seed=0))
    figure = study_plots.studies(results, *_embedded(np.concatenate(yardstick.reference), drawn))
    pictures.save(figure, folder / "studies.png")
    hulls = {f"seed {seed}": generator.sample(1, seed)[0] for seed in range(min(48, size.samples))}
    pictures.save(pictures.contact_sheet(hulls), folder / "contact-sheet.png")
    return results


def _mean(scores: list[Scores]) -> Scores:
    return {name: float(np.mean([run[name] for run in scores])) for name in scores[0]}


def _embedded(training: Array, drawn: Array) -> list[Array]:
    both = np.concatenate([as_designs(resample(grids, POINT_NODES)) for grids in (training, drawn)])
    mapped = TSNE(perplexity=min(30, len(both) / 4), random_state=0).fit_transform(both)
    return np.split(mapped, [len(training)])
