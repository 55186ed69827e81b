"""The form coefficients and ratios that specify a hull, for many grids at once."""

from typing import NamedTuple

import numpy as np

from ..arguments import Array
from ..geometry.mesh.triangles import grid_faces
from ..geometry.surface.bspline import Creases, mesh_points
from .hydrostatics.immersion import Immersion
from .hydrostatics.wetted_grids import WettedGrids


class FormFigure(NamedTuple):
    """`tolerance` is how closely a steered hull must match the figure."""

    symbol: str
    description: str
    tolerance: float


FORM_FIGURES = {
    "block_coefficient": FormFigure("Cb", "Block coefficient at the design draft", 0.005),
    "prismatic_coefficient": FormFigure("Cp", "Prismatic coefficient at the design draft", 0.005),
    "waterplane_coefficient": FormFigure(
        "Cwp", "Waterplane coefficient at the design draft", 0.005
    ),
    "lcb": FormFigure(
        "LCB", "Centre of buoyancy: a share of the waterline, forward of its middle", 0.002
    ),
    "bulb_length": FormFigure(
        "Bulb length", "The bulb's reach ahead of the stem above it, over the length", 0.002
    ),
    "transom_width": FormFigure("Transom width", "Its greatest breadth over the beam", 0.005),
}
_BATCH = 8


def form_figures(sections: Array, drafts: Array, creases: Creases = ()) -> Array:
    """The figures (count, 6) in the order of FORM_FIGURES, from the mesh of `hydrostatics`."""
    starts = range(0, len(sections), _BATCH)
    return np.concatenate(
        [
            figures_of_points(
                mesh_points(sections[k : k + _BATCH], creases), drafts[k : k + _BATCH], closely=True
            )
            for k in starts
        ]
    )


def figures_of_points(points: Array, drafts: Array, closely: bool = False) -> Array:
    """The form figures of the polyhedra through any grids of points.

    With `closely`, true transverse sections are cut if the largest grid section is bent by the
    stern's profile.
    """
    wetted = WettedGrids.of(points, drafts)
    length, beam, volume = wetted.length, wetted.beam, wetted.volume
    aft_end = wetted.waterlines_x[:, -1].min(axis=1)
    # A section that bends or fans out is longer than the ship is broad there.
    bends = np.ptp(wetted.x, axis=2) / length[:, None]
    largest_section = (wetted.section_areas * (bends < 0.02)).max(axis=1)
    is_bent = bends[np.arange(len(bends)), wetted.section_areas.argmax(axis=1)] > 0.005
    for k in np.flatnonzero(is_bent & closely):
        half = Immersion.of(points[k].reshape(-1, 3)[grid_faces(*points.shape[1:3])], drafts[k])
        gained = half.section_areas(length[k] * np.linspace(0, 0.6, 121))  # the stern is open
        largest_section[k] = wetted.section_areas[k, 0] + 2 * gained.max()
    stem = points[:, -1, :, 0]
    return np.column_stack(
        [
            volume / (length * beam * drafts),
            volume / (length * largest_section),
            wetted.body.waterplane.area / (length * beam),
            (wetted.body.lcb - aft_end) / length - 0.5,
            (np.maximum.accumulate(stem, axis=1) - stem).max(axis=1) / stem.max(axis=1),
            points[:, 0, :, 1].max(axis=1) / points[..., 1].max(axis=(1, 2)),
        ]
    )
