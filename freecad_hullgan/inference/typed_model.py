"""A generator of version 2 as a whole: from a row of values to a valid grid and its draft.

A row holds the ship type, the six settings of form, and the latent values, each from -1 to 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from ..arguments import Array
from ..geometry.quality.slices import nets_cleared
from ..geometry.quality.validity import valid_sections
from ..geometry.surface.bspline import ALONG, girthwise
from ..geometry.surface.grid import BASELINE_REACH
from .finishing import finish
from .form_prior import SETTINGS, FormPrior, scores_of, settings_of
from .model_file import ModelFile
from .typed_network import NET_SHAPE, TypedNetwork

FORM = slice(1, 1 + len(SETTINGS))
LATENT = slice(FORM.stop, None)
_AT_ONCE = 64  # nets; more would leave the processor's cache
_DRAFT_TO_DECK = (0.1, 0.92)
# An invalid hull is drawn again nearer to its type's centre: by these shares of form and latents.
_RETREATS = ((1.0, 0.85), (1.0, 0.6), (1.0, 0.3), (1.0, 0.0), (0.7, 0.0), (0.35, 0.0), (0.0, 0.0))

_REACH = 5.0  # a latent value of 1, in standard deviations of the network's noise
_FREE_RADIUS, _MOST_RADIUS = 1.3, 2.1  # of that noise, as an RMS


def noise_of(latent: Array) -> Array:
    """A few latent values may go far out, but the corners of their box are drawn in."""
    noise, room = _REACH * latent, _MOST_RADIUS - _FREE_RADIUS
    radius = np.maximum(np.sqrt((noise**2).mean(axis=-1, keepdims=True)), _FREE_RADIUS)
    return noise * (_FREE_RADIUS + room * np.tanh((radius - _FREE_RADIUS) / room)) / radius


@dataclass(frozen=True, eq=False)
class LearntType:
    """A ship type of the model. `smooth_rows` are the creases that it leaves smooth."""

    name: str
    flats: bool
    smooth_rows: list[int]
    prior: FormPrior


class TypedModel:
    def __init__(self, model: ModelFile) -> None:
        self.network = TypedNetwork.of(model.arrays)
        self.creases = tuple(int(row) for row in model.metadata["creases"])
        parts = (model.arrays[f"form_{name}"] for name in ("quantiles", "correlation", "mixing"))
        self.types = tuple(
            LearntType(**traits, prior=FormPrior(*prior))
            for traits, *prior in zip(model.metadata["ship_types"], *parts, strict=True)
        )
        self._around = girthwise(self.creases, NET_SHAPE[2]).to_points.T.astype(np.float32)
        self._along = ALONG.to_points.astype(np.float32)

    def kinds(self, values: Array) -> Array:
        """The number of each row's type. The types share the first value's range evenly."""
        count = len(self.types)
        return np.minimum(((values[..., 0] + 1) / 2 * count).astype(int), count - 1)

    def selector(self, kinds: Array | int) -> Array:
        """The first value, in the middle of each type's range."""
        return (2 * np.asarray(kinds) + 1) / len(self.types) - 1

    def random_values(self, kinds: Array, random: np.random.Generator, spread: float) -> Array:
        """Random rows of values. With a `spread` of 1 they vary as the training hulls do."""
        shape = len(kinds), len(SETTINGS) + self.network.latent_size
        normal = random.standard_normal(shape)
        settings = settings_of(spread * scores_of(2 * ndtr(normal[:, : len(SETTINGS)]) - 1))
        latent = np.clip(spread * normal[:, len(SETTINGS) :] / _REACH, -1.0, 1.0)
        return np.column_stack([self.selector(kinds), settings, latent])

    def drawn(self, values: Array) -> tuple[Array, Array]:
        """Valid grids of length 1, and their design drafts."""
        return self.repaired(values)[:2]

    def repaired(self, values: Array) -> tuple[Array, Array, Array]:
        """Grids, drafts, and the rows that stay invalid, as with a barely trained model."""
        cleared = np.zeros(len(values), dtype=bool)
        grids, drafts = self.unrepaired(values, cleared)
        invalid = np.flatnonzero(~cleared)
        invalid = invalid[~valid_sections(grids[invalid], self.creases)]
        for form, latent in _RETREATS:
            if not len(invalid):
                break
            nearer = values[invalid]
            nearer[:, FORM] *= form
            nearer[:, LATENT] *= latent
            grids[invalid], drafts[invalid] = self.unrepaired(nearer)
            invalid = invalid[~valid_sections(grids[invalid], self.creases)]
        return grids, drafts, invalid

    def unrepaired(self, values: Array, cleared: Array | None = None) -> tuple[Array, Array]:
        """Grids and drafts before any repair. Those proved valid are marked in `cleared`."""
        planes, drafts = np.empty((len(values), *NET_SHAPE)), np.empty(len(values))
        kinds, conditions = self.kinds(values), np.empty((len(values), len(SETTINGS)))
        groups = {kind: np.flatnonzero(kinds == kind) for kind in np.unique(kinds).tolist()}
        for kind, rows in groups.items():
            conditions[rows] = self.types[kind].prior.conditions(values[rows, FORM])
        coefficients = self.network.coefficients(kinds, conditions, noise_of(values[:, LATENT]))
        for kind, rows in groups.items():
            self._finish_into(planes, drafts, rows, kind, coefficients[rows], cleared)
        return np.moveaxis(planes, 1, -1), drafts

    def finished(self, kind: int, coefficients: Array) -> Array:
        """Grids from coefficients of a type's principal components."""
        planes, rows = np.empty((len(coefficients), *NET_SHAPE)), np.arange(len(coefficients))
        self._finish_into(planes, np.empty(len(rows)), rows, kind, coefficients)
        return np.moveaxis(planes, 1, -1)

    def _finish_into(
        self,
        planes: Array,
        drafts: Array,
        rows: Array,
        kind: int,
        coefficients: Array,
        cleared: Array | None = None,
    ) -> None:
        ship_type, (nets, proportions) = self.types[kind], self.network.nets(kind, coefficients)
        for start in range(0, len(nets), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            finish(nets[part], ship_type.flats, ship_type.smooth_rows)
            boxed = np.ascontiguousarray(nets[part].swapaxes(0, 1))
            points = self._in_the_unit_box(boxed)
            if cleared is not None:
                cleared[rows[part]] = nets_cleared(boxed, self.creases, boxed[2, :, 0])
            beam, depth = np.exp(proportions[part, :2].astype(float)).T
            sizes = np.column_stack([np.ones_like(beam), beam / 2, depth])
            for row, hull_points, size in zip(
                rows[part], points.swapaxes(0, 1), sizes, strict=True
            ):
                np.multiply(hull_points, size[:, None, None], out=planes[row])
            limits = np.outer(_DRAFT_TO_DECK, points[2, ..., -1].min(axis=1))
            drafts[rows[part]] = depth * np.clip(proportions[part, 2], *limits)

    def _in_the_unit_box(self, nets: Array) -> Array:
        """The points of nets (3, count, 56, 41). Both are moved so that the points fill the box."""
        points = self._along @ (nets.reshape(-1, NET_SHAPE[2]) @ self._around).reshape(nets.shape)
        x, y, z = points
        y[..., 0] = y[:, -1] = 0.0
        least, most = np.zeros_like(points[..., :1, :1]), points.max(axis=(2, 3), keepdims=True)
        least[0] = x.min(axis=(1, 2), keepdims=True)
        is_aft = x[..., :1] - least[0] <= BASELINE_REACH * (most[0] - least[0])
        least[2] = z.min(axis=(1, 2), keepdims=True, where=is_aft, initial=np.inf)
        nets -= least
        nets /= most - least
        points[::2] -= least[::2]
        points /= most - least
        return points
