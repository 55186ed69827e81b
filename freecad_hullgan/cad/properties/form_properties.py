"""The properties by which a generated hull is steered: its ship type and its figures of form."""

from ...analysis.form_figures import FORM_FIGURES
from ...geometry.hull import SectionHull
from ...spaces.generator.typed import TypedGenerator
from .. import feature as f
from ..protocols import DocumentObject

NAMES = {f.property_name(name): name for name in FORM_FIGURES}
PROPERTIES = {
    "ShipType": f.Property(f.CHOICE, "Form", "The kind of ship that the generator draws"),
    **{
        shown: f.Property(f.NUMBER, "Form", f"{FORM_FIGURES[name].description}. Edit it to hold it")
        for shown, name in NAMES.items()
    },
    "HeldFigures": f.Property(
        f.TEXTS, "Form", "The form figures that stay fixed while the latent values change"
    ),
    "SectionShipType": f.stored(f.TEXT, "The ship type that gave Sections"),
    "SectionFigures": f.stored(f.NUMBERS, "The form figures that were shown with Sections"),
}


def asked_form(obj: DocumentObject) -> dict[str, float]:
    """The figures that are held, and those that have just been edited."""
    held = {f.property_name(name) if name in FORM_FIGURES else name for name in obj.HeldFigures}
    last_shown = dict(zip(NAMES, obj.SectionFigures, strict=True))
    asked = {
        name: getattr(obj, shown)
        for shown, name in NAMES.items()
        if shown in held or getattr(obj, shown) != last_shown[shown]
    }
    # Pass on a held name that is not a figure, so that the generator reports it in its error.
    return asked | dict.fromkeys(held - NAMES.keys() - {""}, 0.0)


def is_steered_anew(obj: DocumentObject) -> bool:
    figures = [getattr(obj, shown) for shown in NAMES]
    return bool(obj.ShipType != obj.SectionShipType or figures != obj.SectionFigures)


def show_form(obj: DocumentObject, generator: TypedGenerator, hull: SectionHull) -> None:
    """Fill the form properties: the asked value of each held figure, and the others as measured."""
    assert hull.recipe
    measured = {name: round(value, 4) for name, value in generator.form_of(hull).items()}
    figures = measured | hull.recipe.form
    obj.ShipType = list(generator.ship_types)
    obj.ShipType = obj.SectionShipType = generator.ship_type_of(hull.recipe.parameters)
    obj.HeldFigures = [shown for shown, name in NAMES.items() if name in hull.recipe.form]
    obj.SectionFigures = [figures[name] for name in NAMES.values()]
    for shown, name in NAMES.items():
        setattr(obj, shown, figures[name])
