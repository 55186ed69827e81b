"""A variation of a parent hull, as a feature that follows that hull."""

from collections.abc import Mapping
from typing import ClassVar

from ..arguments import positive
from ..errors import DocumentError
from ..geometry.hull import Hull
from ..spaces.variation.local import BULB
from ..spaces.variation.space import FREE_FORM, values_by_name, vary
from . import feature as f
from .analysis_feature import require_object
from .files.reading import read_hull
from .hull_feature import DerivedHullFeature
from .properties.design_condition import default_draft, stated_condition, store_condition
from .protocols import DocumentObject

TARGETS = {
    "length": f.Field("NewLength", f.LENGTH, "Length overall; 0 is the parent's"),
    "beam": f.Field("NewBeam", f.LENGTH, "Greatest breadth; 0 follows the length"),
    "depth": f.Field("NewDepth", f.LENGTH, "Depth; 0 follows the length"),
    "prismatic": f.Field("Prismatic", f.NUMBER, "Cp at the design draft; 0 leaves it unchanged"),
    "lcb": f.Field("LCB", f.LENGTH, "LCB from the stern; 0 leaves it unchanged"),
    "parallel_midbody": f.Field(
        "ParallelMidbody", f.NUMBER, "As a share of the waterline; 0 leaves it unchanged"
    ),
}


class VariationFeature(DerivedHullFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **DerivedHullFeature.PROPERTIES,
        "Parent": f.Property(f.LINK, "Hull", "The hull that is varied"),
        **{
            target.property: f.Property(target.kind, "Variation", target.description)
            for target in TARGETS.values()
        },
        **{
            f.property_name(p.name): f.Property(
                f.NUMBER, p.group, f"{p.description} ({p.lower:g} to {p.upper:g})"
            )
            for p in (*FREE_FORM, *BULB)
        },
    }

    def derive(self, obj: DocumentObject) -> Hull:
        if obj.Parent is None:
            raise DocumentError(f"{obj.Label} has lost its hull. Set its Parent property.")
        targets = {key: self.read(obj, target.property) or None for key, target in TARGETS.items()}
        shape, bulb = (
            {p.name: getattr(obj, f.property_name(p.name)) for p in parameters}
            for parameters in (FREE_FORM, BULB)
        )
        draft = self.read(obj, "DesignDraft")
        return vary(read_hull(obj.Parent), draft, shape=shape, bulb=bulb, **targets)


def add_variation(
    hull: DocumentObject,
    draft: float | None = None,
    length: float | None = None,
    beam: float | None = None,
    depth: float | None = None,
    prismatic: float | None = None,
    lcb: float | None = None,
    parallel_midbody: float | None = None,
    shape: Mapping[str, float] | None = None,
    bulb: Mapping[str, float] | None = None,
) -> DocumentObject:
    """A hull that follows another: bent, then scaled, and then varied by Lackenby's method.

    Args:
        draft [m]: The new hull's; by default the parent's, to scale.
        length [m]: Overall; by default the parent's.
        beam [m]: By default it follows the length.
        depth [m]: By default it follows the length.
        prismatic [-]: Cp at that draft; held unless given.
        lcb [m]: From the stern; held unless given.
        parallel_midbody [-]: Its share of the waterline.
        shape [-]: Values for the Breadth and Profile parameters of `variation_space`.
        bulb [-]: Changes to the bulb alone: "bulb_length", "bulb_breadth", "bulb_height",
            "bulb_section" and "bulb_fullness". A longer bulb may add to the length overall.
    """
    requested = (length, beam, depth, prismatic, lcb, parallel_midbody)
    with f.creating(VariationFeature, "Variation", require_object(hull).Document) as obj:
        obj.Parent, parent = hull, read_hull(hull)
        resized = parent.scaled(length, beam, depth)
        store_condition(obj, stated_condition(hull).stretched(parent, resized))
        if draft is None:
            draft = default_draft(hull, parent) * resized.depth / parent.depth
        obj.Proxy.write(obj, DesignDraft=positive("draft", draft))
        for (key, target), value in zip(TARGETS.items(), requested, strict=True):
            obj.Proxy.write(
                obj, **{target.property: 0.0 if value is None else positive(key, value)}
            )
        for name, parameters, named_values in (("shape", FREE_FORM, shape), ("bulb", BULB, bulb)):
            for p, value in zip(
                parameters, values_by_name(name, parameters, named_values), strict=True
            ):
                setattr(obj, f.property_name(p.name), float(value))
        obj.Placement = hull.Placement
    return obj
