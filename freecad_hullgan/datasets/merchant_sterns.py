"""Random merchant sterns, each with the Jacobian of its pressure with respect to the modes."""

import io
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
from scipy.ndimage import gaussian_filter

from ..analysis.flow.stern_pressure import SHAPE, SternFlow, SternPressure
from ..arguments import Array
from ..errors import HullGanError
from ..files import replacing
from ..geometry.deformation import Lattice
from ..geometry.encoding.encode import grid_of
from ..geometry.hull import SectionHull
from ..geometry.quality.validity import check
from ..geometry.surface.grid import NEWEST, SHAPES
from ..geometry.surface.stern_modes import AFTERBODY_ROWS, LAYOUTS, SternModes
from ..inference.merchant_sterns import MODES_VERSION, features_of, fitting_equations
from ..progress import ProgressCallback, report
from ..search.stern.holds import Holds
from ..spaces.generator.loading import load_generator
from ..spaces.ship.presets import MERCHANT_SHIPS
from ..spaces.ship.space import ship_space
from .building import local_pool

SHARD_SIZE = 20
_SOURCES = {"modeller": 0.55, "generator": 0.3, "first modeller": 0.15}
_STOUTEST = 0.21  # beam over length
_LATTICE, _WARP = (8, 3, 4), np.array([0.006, 0.004, 0.003])  # over the length
_SHARP_EVERY = 3  # one shard in this many has sharp sternposts
_BROADEST_POST = 0.06  # over the beam
_WILDEST_CP = 1.5


def _merchant_ship(random: np.random.Generator) -> tuple[SectionHull, float]:
    """A hull and draft, randomly warped, stretched and loaded to vary as real ships do."""
    source, seed = random.choice([*_SOURCES], p=[*_SOURCES.values()]), int(random.integers(2**32))
    if source == "generator":
        kind = str(random.choice(MERCHANT_SHIPS))
        hull = load_generator().sample(1, seed, ship_type=kind)[0]
    else:
        space = ship_space(2 if source == "modeller" else 1)
        rows = space.random_parameters(30, seed)
        hull = space.hull(rows[np.argmax(rows[:, 0] < _STOUTEST)])
    share = (hull.design_draft or 0.6 * hull.deck_height) / hull.deck_height
    moves = random.normal(0.0, random.random() * _WARP * hull.length, (*_LATTICE, 3))
    moves[:, 0, :, 1] = moves[:, :, 0, 2] = moves[3:, :, :, 1] = moves[3:, :, :, 2] = 0.0
    hull = hull.deformed(lambda points: points + Lattice(points, _LATTICE).displacements(moves))
    size = np.array([hull.length, hull.beam, hull.depth]) * random.lognormal(0.0, 0.07, 3)
    hull = grid_of(hull.scaled(*size))
    loaded = random.normal(1.0, 0.06) if random.random() < 0.85 else random.uniform(0.6, 1.0)
    return hull, min(share * loaded, 0.95) * hull.deck_height


def _with_a_sharp_post(hull: SectionHull, random: np.random.Generator) -> SectionHull:
    """The hull with a sharp sternpost, as many real ships have. Our spaces draw a blunt one."""
    net, reach = hull.surface.net, hull.length * 0.004 * 10 ** random.random()
    post = net[0, :, 1] * np.exp(-((net[0, :, 1] / (_BROADEST_POST * hull.beam)) ** 4))
    ahead = np.abs(net[..., 0] - net[0, :, 0])
    net[..., 1] -= random.uniform(0.8, 1.0) * post * np.exp(-ahead / reach)
    return hull.deformed(lambda _: net)


