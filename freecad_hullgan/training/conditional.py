"""Training the shipped conditional model, on the generator's full range of ships."""

import time
from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.resistance.calm_water import resistance
from ..analysis.towing.from_mesh import MeshTowing
from ..analysis.water import SEA_WATER
from ..datasets.requirements import SHIP_TYPES, labelled_ships
from ..geometry.hull import SectionHull
from ..inference.conditional import KIND
from ..inference.model_file import ModelFile, digest_of, write_model
from ..inference.typed_model import FORM
from ..progress import ProgressCallback
from ..search.conditional_ships import LABELS, ConditionalGenerator
from ..spaces.generator.loading import newest_generator
from .conditional_gan import train_conditional_gan

_EXAMPLES, _SCORED_FORMS = 6000, 384


def _scores(model: ConditionalGenerator, seed: int) -> dict[str, float]:
    """Mean errors before refinement, by the full analysis, on requests that it has not seen."""
    asked = labelled_ships(model.generator, _SCORED_FORMS, seed)[1]
    values, grids, drafts = model.ships(asked, np.random.default_rng(seed))
    achieved = []
    for grid, draft, speed in zip(grids, drafts, np.exp(asked[:, 2]), strict=True):
        hull = SectionHull(grid, creases=model.generator.creases)
        towing = MeshTowing.of(hull, draft, SEA_WATER)
        drag = resistance(hull, draft, speed=speed).total_coefficient[0]
        achieved.append((drag, towing.particulars.volume * SEA_WATER.density))
    drag_error, mass_error = np.abs(achieved / np.exp(asked[:, :2]) - 1).mean(axis=0)
    kinds = asked[:, LABELS:].argmax(axis=1)
    scatter = np.mean([values[kinds == k, FORM].std(axis=0).mean() for k in np.unique(kinds)])
    return {
        "requests": len(asked),
        "drag_error": float(drag_error),
        "displacement_error": float(mass_error),
        "form_scatter": float(scatter),
    }


def train_conditional(
    output: Path, forms: int, steps: int, seed: int, progress: ProgressCallback | None = None
) -> dict[str, Any]:
    generator, started = newest_generator(), time.monotonic()
    samples, conditions = labelled_ships(generator, forms, seed, progress)
    arrays = train_conditional_gan(samples, conditions, steps, seed, progress=progress)
    examples = np.column_stack([conditions[:, :LABELS], conditions[:, LABELS:].argmax(axis=1)])
    chosen = np.random.default_rng(seed).permutation(len(examples))[:_EXAMPLES]
    arrays["examples"] = examples[chosen]
    metadata: dict[str, Any] = {
        "ship_types": SHIP_TYPES,
        "generator": generator.model_id,
        "seed": seed,
        "recipe": {"forms": forms, "ships": len(samples), "steps": steps},
        "data_hash": digest_of(samples),
        "training_seconds": round(time.monotonic() - started),
    }
    metadata["scores"] = _scores(ConditionalGenerator(ModelFile(metadata, arrays)), seed + 1)
    write_model(output, KIND, metadata, arrays)
    return metadata
