"""The model card's tables, but for the fits: python benchmarks/generator.py [PART...]"""

import json
import shutil
from pathlib import Path

import numpy as np
from pages import DOCS, publish, run, table
from shapes import flat_areas, form_by_hydrostatics, turn_at_the_chine, volume_of

import freecad_hullgan as hg
from freecad_hullgan.analysis.form_figures import FORM_FIGURES
from freecad_hullgan.geometry.quality.validity import valid_sections
from freecad_hullgan.inference.model_file import ModelFile, read_model
from freecad_hullgan.spaces.generator.typed import TypedGenerator
from freecad_hullgan.spaces.ship.presets import MERCHANT_SHIPS

ROOT = Path(__file__).resolve().parents[1]
EVALUATION = ROOT / "runs" / "evaluation"
TWIN_SCREW = ("ferry", "twin-skeg tanker")
generator = hg.load_generator()


def recipe():
    steps, model = (
        generator.metadata["recipe"],
        read_model(ROOT / "models/generator-2.npz", "generator"),
    )
    stages = {
        "Warm start": (steps["warm_up_steps"], "As the decoder of a variational autoencoder"),
        "Fairing": (steps["mapping_steps"], "From noise too, with losses for tangles and dents"),
        "Adversarial": (
            steps["steps"],
            "Against the discriminator, with the space-filling term, beside the earlier losses",
        ),
    }
    rows = [[name, f"{count:,}", how] for name, (count, how) in stages.items()]
    values = generator.random_parameters(500, seed=1)

    def moved_without(name):
        without = ModelFile(model.metadata, model.arrays | {name: 0 * model.arrays[name]})
        grids = (each.model.unrepaired(values)[0] for each in (TypedGenerator(without), generator))
        return np.sqrt((np.subtract(*grids) ** 2).sum(axis=-1).mean())

    layers = [name for name in model.arrays if name[:-1] in ("warp_", "dense_", "kernel_")]
    weights = sum(model.arrays[name].size for name in layers)
    text = table(["Stage", "Steps", "How the generator learns"], rows) + (
        f"\n\nModel `{generator.model_id}`: {steps['hulls']:,} hulls, seed {steps['seed']}, "
        f"{generator.metadata['training_seconds'] / 60:.0f} minutes of one core, and "
        f"{weights / 1e6:.2f} M weights.\nWith any one layer set to zero, the surfaces move by at "
        f"least {min(map(moved_without, layers)):.2%} of the length, as an RMS."
    )
    publish("recipe", text)