def _solved(hull: SectionHull, draft: float) -> dict[str, Array]:
    flow, size = SternFlow(hull, draft), np.array([hull.beam / 2, draft]) / hull.length
    modes = SternModes(hull, draft, MODES_VERSION)
    moves = flow.moves(modes.shifts)
    swellings = flow.swellings(moves)
    fitting = np.linalg.solve(*fitting_equations(swellings, size[1], MODES_VERSION))
    poles = {
        "net": modes.net[..., 1:] / draft,
        "directions": modes.directions[..., 1:] / draft,
        "around": modes.around,
    }
    # A grid of version 1 has fewer poles. Pad it with its deck's edge, which does not move.
    spare = ((0, 0), (0, SHAPES[NEWEST][1] - modes.net.shape[1]), (0, 0))
    return {
        "features": features_of(flow, swellings, size),
        "pressure": flow.pressure.values,
        "x": flow.pressure.x,
        "jacobian": flow.jacobian(moves).astype(np.float16),
        "fitting": fitting.astype(np.float16),
        "rates": Holds(modes, ("volume", "lcb"), 1).rates(flow, swellings),
        "half_beam": size[0] / size[1],
        "along": modes.along[:AFTERBODY_ROWS].astype(np.float32),
        **{
            name: np.pad(values[:AFTERBODY_ROWS], spare, "edge").astype(np.float32)
            for name, values in poles.items()
        },
    }


def build_shard(seed: int, number: int) -> bytes:
    random, sterns = np.random.default_rng([seed, number]), list[dict[str, Array]]()
    while len(sterns) < SHARD_SIZE:
        with suppress(HullGanError):  # a hull that cannot be drawn or solved is passed over
            hull, draft = _merchant_ship(random)
            if number % _SHARP_EVERY == 1:
                hull = _with_a_sharp_post(hull, random)
            if (
                check(hull)
                and np.abs((solved := _solved(hull, draft))["pressure"]).max() < _WILDEST_CP
            ):
                sterns.append(solved)
    data = io.BytesIO()
    np.savez(data, **{name: [stern[name] for stern in sterns] for name in sterns[0]})
    return data.getvalue()


def merchant_sterns(
    folder: Path, count: int, seed: int, workers: int, progress: ProgressCallback | None = None
) -> dict[str, Array]:
    """The arrays of `count` sterns. Shards already in the folder are not solved again."""
    shard_count = -(-count // SHARD_SIZE)
    paths = [folder / f"sterns-{MODES_VERSION}-{seed}-{k:04d}.npz" for k in range(shard_count)]
    if missing := [k for k, path in enumerate(paths) if not path.exists()]:
        with local_pool(workers) as (pool, *_):
            for k, data in zip(missing, pool.map(partial(build_shard, seed), missing), strict=True):
                with replacing(paths[k]) as stream:
                    stream.write(data)
                report(progress, "Solving sterns", k + 1, len(paths))
    shards = [dict(np.load(path, allow_pickle=False)) for path in paths]
    return {name: np.concatenate([shard[name] for shard in shards])[:count] for name in shards[0]}


def random_edit(present: SternPressure, random: np.random.Generator) -> Array:
    """The change (32, 16) in Cp from a few strokes of the panel's tools."""
    target = present
    for _ in range(random.geometric(0.55)):
        x, girth, radius = random.uniform([0.0, 0.0, 0.08], [0.45, 1.0, 0.45])
        if random.random() < 0.35:
            row, column = np.unravel_index(target.values.argmin(), SHAPE)
            x, girth = target.x[row], target.girth[column]
        tool = random.random()
        if tool < 0.25:
            target = target.limited(target.suction_peak * random.uniform(0.6, 0.95))
        elif tool < 0.5:
            target = target.smoothed(None if tool < 0.28 else x, girth, radius)
        else:
            target = target.raised(random.normal(0.005, 0.02), x, girth, radius)
    return target.values - present.values


def random_amounts(random: np.random.Generator) -> Array:
    """Random amounts of the modes: a smooth change of the whole stern, or of a part of it."""
    counts = LAYOUTS[MODES_VERSION].counts
    amounts = gaussian_filter(random.standard_normal(counts), random.uniform(1.0, 3.5, 2))
    rows = np.linspace(0.0, 1.0, counts[0])[:, None]
    window = np.exp(-(((rows - random.uniform(0.0, 0.7)) / random.uniform(0.15, 0.8)) ** 2))
    amounts *= window * (1 - rows**4)
    return amounts.ravel() * random.uniform(0.01, 0.08) / np.abs(amounts).max()
