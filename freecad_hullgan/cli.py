"""`hullgan`: long jobs outside the GUI."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import fields, replace
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import __version__
from .arguments import whole
from .errors import HullGanError, InputError
from .progress import Progress
from .spaces.modellers import MODELLERS
from .training import require_packages, use_cores
from .training.generator.options import PRESETS, StudySize, TrainingOptions

if TYPE_CHECKING:
    from .training.dense import Checkpoint
    from .training.generator.fleet import Fleet


class _ProgressBars:
    """A bar for each stage on a terminal; otherwise a line for each per cent."""

    def __init__(self) -> None:
        self._bar: Any = None
        self._last: tuple[str, int] = ("", -1)

    def __call__(self, progress: Progress) -> None:
        now = (progress.stage, 100 * progress.done // progress.total)
        loss = "" if progress.value is None else f"loss {progress.value:.4g}"
        if sys.stderr.isatty() and find_spec("tqdm"):
            from tqdm import tqdm

            if progress.stage != self._last[0]:
                self._bar = tqdm(desc=progress.stage, total=progress.total, initial=progress.done)
            self._bar.set_postfix_str(loss, refresh=False)
            self._bar.update(progress.done - self._bar.n)
            if progress.done == progress.total:
                self._bar.close()
        elif now != self._last:
            line = f"{progress.stage}: {progress.done}/{progress.total} {loss}"
            print(line.rstrip(), file=sys.stderr, flush=True)
        self._last = now


def _add_options(parser: argparse.ArgumentParser, options: type) -> None:
    for option in fields(options):
        kinds: dict[Any, dict[str, Any]] = {
            bool: {"action": argparse.BooleanOptionalAction},
            tuple[int, ...]: {"type": int, "nargs": "+"},
        }
        parser.add_argument(
            "--" + option.name.replace("_", "-"),
            help=f"{option.metadata['help']} (default: {option.default})",
            **kinds.get(option.type, {"type": option.type}),
        )


def _chosen(arguments: argparse.Namespace, defaults: Any) -> Any:
    """A copy of `defaults`, with the options that the command line sets."""
    values = {option.name: getattr(arguments, option.name) for option in fields(defaults)}
    return replace(defaults, **{name: value for name, value in values.items() if value is not None})


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="hullgan", description="Train and evaluate HullGAN's networks, and build data sets."
    )
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    train = commands.add_parser("train", help="train a generator or another model")
    train.add_argument("kind", nargs="?", choices=_KINDS, default="generator", help="what to train")
    train.add_argument("--output", type=Path, help="model to write (default: KIND.npz)")
    train.add_argument(
        "--dataset", type=Path, action="append", help="for a surrogate; may be repeated"
    )
    train.add_argument("--parent", type=Path, help="for a stern: a hull file (default: our tanker)")
    train.add_argument("--draft", type=float, help="for a stern: the parent's draft, m")
    train.add_argument("--length", type=float, help="for a stern: the parent's true length, m")
    train.add_argument("--run", type=Path, help="folder for checkpoints (default: runs/OUTPUT)")
    train.add_argument("--resume", action="store_true", help="go on from the last checkpoint")
    train.add_argument("--preset", choices=PRESETS, default="default", help="recipe to start from")
    _add_options(train, TrainingOptions)
    train.set_defaults(job=_train)

    evaluate = commands.add_parser(
        "evaluate", help="measure a generator's validity, diversity and novelty"
    )
    evaluate.add_argument(
        "model", type=Path, nargs="?", help="default: the newest shipped generator"
    )
    evaluate.add_argument("--output", type=Path, default=Path("evaluation"), help="folder to write")
    _add_options(evaluate, StudySize)
    evaluate.set_defaults(job=_evaluate)

    _add_dataset(
        commands.add_parser("dataset", help="build a data set of hulls with their wave resistance")
    )

    for command in (train, evaluate):
        command.add_argument(
            "--fleet", type=Path, help="folder of hull files (default: ship modeller)"
        )
    for command in commands.choices.values():
        command.add_argument(
            "--workers", type=int, default=min(os.cpu_count() or 1, 8), help="cores to use"
        )
    return parser


def _add_dataset(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, default=Path("dataset"), help="folder to write, or to go on with")
    add(
        "--space",
        default="ship",
        help=f"generator, {', '.join(MODELLERS)} or a model file (default: ship); "
        "ship-1 names an older version",
    )
    add("--count", type=int, default=30_000, help="hulls (default: 30000)")
    add("--seed", type=int, default=0, help="of the random hulls (default: 0)")
    add("--shard-size", type=int, default=240, help="hulls in each file (default: 240)")
    add("--uniform", action="store_true", help="draw evenly over every range, as Ship-D does")
    add("--meshes", action="store_true", help="add each hull's mesh")
    add("--points", type=int, default=0, help="add a cloud of so many points for each hull")
    add("--views", action="store_true", help="add five pictures of each hull")
    add("--scheduler", metavar="ADDRESS", help="use this Dask cluster, not local processes")
    parser.set_defaults(job=_dataset)


def _dataset(arguments: argparse.Namespace) -> None:
    from .datasets.building import build
    from .datasets.shards import DatasetOptions

    recipe = DatasetOptions(
        **{option.name: getattr(arguments, option.name) for option in fields(DatasetOptions)}
    )
    build(arguments.output, recipe, arguments.workers, arguments.scheduler, _ProgressBars())
    print(f"Wrote {recipe.count} hulls to {arguments.output}.")


def _fleet(path: Path | None) -> "Fleet | None":
    from .cad.files.fleet_folder import read_fleet
    from .training.generator.fleet import Fleet

    if path is None:
        return None
    return read_fleet(path, _ProgressBars()) if path.is_dir() else Fleet.load(path)


def _train(arguments: argparse.Namespace) -> None:
    arguments.output = arguments.output or Path(f"{arguments.kind}.npz")
    arguments.run = arguments.run or Path("runs", arguments.output.stem)
    options = _chosen(arguments, PRESETS[arguments.preset])
    require_packages("torch", "tqdm")
    use_cores(arguments.workers)
    metadata = _KINDS[arguments.kind](arguments, options)
    print(f"Wrote {arguments.output}. Scores: {json.dumps(metadata['scores'])}")


def _checkpoint(arguments: argparse.Namespace) -> "Checkpoint":
    from .training.dense import Checkpoint

    return Checkpoint(arguments.run, arguments.resume)


def _train_surrogate(arguments: argparse.Namespace, options: TrainingOptions) -> dict[str, Any]:
    from .training.surrogate import train_surrogate

    datasets, steps = arguments.dataset or [Path("dataset")], arguments.steps or 50_000
    return train_surrogate(
        arguments.output, datasets, steps, options.seed, _ProgressBars(), _checkpoint(arguments)
    )


def _train_conditional(arguments: argparse.Namespace, options: TrainingOptions) -> dict[str, Any]:
    from .training.conditional import train_conditional

    forms, steps = arguments.hulls or 16_000, arguments.steps or 5000
    return train_conditional(arguments.output, forms, steps, options.seed, _ProgressBars())


def _train_stern(arguments: argparse.Namespace, options: TrainingOptions) -> dict[str, Any]:
    from .analysis.water import checked_draft
    from .cad.files.reading import read_hull
    from .datasets.sterns import stern_variations, tanker
    from .geometry.encoding.encode import encode
    from .training.stern import train_stern

    if (arguments.parent is None) != (arguments.draft is None):
        raise InputError("--parent and --draft go together.")
    parent, draft = (
        (encode(read_hull(arguments.parent, arguments.length)), arguments.draft)
        if arguments.parent
        else tanker()
    )
    count = whole("hulls", arguments.hulls or 2000, least=8)
    data = stern_variations(
        parent, checked_draft(parent, draft), count, options.seed, _ProgressBars()
    )
    return train_stern(
        arguments.output,
        data,
        arguments.steps or 30_000,
        options.seed,
        _ProgressBars(),
        _checkpoint(arguments),
    )


def _train_merchant_sterns(
    arguments: argparse.Namespace, options: TrainingOptions
) -> dict[str, Any]:
    from .datasets.merchant_sterns import merchant_sterns
    from .training.merchant_sterns import train_merchant_sterns

    if arguments.parent:
        raise InputError(
            "stern-2 learns from merchant ships at large. For one parent, train stern."
        )
    count, bars = whole("hulls", arguments.hulls or 3000, least=4), _ProgressBars()
    data = merchant_sterns(arguments.run, count, options.seed, arguments.workers, bars)
    steps = arguments.steps or 26_000
    return train_merchant_sterns(
        arguments.output, data, steps, options.seed, bars, _checkpoint(arguments)
    )


def _train_generator(arguments: argparse.Namespace, options: TrainingOptions) -> dict[str, Any]:
    from .training.generator.run import train

    return train(
        arguments.output,
        arguments.run,
        options,
        _fleet(arguments.fleet),
        arguments.resume,
        arguments.workers,
        _ProgressBars(),
    )


_KINDS = {
    "generator": _train_generator,
    "conditional": _train_conditional,
    "surrogate": _train_surrogate,
    "stern": _train_stern,
    "stern-2": _train_merchant_sterns,
}


def _evaluate(arguments: argparse.Namespace) -> None:
    size = _chosen(arguments, StudySize())
    require_packages("torch", "tqdm", "sklearn")
    from .spaces.generator.loading import load_generator
    from .training.generator.sources import ModellerShips
    from .training.generator.studies import evaluate

    generator, fleet = load_generator(arguments.model), _fleet(arguments.fleet)
    if generator.metadata.get("data") == "fleet" and not fleet:
        raise HullGanError("This model was trained on a fleet. Name its folder with --fleet.")
    results = evaluate(
        generator,
        fleet or ModellerShips(),
        arguments.output,
        size,
        arguments.workers,
        _ProgressBars(),
    )
    rows = {"this model": results["model"], **results["comparison"]}
    print(" " * 34 + "".join(f"{name:>14}" for name in results["model"]))
    for name, scores in rows.items():
        print(f"{name:34}" + "".join(f"{value:14.4f}" for value in scores.values()))
    print(f"Wrote the figures and evaluation.json to {arguments.output}.")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    try:
        whole("workers", arguments.workers, least=1)
        arguments.job(arguments)
    except HullGanError as error:
        print(f"hullgan: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("hullgan: stopped. `train --resume` and `dataset` go on from here.", file=sys.stderr)
        return 130  # the shell's exit code for Ctrl+C
    return 0


if __name__ == "__main__":
    sys.exit(main())