def validity():
    def invalid(values, draw):
        batches = np.split(values, len(values) // 500)
        count = sum(np.sum(~valid_sections(draw(each)[0], generator.creases)) for each in batches)
        return f"{count:,} of {len(values):,}" + (f" ({count / len(values):.2%})" if count else "")

    random, model = np.random.default_rng(1), generator.model
    samples = generator.random_parameters(300_000, seed=1)
    wide = model.random_values(model.kinds(samples[:30_000]), random, spread=1.0)
    corners = random.choice([-1.0, 1.0], (10_000, len(generator.parameters)))
    corners[:, 0] = samples[: len(corners), 0]
    groups = {
        "As `sample` draws them": samples,
        "Spread as widely as the training hulls": wide,
        "Corners: every setting and latent value at -1 or 1": corners,
    }
    rows = [
        [title, invalid(values, model.unrepaired), invalid(values, model.drawn)]
        for title, values in groups.items()
    ]
    publish("validity", table(["Invalid hulls", "Before repair", "After it"], rows))


def variety(count=250):
    def shown(ends):
        return f"{ends[0]:.2f} to {ends[1]:.2f}"

    rows, verdicts = [], []
    for seed, name in enumerate(generator.ship_types, 1000):
        hulls = generator.sample(count, seed, 200, ship_type=name)
        shafts = (name in MERCHANT_SHIPS) + (name in TWIN_SCREW)
        verdicts.append([hg.plausibility(hull, shafts).plausible for hull in hulls])
        flats = [
            flat_areas(hull, 1e-4) / (hull.length * np.array([hull.beam, hull.deck_height]))
            for hull in hulls
        ]
        bottom, side = np.min(flats, axis=0)
        turn = min(map(turn_at_the_chine, hulls))
        rows.append(
            [
                name[0].upper() + name[1:],
                shown(generator.form_ranges(name)["block_coefficient"]),
                f"{np.mean(verdicts[-1]):.1%}",
                shafts or "",
                f"{bottom:.0%}, {side:.0%}" if side > 0.005 else "",
                f"{turn:.0f}°" if turn > 5 else "",
            ]
        )
    rows.append([f"All {np.size(verdicts):,}", "", f"{np.mean(verdicts):.1%}", "", "", ""])
    headings = ["Type", "Cb on offer", "Plausible", "Propellers", "Least flats", "Least chine"]
    publish("variety", table(headings, rows))


def steering(count=480):
    random, names = np.random.default_rng(2), list(FORM_FIGURES)
    misses, apart, refused = {name: [] for name in names}, [], []
    for seed in range(count):
        ship_type, form = generator.ship_types[seed % len(generator.ship_types)], {}
        for name in random.choice(names, random.integers(1, 7), replace=False).tolist():
            form[name] = random.uniform(*generator.form_ranges(ship_type, form)[name])
        try:
            hulls = generator.sample(2, seed, 100, ship_type=ship_type, form=form)
        except hg.InputError:
            refused.append(len(form))
            continue
        apart.append(hg.deviation(*hulls).rms)
        for found in map(form_by_hydrostatics, hulls):
            for name, value in form.items():
                misses[name].append(abs(found[name] - value))
    rows = [
        [each.symbol, each.tolerance, f"{np.median(misses[name]):.5f}", f"{max(misses[name]):.4f}"]
        for name, each in FORM_FIGURES.items()
    ]
    text = table(["Figure", "Promised", "Median miss", "Worst"], rows) + (
        f"\n\nOf {count} requests, {sum(held < 4 for held in refused)} for up to three figures are "
        f"refused, and {sum(held > 3 for held in refused)} for more: those figures do not go\n"
        "together, and the error names the nearest that do. The two hulls of a request lie "
        f"{np.median(apart):.1f}% of the length apart, as a median."
    )
    publish("steering", text)


def solids():
    from freecad_hullgan.cad.kernel import FreeCAD, Part

    def is_clear(solid):
        try:
            solid.check(True)
        except ValueError as error:
            print(error)
            return False
        return True

    hulls, passed, clear, whole, cut = generator.sample(100, seed=1), 0, 0, [], []
    for hull in hulls:
        solid, draft = hg.to_shape(hull), hull.design_draft
        below = solid.cut(Part.makeBox(2e5, 1e5, 1e5, FreeCAD.Vector(-5e4, -5e4, draft * 1e3)))
        passed += solid.isValid() and below.isValid()
        clear += is_clear(solid)
        whole.append(solid.Volume / 1e9 / volume_of(hull) - 1)
        cut.append(below.Volume / 1e9 / hg.hydrostatics(hull, draft).volume - 1)
    rows = {
        "Pass `isValid()` and a boolean cut": passed,
        "Pass `check(True)`, which looks for self-intersection": clear,
        "OpenCASCADE's volume against ours, at worst": f"{np.abs(whole).max():.2%}",
        "The same, after the cut": f"{np.abs(cut).max():.2%}",
    }
    publish("solids", table([f"Of {len(hulls)} solids", "Result"], rows.items()))


def evaluation():
    from freecad_hullgan.cli import main

    assert main(["evaluate", "--output", str(EVALUATION), "--workers", "1"]) == 0


def studies():
    """From what `evaluation` has left."""
    results = json.loads((EVALUATION / "evaluation.json").read_text())
    for name in ("studies.png", "contact-sheet.png"):
        shutil.copy(EVALUATION / name, DOCS / "images")
    columns = {
        "valid": ("Valid, %", 1),
        "plausible": ("Plausible, %", 1),
        "sparseness": ("SC", 3),
        "novelty": ("Novelty", 3),
        "mmd": ("MMD", 2),
        "waviness": ("Waviness", 4),
    }

    def row(title, runs):
        cells = [title[0].upper() + title[1:]]
        for name, (_, digits) in columns.items():
            values = [100 * scores[name] for scores in runs]
            spread = f" ± {np.ptp(values) / 2:.{digits}f}" if len(runs) > 1 else ""
            cells.append(f"{np.mean(values):.{digits}f}{spread}")
        return cells

    rows = [row("other hulls of the modeller", [results["unseen_hulls"]])]
    rows.append(row("the shipped model", [results["model"]]))
    rows += [row(name, [each[name] for each in results["seeds"]]) for name in results["comparison"]]
    text = table(["Hulls", *(title for title, _ in columns.values())], rows) + (
        "\n\n{samples:,} hulls in each row. The last five rows are the mean and half the range of "
        "{seeds} seeds, on a budget of\n{hulls:,} hulls and {warm_up_steps:,}, {mapping_steps:,} "
        "and {steps:,} steps."
    ).format(**results["size"])
    pairs = [
        (each["all of it"], each["without the adversarial stage"]) for each in results["seeds"]
    ]
    sc, mmd = (
        ", ".join(f"{with_it[name] / without[name] - 1:+.1%}" for with_it, without in pairs)
        for name in ("sparseness", "mmd")
    )
    text += f" Seed by seed, the adversarial stage changes SC by {sc},\nand MMD by {mmd}."
    publish("studies", text)


run(recipe, variety, steering, solids, validity, evaluation, studies)
