"""A user's own hulls as a source of training hulls."""

from dataclasses import dataclass
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ...analysis.plausibility import DRAFT_TO_DECK
from ...arguments import Array
from ...errors import HullFileError
from ...files import replacing
from ...geometry.encoding.encode import encode
from ...geometry.hull import SectionHull
from ...geometry.surface.bspline import closed_sections, control_net
from ...geometry.surface.grid import (
    NEWEST,
    SECTIONS,
    SHAPES,
    UNIT_BOX,
    deck_heights,
    extents,
    to_hull_frame,
    with_extents,
)
from ...inference.model_file import digest_of
from .sources import TrainingHulls


@dataclass(frozen=True, eq=False)
class Fleet(TrainingHulls):
    """Encoded hulls. Each is a ship type, whose training hulls are its smooth variations."""

    names: tuple[str, ...]
    grids: Array
    shares_basis = True

    @property
    def digest(self) -> str:
        return digest_of(self.grids)

    def draw(self, kind: int, count: int, random: np.random.Generator) -> tuple[Array, Array]:
        partners = random.integers(len(self.grids), size=count)
        share = 0.4 * random.random((count, 1)) ** 2
        nets, sizes = control_net(with_extents(self.grids, UNIT_BOX)), extents(self.grids)
        sizes = sizes / sizes[:, :1]
        net = nets[kind] + share[..., None, None] * (nets[partners] - nets[kind])
        size = sizes[kind] + share * (sizes[partners] - sizes[kind])
        size[:, 1:] *= random.lognormal(0.0, 0.08, (count, 2))
        grids = with_extents(to_hull_frame(closed_sections(_deformed(net, random))), size)
        return grids, DRAFT_TO_DECK * deck_heights(grids)

    def save(self, path: Path) -> None:
        with replacing(path) as stream:
            np.savez(stream, names=np.array(self.names), grids=self.grids)

    @classmethod
    def load(cls, path: Path) -> "Fleet":
        try:
            with np.load(path, allow_pickle=False) as archive:
                names = tuple(archive["names"].tolist())
                grids = archive["grids"].astype(float).reshape(len(names), SECTIONS, -1, 3)
            hulls = [SectionHull(grid) for grid in grids]
        except (OSError, ValueError, KeyError, TypeError, EOFError, BadZipFile) as error:
            raise HullFileError(f"{path} is neither a folder nor an encoded fleet.") from error
        if grids.shape[1:] != SHAPES[NEWEST]:
            grids = np.array([encode(hull, sharp=False).sections for hull in hulls])
        return cls(names, grids)


def _deformed(nets: Array, random: np.random.Generator) -> Array:
    """Low-order polynomial warps of the unit box, each monotonic, so nothing folds or ripples."""
    x, y, z = np.moveaxis(nets, -1, 0)

    def field(values: Array, degree: int, spread: float) -> Array:
        weights = random.uniform(-spread, spread, (len(values), 1, degree + 1, 1))
        terms = chebvander(np.clip(2 * values - 1, -1, 1), degree)
        return (terms @ (weights / np.arange(1, degree + 2)[:, None]))[..., 0]

    # Sliding sections along the ship changes its fullness and LCB, as Lackenby's method does.
    body = np.clip(x / 0.88, 0, 1)
    shifted = x + 0.5 * (body * (1 - body)) ** 2 * field(body, 2, 1.2)
    breadth = y * np.exp(field(x, 2, 0.10) + (2 * x - 1) ** 2 * field(z, 1, 0.25))
    breadth = breadth + np.clip(y * (1 - y), 0, None) * field(x, 1, 0.25)
    upper = np.clip(z, 0, 1)
    height = z + upper * (1 - upper) * field(x, 1, 0.25) + upper**2 * field(x, 2, 0.08)
    return np.stack([shifted, breadth, height], axis=-1)
