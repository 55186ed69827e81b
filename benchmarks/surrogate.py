"""Ship-D's surrogate: its scores on both kinds of hull, without each, and in a search.

It reads the data sets that `make model` builds.
"""

import numpy as np
import torch
from pages import DOCS, publish, run, table
from shapes import CONTAINER_BRIEF

import freecad_hullgan as hg
from freecad_hullgan.training.surrogate import read_tables, scores_of, trained

ABLATION_STEPS = 8000
KINDS = {"near_presets": "Near the presets", "uniform": "Uniform"}


def scores():
    near_presets, rows = hg.load_surrogate().metadata["scores"], []
    for title, s in zip(KINDS.values(), (near_presets, near_presets["uniform"]), strict=True):
        figures = [f"{s[n]:.4f}" for n in ("r2", "mean_r2_by_condition", "worst_r2_by_condition")]
        rows.append([title, f"{s['hulls']:,}", *figures, f"{s['median_error']:.1%}"])
    headings = ["Hulls", "Unseen", "R²", "For one draft and speed", "At worst"]
    publish("surrogate scores", table([*headings, "Median error in Cw"], rows))


def ablations():
    torch.set_num_threads(1)
    folders = [DOCS.parent / "runs" / name for name in ("ships", "ships-uniform")]
    parts, rows = {kind: each.split() for kind, each in read_tables(folders).items()}, []
    for kinds in (["near_presets"], ["uniform"], [*KINDS]):
        model = trained([parts[kind][0] for kind in kinds], ABLATION_STEPS, 0)
        found = [scores_of(model, parts[kind][1]) for kind in KINDS]
        title = KINDS[kinds[0]] if len(kinds) == 1 else "Both"
        rows.append([title, *(f"{s['r2']:.3f}, {s['median_error']:.0%}" for s in found)])
    publish("surrogate ablations", table(["Trained on", *KINDS.values()], rows))


def searches():
    brief, rows = hg.Brief(**CONTAINER_BRIEF), []
    for screens in (False, True):
        options = {"iterations": 30, "method": "michell", "ranking": None, "surrogate": screens}
        runs = [hg.optimise(hg.ship_space(), brief, seed, **options) for seed in range(4)]
        best = np.mean([optimum.history for optimum in runs], axis=0)[[0, 10, 30]] / 1000
        rows.append(["Yes" if screens else "No", *(f"{force:.0f}" for force in best)])
    headings = ["Screened", "Best at the start, kN", "After 10 iterations", "After 30"]
    publish("surrogate searches", table(headings, rows))


run(scores, ablations, searches)
