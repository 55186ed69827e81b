"""ModiYacht's modeller as a design space."""

import numpy as np

from ...arguments import Array
from ...geometry.hull import Hull
from ...geometry.surface.bspline import closed_sections, control_net
from ...geometry.surface.grid import to_hull_frame
from ..space import DesignSpace, ParameterValues
from .form import CREASES, LINES, YachtForm
from .parameters import PARAMETERS, PRESETS, REGIONS

_DRAFT_TO_DECK = 0.38
_SCATTER = 0.15


class YachtSpace(DesignSpace):
    """Its parameters are in metres, so they also give a hull its size."""

    name = "yacht"
    parameters = PARAMETERS
    creases = CREASES
    batch = 48
    sets_size = True

    @property
    def presets(self) -> dict[str, dict[str, float]]:
        return {name: dict(preset) for name, preset in PRESETS.items()}

    def natural_length(self, values: Array) -> float:
        return float(YachtForm(values[None]).length[0])

    def design_draft(self, hull: Hull) -> float:
        return float(f"{_DRAFT_TO_DECK * hull.deck_height:.3g}")

    def real_sizes(self, stretch: Array) -> Array:
        """What a stretch along, across and up multiplies each parameter by; 0 if it is no length.

        A radius has no one factor under an uneven stretch, and gets the mean of its plane's two.
        """
        along, across, up = stretch
        by_ending = {
            "length": along,
            **dict.fromkeys(("beam", "width"), across),
            **dict.fromkeys(("depth", "height"), up),
            "forefoot_radius": np.sqrt(along * up),
            "radius": np.sqrt(across * up),
        }
        return np.array(
            [
                next((by for end, by in by_ending.items() if p.name.endswith(end)), 0.0)
                for p in PARAMETERS
            ]
        )

    def feature_curves(
        self, parameters: ParameterValues | None = None
    ) -> dict[str, dict[str, Array]]:
        """For each region and line, its Bézier poles (4, 3). z is from the deck at the transom."""
        curves = YachtForm(self.values(parameters)[None]).curves[0, ::-1]
        return {
            r: dict(zip(LINES, poles, strict=True))
            for r, poles in zip(REGIONS, curves, strict=True)
        }

    def _sections(self, values: Array) -> Array:
        form = YachtForm(values)
        net = control_net(form.grids() / form.length[:, None, None, None], CREASES)
        return to_hull_frame(closed_sections(net, CREASES))

    def _margins(self, values: Array) -> dict[str, Array]:
        with np.errstate(all="ignore"):
            margins = YachtForm(values).margins()
        return {message: np.nan_to_num(margin, nan=-1.0) for message, margin in margins.items()}

    def _draw(self, count: int, random: np.random.Generator) -> Array:
        """Random rows of values: a blend of two presets, with scatter added."""
        presets = np.array([self.values(preset) for preset in PRESETS.values()])
        first, second = presets[random.integers(len(presets), size=(2, count))]
        blends = first + 0.5 * random.random((count, 1)) * (second - first)
        values = np.where(first > 0, blends, first)  # a single chine stays single
        values *= random.uniform(1 - _SCATTER, 1 + _SCATTER, values.shape)
        return self.made_feasible(np.clip(values, *self.bounds))


def yacht_space() -> YachtSpace:
    """The yacht modeller: entrance, middle and run, with single or double chines."""
    return YachtSpace()
