"""A hull with one part improved, as a feature that follows its parent hull."""

from dataclasses import replace
from typing import Any, ClassVar

import numpy as np

from ..analysis.water import checked_draft
from ..errors import DocumentError, InputError
from ..geometry.deformation import require_still_valid
from ..geometry.hull import Hull
from ..search.optimisation.optimum import Optimum
from ..spaces.variation.local import LocalChanges
from . import feature as f
from .analysis_feature import require_object
from .files.reading import read_hull
from .hull_feature import DerivedHullFeature
from .properties.design_condition import stated_condition, store_condition
from .properties.search_record import SEARCH, condition_found, store_origin
from .protocols import DocumentObject


class ImprovementFeature(DerivedHullFeature):
    """Stores the change that the search found. The search does not run again on recompute."""

    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **DerivedHullFeature.PROPERTIES,
        "Parent": f.Property(f.LINK, "Hull", "The hull that is improved"),
        "Strength": f.Property(f.NUMBER, "Improvement", "0 is the parent, and 1 the hull found"),
        "Change": f.result(f.TEXT, "The part that changes", "Improvement"),
        **SEARCH,
        "ParentDraftShare": f.stored(f.NUMBER, "The parent's draft over its depth"),
        "Amounts": f.stored(f.NUMBERS, "The amount of each smooth change"),
    }

    def derive(self, obj: DocumentObject) -> Hull:
        changes, amounts = self._changes(obj)
        hull: Any = require_still_valid(changes.hull, changes.hull_of(amounts))
        return replace(hull, design_draft=changes.draft_of(amounts))

    def suggested_draft(self, hull: Hull) -> float:
        # Not rounded, so that Resistance shows the same figure as the search.
        return hull.design_draft or 0.0

    def _changes(self, obj: DocumentObject) -> tuple[LocalChanges, np.ndarray]:
        if obj.Parent is None:
            raise DocumentError(f"{obj.Label} has lost its hull. Set its Parent property.")
        if not 0 <= obj.Strength <= 1:
            raise DocumentError(f"Strength must lie between 0 and 1, not {obj.Strength:g}.")
        parent = read_hull(obj.Parent)
        draft = checked_draft(parent, obj.ParentDraftShare * parent.depth)
        return LocalChanges(parent, draft, obj.Change), obj.Strength * np.array(obj.Amounts)


def add_improvement(better: Optimum, hull: DocumentObject) -> DocumentObject:
    """An improvement, as a change to the feature or object that it was found for.

    Args:
        better: What `improve` returned.
    """
    if not isinstance(better, Optimum) or better.change is None or better.parent is None:
        raise InputError(f"Expected what improve returns, not this {type(better).__name__}.")
    if not better.improved:
        raise InputError("Nothing better than the hull was found, so there is nothing to add.")
    vertices, searched_vertices = (
        read_hull(require_object(hull)).port_side()[0],
        better.parent.hull.port_side()[0],
    )
    if vertices.shape != searched_vertices.shape or not np.allclose(
        vertices, searched_vertices, 0, 1e-6 * better.hull.length
    ):
        raise InputError(f"This improvement was found for another hull than {hull.Label}.")
    with f.creating(ImprovementFeature, "Improvement", hull.Document) as obj:
        obj.Proxy.write(
            obj,
            Parent=hull,
            Strength=1.0,
            Change=better.change,
            ParentDraftShare=better.parent.draft / better.parent.hull.depth,
            Amounts=better.parameters,
        )
        store_origin(obj, better)
        inherited = stated_condition(hull).stretched(better.parent.hull, better.hull)
        # Its draft is left to follow the form, which Strength changes.
        store_condition(obj, replace(condition_found(better).over(inherited), draft=None))
        obj.Placement = hull.Placement
    return obj
