"""Moment invariants as a document feature."""

from typing import ClassVar

from ..analysis.moments import ORDERS, moment_invariants
from ..arguments import positive
from ..geometry.hull import Hull
from . import feature as f
from .analysis_feature import AnalysisFeature, require_object
from .protocols import DocumentObject

_NAMES = {order: "MI{}{}{}".format(*order) for order in ORDERS}


class MomentsFeature(AnalysisFeature):
    PROPERTIES: ClassVar[dict[str, f.Property]] = {
        **AnalysisFeature.PROPERTIES,
        "Draft": f.Property(
            f.LENGTH, "Condition", "Only the hull below this draft counts; 0 is the whole hull"
        ),
        **{
            name: f.result(
                f.NUMBER, "Invariant of x^{} y^{} z^{}".format(*order), f"Order {sum(order)}"
            )
            for order, name in _NAMES.items()
        },
    }
    FOLLOWING: ClassVar[dict[str, str]] = {"Draft": "draft"}

    def analyse(self, obj: DocumentObject, hull: Hull) -> None:
        invariants = moment_invariants(hull, self.read(obj, "Draft") or None)
        self.write(obj, **{_NAMES[order]: value for order, value in invariants.items()})


def add_moment_invariants(
    hull: DocumentObject,
    draft: float | None = None,
    bow: str | None = None,
    up: str | None = None,
    length: float | None = None,
) -> DocumentObject:
    """Moment invariants that follow a hull feature, or a Part or Mesh object.

    Args:
        draft [m]: Only the hull below this draft counts; by default the whole hull.
        bow: Where the bow of a Part or Mesh object points, such as "-x".
        up: Which way is up in it.
        length [m]: Its true length, if it is drawn at another.
    """
    with f.creating(MomentsFeature, "MomentInvariants", require_object(hull).Document) as obj:
        obj.Proxy.link(obj, hull, bow, up, length)
        obj.Proxy.write(obj, Draft=0.0 if draft is None else positive("draft", draft))
    return obj
