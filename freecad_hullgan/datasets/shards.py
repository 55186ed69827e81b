"""One shard of a data set. It depends only on the set's options and its own number."""

import io
from dataclasses import dataclass
from functools import cache
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..analysis.hydrostatics.wetted_grids import WettedGrids
from ..analysis.resistance.wave_table import coefficients, towed_at_each_draft
from ..analysis.towing.from_grids import TowingBatch
from ..analysis.water import SEA_WATER
from ..arguments import Array
from ..errors import GeometryError
from ..exchange.pictures import draw_shaded
from ..geometry.hull import SectionHull
from ..geometry.mesh.triangles import surface_samples
from ..geometry.quality.validity import valid_sections
from ..geometry.surface.grid import SHAPES, deck_heights
from ..spaces.catalogue import space_named
from ..spaces.ship.space import ShipSpace
from ..spaces.space import DesignSpace

FORMAT_VERSION = 1
SUBSETS = ("any", "without a bulb", "flat-bottomed")
# The columns of the stored table, in their order, and where a towing has each.
HYDROSTATICS = {
    "draft": "draft",
    "volume": "body.volume",
    "wetted_area": "wetted_area",
    "waterline_length": "length",
    "waterline_beam": "particulars.beam",
    "waterplane_area": "body.waterplane.area",
    "largest_section_area": "particulars.largest_section_area",
    "lcb": "body.lcb",
    "kb": "body.kb",
    "lcf": "body.waterplane.lcf",
    "transverse_inertia": "body.waterplane.transverse_inertia",
    "longitudinal_inertia": "body.waterplane.longitudinal_inertia",
}
# The bearing and the elevation of each picture, in degrees.
VIEWS = {
    "bow": (0, 0),
    "side": (90, 0),
    "below": (90, -89.9),
    "fore quarter": (45, -15),
    "aft quarter": (135, -15),
}
_PIXELS = 128
_DRAWS = 8  # draws for each hull of a subset, before the nearest one is accepted
_FLAT_BOTTOM = 0.9  # the least midship coefficient
_SMALLEST_BULB = 0.005  # of the largest section's area
_SMALLEST_DOME = 0.05  # of the draft
_DRAFT_TO_DECK = 0.6  # at which the subsets are told apart
_DRAWN_AT_ONCE = 32
# Ship-D makes its subsets by setting some parameters to zero. These are the ship modeller's.
_ABSENT = (
    (),
    ("bulb_length", "dome_depth", "stern_bulb_breadth", "stern_bulb"),
    ("deadrise", "keel_depth", "keel_rise"),
)
_UNIFORM_DRAWS = 200  # for each hull that is wanted, before the space is given up


