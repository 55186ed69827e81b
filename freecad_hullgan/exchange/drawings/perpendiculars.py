"""Where a hull's perpendiculars lie."""

import numpy as np

from ...analysis.hydrostatics.table import Hydrostatics
from ...arguments import positive
from ...errors import InputError
from ...geometry.hull import Hull
from ...geometry.mesh.triangles import contour

_SHAFT_HEIGHTS = np.linspace(0.25, 0.55, 7)  # of the draft
# Of the waterline's length.
_POST_RUN, _POST_REACH, _POST_TO_STOCK, _MOST_ABAFT = 0.03, 0.08, 0.018, 0.04


def perpendiculars(hull: Hull, afloat: Hydrostatics, lpp: float | None) -> tuple[float, float]:
    """The x of the aft and of the forward one, where the stem meets the water.

    Without `lpp`, the aft one is where a rudder stock would stand behind a sternpost, or else at
    the waterline's end.
    """
    aft, length = float(afloat.waterline[..., 0].min()), afloat.waterline_length
    if lpp is not None:
        if not 0.5 * length < positive("lpp", lpp) < 1.5 * length:
            raise InputError(f"lpp must be near the waterline's {length:.5g} m, not {lpp:g} m.")
        return aft + length - lpp, aft + length
    triangles = hull.port_triangles
    cuts = (contour(triangles, triangles[..., 2] - z)[0] for z in _SHAFT_HEIGHTS * afloat.draft)
    ends = (np.array([cut[..., 0].min(initial=hull.length) for cut in cuts]) - aft) / length
    has_post = np.ptp(ends) < _POST_RUN and ends.min() < _POST_REACH
    abaft = np.clip(ends.min() - _POST_TO_STOCK, 0.0, _MOST_ABAFT) if has_post else 0.0
    return aft + float(abaft) * length, aft + length
