"""The figure of `hullgan evaluate`."""

from typing import Any

from matplotlib.figure import Figure

from ...arguments import Array

_MEASURES = {
    "sparseness": "SC, % of length",
    "novelty": "Novelty, % of length",
    "mmd": "MMD × 100",
    "waviness": "Waviness, % of length",
}


def studies(results: dict[str, Any], training: Array, generated: Array) -> Figure:
    """The sweep over latent size, the PCA variance curve, and the t-SNE map of the two sets."""
    figure = Figure(figsize=(12, 7), layout="constrained")
    *sweeps, variance, tsne = figure.subplots(2, 3).ravel()
    for axes, (name, label) in zip(sweeps, _MEASURES.items(), strict=True):
        values = [100 * scores[name] for scores in results["sweep"].values()]
        axes.plot(list(results["sweep"]), values, "o-")
        axes.set(xlabel="Latent size", ylabel=label, ylim=(0, 1.1 * max(values)))
    shares = [100 * share for share in results["variance"][:60]]
    variance.plot(range(1, len(shares) + 1), shares)
    variance.set(xlabel="Principal components", ylabel="Variance kept, %")
    for axes in (*sweeps, variance):
        axes.grid(alpha=0.3)
    tsne.scatter(*training.T, s=5, label="Training hulls")
    tsne.scatter(*generated.T, s=5, label="Generated hulls")
    tsne.set(xticks=[], yticks=[], xlabel="t-SNE map")
    tsne.legend()
    return figure