@dataclass(frozen=True)
class DatasetOptions:
    space: str  # a name, or the path of a generator
    count: int
    seed: int
    shard_size: int
    meshes: bool = False
    points: int = 0
    views: bool = False
    uniform: bool = False  # over the parameters' ranges, and not as the space draws its hulls

    @property
    def shards(self) -> int:
        return -(-self.count // self.shard_size)

    def subsets(self, shard: int) -> Array:
        """Each hull's subset. They alternate, so any part of the set has equal shares of them."""
        start = shard * self.shard_size
        return np.arange(start, min(start + self.shard_size, self.count)) % len(SUBSETS)


_space = cache(space_named)


def _misfits(grids: Array) -> Array:
    """(subsets, hulls): zero where a hull belongs to a subset, and otherwise how far off it is."""
    wetted = WettedGrids.of(grids, _DRAFT_TO_DECK * deck_heights(grids))
    particulars = TowingBatch(grids, wetted, SEA_WATER).particulars
    bulb = [max(p.bulb_area / p.largest_section_area - _SMALLEST_BULB, 0) for p in particulars]
    dome = np.maximum(-grids[..., 2].min(axis=(1, 2)) / wetted.drafts - _SMALLEST_DOME, 0)
    rounded = [max(_FLAT_BOTTOM - p.midship, 0) for p in particulars]
    return np.array([np.zeros(len(grids)), bulb + dome, rounded])


class _Drawn(NamedTuple):
    values: Array
    grid: Array
    misfits: Array


def uniform_parameters(
    space: DesignSpace, count: int, random: np.random.Generator, absent: tuple[str, ...] = ()
) -> Array:
    """Feasible rows, drawn evenly over the ranges. The parameters named in `absent` are zero."""
    used = np.array([p.name not in absent for p in space.parameters])
    rows = np.zeros((0, len(used)))
    for _ in range(_UNIFORM_DRAWS):
        drawn = random.uniform(*space.bounds, (max(count, _DRAWN_AT_ONCE), len(used))) * used
        rows = np.vstack([rows, drawn[space.feasible(drawn)]])
        if len(rows) >= count:
            return rows[:count]
    raise GeometryError(f"Too few uniform draws of the {space.name} space are feasible.")


def _draw_uniform_ships(
    space: ShipSpace, subsets: Array, random: np.random.Generator
) -> tuple[Array, Array]:
    values = np.zeros((len(subsets), len(space.parameters)))
    grids, missing = np.zeros((len(subsets), *SHAPES[space.version])), np.arange(len(subsets))
    for _ in range(_UNIFORM_DRAWS):
        for k in missing:
            values[k] = uniform_parameters(space, 1, random, _ABSENT[subsets[k]])[0]
        grids[missing] = space.sections(values[missing])
        missing = missing[~valid_sections(grids[missing], space.creases)]
        if not len(missing):
            return values, grids
    raise GeometryError("The ship space draws too few valid hulls for a data set.")


def _draw(
    space: DesignSpace, subsets: Array, random: np.random.Generator, uniform: bool
) -> tuple[Array, Array]:
    """Parameters and valid grids, each as near to its subset as `_DRAWS` rounds allow."""
    if uniform and isinstance(space, ShipSpace):
        return _draw_uniform_ships(space, subsets, random)
    pool: list[_Drawn] = []
    for _ in range(_DRAWS):
        for start in range(0, len(subsets), _DRAWN_AT_ONCE):
            count = min(_DRAWN_AT_ONCE, len(subsets) - start)
            if uniform:
                rows = uniform_parameters(space, count, random)
            else:
                rows = space.random_parameters(count, int(random.integers(2**32)))
            grids = space.sections(rows)
            valid = valid_sections(grids, space.creases)
            if valid.any():
                pool += map(_Drawn, rows[valid], grids[valid], _misfits(grids[valid]).T)
        if len(pool) < len(subsets):
            continue
        misfits = np.array([drawn.misfits for drawn in pool])
        chosen, worst = np.zeros(len(subsets), int), 0.0
        for place in np.argsort(-subsets, kind="stable"):  # the strictest subset first
            chosen[place] = np.argmin(misfits[:, subsets[place]])
            worst = max(worst, misfits[chosen[place], subsets[place]])
            misfits[chosen[place]] = np.inf
        if not worst:
            break
    if len(pool) < len(subsets):
        raise GeometryError(f"The {space.name} space draws too few valid hulls for a data set.")
    return np.array([pool[k].values for k in chosen]), np.array([pool[k].grid for k in chosen])


def _views(hull: SectionHull) -> list[Array]:
    images = []
    for bearing, elevation in VIEWS.values():
        figure = Figure((1, 1), _PIXELS)
        draw_shaded(figure.add_axes((0, 0, 1, 1)), hull, bearing, elevation)
        pixels, _ = FigureCanvasAgg(figure).print_to_buffer()
        images.append(np.frombuffer(pixels, np.uint8).reshape(_PIXELS, _PIXELS, 4)[..., 1])
    return images


def build_shard(options: DatasetOptions, number: int) -> bytes:
    """The contents of the shard's .npz file. Hulls have a length of 1."""
    space, subsets = _space(options.space), options.subsets(number)
    random = np.random.default_rng([options.seed, number])
    values, grids = _draw(space, subsets, random, options.uniform)
    columns: dict[str, list[Any]] = {}
    for grid in grids:
        hull = SectionHull(grid, creases=space.creases)
        towings = list(towed_at_each_draft(hull))
        row: dict[str, object] = {
            "hydrostatics": [attrgetter(*HYDROSTATICS.values())(towing) for towing in towings],
            "wave_coefficients": coefficients(towings, hull.length),
        }
        if options.meshes:
            row["vertices"] = hull.port_side()[0].astype(np.float32)
        if options.points:
            row["points"] = surface_samples(hull.triangles(), options.points)[0].astype(np.float32)
        if options.views:
            row["views"] = _views(hull)
        for name, value in row.items():
            columns.setdefault(name, []).append(value)
    arrays: dict[str, Any] = {
        "subset": subsets,
        "parameters": values,
        "grids": grids.astype(np.float32),
    }
    if options.meshes:
        arrays["faces"] = hull.port_side()[1].astype(np.int32)
    data = io.BytesIO()
    np.savez(data, **arrays, **columns)
    return data.getvalue()
