"""A generator's scores, against hulls of its source that it was not trained on."""

from functools import cached_property

import numpy as np

from ...analysis.plausibility import plausibility
from ...arguments import Array
from ...geometry.hull import SectionHull
from ...geometry.quality.validity import valid_sections
from ...geometry.surface.grid import POINT_NODES, resample
from ...progress import ProgressCallback, report
from ...spaces.generator.typed import TypedGenerator
from ...spaces.space import DesignSpace
from .metrics import distribution_scores
from .sources import TrainingHulls

_UNSEEN = 1_000_000  # no chunk of training hulls has such a number
_JUDGED = 4  # one hull in so many is judged for plausibility


class Yardstick:
    """Each score is a mean over the ship types, which share `count` hulls."""

    def __init__(
        self, source: TrainingHulls, count: int, seed: int, progress: ProgressCallback | None = None
    ) -> None:
        self.source, self._seed, self._progress = source, seed, progress
        self.each = max(count // len(source.names), 4)

    def unseen(self, number: int, count: int) -> list[Array]:
        """Unseen grids of each type. Each `number` gives a different set."""
        grids = []
        for kind in range(len(self.source.names)):
            random = np.random.default_rng((self._seed, kind, _UNSEEN + number))
            grids.append(self.source.draw(kind, count, random)[0])
            report(self._progress, "Drawing unseen hulls", kind + 1, len(self.source.names))
        return grids

    @cached_property
    def reference(self) -> list[Array]:
        return self.unseen(0, self.each)

    def scores(self, space: DesignSpace) -> dict[str, float]:
        """Scores of the hulls before any repair. A space without types is scored as a whole."""
        if not isinstance(space, TypedGenerator):
            count = self.each * len(self.reference)
            known = resample(np.stack(self.reference, axis=1), POINT_NODES)
            grids = space.sections(space.random_parameters(count, seed=0))
            return self._scores([grids], [known.reshape(grids.shape)], space.creases)
        groups, random = [], np.random.default_rng(0)
        for kind in range(len(space.ship_types)):
            values = space.model.random_values(np.full(self.each, kind), random, spread=1.0)
            groups.append(space.model.unrepaired(values)[0])
        return self.scores_of(groups)

    def scores_of(self, groups: list[Array]) -> dict[str, float]:
        """The scores of grids that are grouped by type."""
        return self._scores(groups, self.reference, self.source.creases)

    def _scores(
        self, groups: list[Array], known: list[Array], creases: tuple[int, ...]
    ) -> dict[str, float]:
        rows = []
        for grids, reference in zip(groups, known, strict=True):
            valid = valid_sections(grids, creases)
            plausible = [
                bool(is_valid and plausibility(SectionHull(grid, creases=creases)))
                for grid, is_valid in zip(grids[::_JUDGED], valid[::_JUDGED], strict=True)
            ]
            shares = {"valid": valid.mean(), "plausible": np.mean(plausible)}
            rows.append(shares | distribution_scores(grids, reference))
        return {name: float(np.mean([row[name] for row in rows])) for name in rows[0]}
