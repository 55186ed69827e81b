"""Training hulls as control nets, and the principal components that fair them."""

from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from multiprocessing import get_context
from typing import Any

import numpy as np
from scipy.linalg import eigh
from scipy.ndimage import gaussian_filter

from ...analysis.form_figures import figures_of_points
from ...arguments import Array
from ...errors import GeometryError
from ...geometry.quality.validity import valid_sections
from ...geometry.surface.bspline import control_net
from ...geometry.surface.grid import extents
from ...inference.form_prior import FormPrior
from ...inference.model_file import digest_of
from ...inference.typed_network import NET_SHAPE, PICTURE_SHAPE, PROPORTIONS, WEIGHTS
from ...progress import ProgressCallback, report
from .sources import TrainingHulls

LEAST_OF_A_TYPE = 8
_CHUNK = 125
_ON_A_FLAT = 1e-4
_PAST_THE_BOTTOM, _PAST_THE_SIDE = 0.012, 0.025


def rows_of(source: TrainingHulls, kind: int, grids: Array, drafts: Array) -> Array:
    """Each hull as a row of `typed_network.WEIGHTS`."""
    size = extents(grids)
    nets = control_net(grids / (size * [1.0, 0.5, 1.0])[:, None, None], source.creases)
    nets = np.moveaxis(nets, -1, 1).astype(np.float32)
    if source.traits(kind)["flats"]:
        # Flats bulge out of the box, so that the last layer cuts them flat despite any error.
        nets[:, 1] += _PAST_THE_SIDE * _depth_inside(nets[:, 1] > 1 - _ON_A_FLAT)
        nets[:, 2] -= _PAST_THE_BOTTOM * _depth_inside(nets[:, 2] < _ON_A_FLAT)
    proportions = np.column_stack([np.log(size[:, 1:] / size[:, :1]), drafts / size[:, 2]])
    return np.hstack([nets.reshape(len(nets), -1), proportions], dtype=np.float32) * WEIGHTS


def _depth_inside(regions: Array) -> Array:
    """A weight that rises from 0 at a region's edge to 1 well inside it."""
    blurred = gaussian_filter(regions.astype(np.float32), (0, 2.0, 1.5), mode="nearest")
    return np.clip(2 * blurred - 1, 0, 1) * regions


def _chunk(source: TrainingHulls, count: int, key: tuple[int, int, int]) -> tuple[Array, Array]:
    """Rows and form figures of the valid hulls. `key` is the seed, the type and a number."""
    kind = key[1]
    grids, drafts = source.draw(kind, count, np.random.default_rng(key))
    valid = valid_sections(grids, source.creases)
    if valid.sum() < count / 10:
        raise GeometryError(
            f"Only {valid.sum()} of {count} variations of {source.names[kind]} are valid."
        )
    grids, drafts = grids[valid], drafts[valid]
    return rows_of(source, kind, grids, drafts), figures_of_points(grids, drafts)


def draw_hulls(
    source: TrainingHulls,
    count: int,
    seed: int,
    workers: int = 1,
    progress: ProgressCallback | None = None,
) -> tuple[Array, Array]:
    """Rows and form figures (types, hulls, ...), the same for any number of worker processes.

    Every type has the same number: its share of `count`, less those that were invalid.
    """
    types = len(source.names)
    per_type = max(count // types, LEAST_OF_A_TYPE)
    size = min(_CHUNK, per_type)
    keys = [(seed, kind, k) for kind in range(types) for k in range(-(-per_type // size))]
    chunks: list[list[tuple[Array, Array]]] = [[] for _ in range(types)]
    with ExitStack() as stack:
        mapped: Any = map
        if workers > 1 and count > 2 * _CHUNK:
            mapped = stack.enter_context(get_context("spawn").Pool(workers)).imap
        for done, chunk in enumerate(mapped(partial(_chunk, source, size), keys)):
            chunks[keys[done][1]].append(chunk)
            report(progress, "Drawing hulls", done + 1, len(keys))
    per_type = min(per_type, *(sum(len(rows) for rows, _ in of_type) for of_type in chunks))
    rows, figures = (
        np.stack(
            [np.concatenate([chunk[part] for chunk in of_type])[:per_type] for of_type in chunks]
        )
        for part in (0, 1)
    )
    return rows, figures


@dataclass(frozen=True)
class TrainingSet:
    """Hulls as coefficients of their type's leading principal components.

    The first axis of each array goes by type. Where types share a basis, it is 1 long for that
    basis, its `readers` and its `gain`.
    """

    coefficients: Array  # over `gain`
    figures: Array
    mean: Array
    basis: Array
    readers: Array  # orthonormal rows, which take the components from the network's picture
    gain: Array
    variance_shares: Array
    digest: str

    @property
    def priors(self) -> list[FormPrior]:
        return [FormPrior.of(figures) for figures in self.figures]

    def fixed_layers(self) -> dict[str, Array]:
        """The arrays of a model that are not learnt."""
        priors = self.priors
        return {name: getattr(self, name) for name in ("mean", "basis", "readers", "gain")} | {
            f"form_{name}": np.array([getattr(prior, name) for prior in priors])
            for name in vars(priors[0])
        }


def principal_components(
    rows: Array, figures: Array, components: int, shares_basis: bool = False
) -> TrainingSet:
    mean = rows.mean(axis=1, dtype=float).astype(np.float32)
    groups = (rows - mean[:, None]).reshape(1 if shares_basis else len(rows), -1, rows.shape[-1])
    count = min(components, groups.shape[1] - len(rows) // len(groups), np.prod(PICTURE_SHAPE))
    # Half precision, as it is stored.
    basis = np.stack([_leading_axes(group, int(count)) for group in groups]).astype(np.float16)
    coefficients = groups @ basis.astype(np.float32).swapaxes(1, 2)
    spread = np.maximum(coefficients.std(axis=1), 1e-9)
    # Small, rough components are damped, so the network's noise in them is small too.
    gain = np.sqrt(spread * spread[:, :1]) / 4
    return TrainingSet(
        coefficients=(coefficients / gain[:, None]).reshape(*rows.shape[:2], -1),
        figures=figures,
        mean=mean,
        basis=basis,
        readers=np.stack([_readers(axes) for axes in basis]).astype(np.float16),
        gain=gain,
        variance_shares=spread**2 / np.einsum("ijk,ijk->ij", groups, groups).mean(axis=1)[:, None],
        digest=digest_of(rows),
    )


def _leading_axes(centred: Array, count: int) -> Array:
    """The leading principal axes, by a randomised range finder: an exact SVD takes minutes."""
    probes = min(2 * count, *centred.shape)
    span = np.random.default_rng(0).standard_normal((centred.shape[1], probes), dtype=np.float32)
    for _ in range(3):
        span = np.linalg.qr(centred.T @ (centred @ span))[0]
    reduced = (centred @ span).astype(float)
    return (span @ eigh(reduced.T @ reduced)[1][:, ::-1][:, :count]).T


def _readers(basis: Array) -> Array:
    """The components at the picture's size, made orthonormal with the least change."""
    along, around = (
        np.maximum(1 - np.abs(np.arange(few)[:, None] - np.linspace(0, few - 1, many)), 0)
        for few, many in zip(PICTURE_SHAPE[1:], NET_SHAPE[1:], strict=True)
    )
    pictures = along @ basis[:, :-PROPORTIONS].reshape(-1, *NET_SHAPE).astype(float) @ around.T
    left, _, right = np.linalg.svd(pictures.reshape(len(basis), -1), full_matrices=False)
    return left @ right
