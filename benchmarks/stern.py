"""The stern paper's network for one parent, and the paper's comparisons."""

from dataclasses import replace

import numpy as np
import torch
from matplotlib.figure import Figure
from pages import DOCS, publish, run, table

from freecad_hullgan.datasets.sterns import SternSet, stern_variations, tanker
from freecad_hullgan.exchange import pictures
from freecad_hullgan.geometry.surface.stern_sections import FRAMES
from freecad_hullgan.inference.stern_network import load_stern_network
from freecad_hullgan.training.dense import tensor
from freecad_hullgan.training.stern import trained

STEPS, KEPT = 3000, DOCS.parent / "runs" / "sterns.npz"
PARENT, DRAFT = tanker()


def shipped():
    scores = load_stern_network().metadata["scores"]
    columns = [
        [f"{1000 * e:.{digits}f}" for e in (*scores[f"{name}_by_section"], scores[name])]
        for name, digits in (("rmse", 1), ("mean_stern_rmse", 0))
    ]
    places = [*(f"{share * PARENT.length:.1f}" for share in FRAMES), "All"]
    headings = ["Section, m from the transom", "Network, mm", "Always the mean stern, mm"]
    publish("stern sections", table(headings, zip(places, *columns, strict=True)))


def variations():
    if not KEPT.exists():
        data = stern_variations(PARENT, DRAFT, 2000, 0)
        KEPT.parent.mkdir(exist_ok=True)
        np.savez(KEPT, maps=data.maps, control_points=data.control_points)
    return SternSet(PARENT, DRAFT, **np.load(KEPT))


def contoured(data, levels, lines):
    """As a filled contour plot shows the maps. A line blanks the cells where the level changes."""
    low, step = data.maps.min(), np.ptp(data.maps) / levels
    bands = np.floor((data.maps - low) / step)
    edges = np.diff(bands, axis=1, append=bands[:, -1:]) != 0
    return replace(data, maps=np.where(edges & lines, low, low + step * (bands + 0.5)))


def grad_cam(network, model, maps):
    """For some sections, where the last shared layer matters to their mean half-breadth."""
    standard = (maps - model.arrays["map_mean"]) / model.arrays["map_spread"]
    features = network.shared(tensor(standard))
    breadths = network.heads(features).reshape(len(maps), len(FRAMES), -1, 2)[..., 0].mean(dim=2)
    figure = Figure((9, 2.3), layout="constrained")
    for axes, k in zip(figure.subplots(1, 4, sharey=True), (1, 4, 8, 11), strict=True):
        (gradient,) = torch.autograd.grad(breadths[:, k].sum(), features, retain_graph=True)
        heat = (gradient.mean(dim=(2, 3), keepdim=True) * features).sum(dim=1).relu().mean(dim=0)
        axes.imshow(
            heat.detach().T,
            "inferno",
            origin="lower",
            aspect="auto",
            extent=(0, 32, 0, 1),
            interpolation="bilinear",
        )
        axes.set(title=f"Section at {FRAMES[k] * PARENT.length:.1f} m", xlabel="Row, from aft")
    figure.axes[0].set_ylabel("Keel to waterline")
    pictures.save(figure, DOCS / "images" / "grad-cam.png")


def comparisons():
    torch.set_num_threads(1)
    data, rows = variations(), []
    cases = {"Multi-task, on Cp itself": (data, 14), "Single-task, on Cp itself": (data, 1)}
    for levels in (35, 25):
        cases[f"Multi-task, {levels} levels"] = contoured(data, levels, False), 14
        cases[f"Multi-task, {levels} levels with lines"] = contoured(data, levels, True), 14
    for title, (shown, heads) in cases.items():
        network, model = trained(shown, heads, STEPS, 0)
        if not rows:
            grad_cam(network, model, data.maps[-200:])
        weights = sum(each.numel() for each in network.parameters())
        rows.append([title, f"{weights:,}", f"{1000 * model.metadata['scores']['rmse']:.1f}"])
    publish("stern layouts", table(["Network and input", "Weights", "RMSE, mm"], rows))


run(shipped, comparisons)
