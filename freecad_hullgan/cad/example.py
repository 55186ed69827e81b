"""The worked example."""

from ..spaces.generator.loading import load_generator
from .hull_feature import add_hull
from .hydrostatics_feature import add_hydrostatics
from .kernel import FreeCAD
from .protocols import Document
from .resistance_feature import add_resistance
from .stability_feature import add_stability

_DRAFT = 10.8


def open_example() -> Document:
    """A new document: a container ship with its hydrostatics, resistance and stability."""
    generator, document = load_generator(version=2), FreeCAD.newDocument("Example")
    form = {"block_coefficient": 0.65, "lcb": -0.015}
    drawn = generator.hull(ship_type="container ship", form=form)
    ship = drawn.scaled(244, 32.2, drawn.depth * _DRAFT / (drawn.design_draft or _DRAFT))
    hull = add_hull(ship, "Container ship", document)
    afloat = add_hydrostatics(hull, _DRAFT)
    add_resistance(hull, _DRAFT, speed=[7 + 0.5 * k for k in range(12)])
    add_stability(hull, displacement=afloat.Displacement.Value, kg=13)
    document.recompute()
    return document
