"""Fields that know FreeCAD: lengths in the user's units, design spaces, and how to read a hull."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import FreeCAD

from ..analysis.resistance.methods import TITLES
from ..analysis.water import SEA_WATER, Water
from ..cad import MM
from ..cad.form_properties import asked_form
from ..cad.hull_feature import user_models_folder
from ..cad.protocols import DocumentObject
from ..errors import HullGanError
from ..geometry.hull import Hull
from ..geometry.surface.grid import NEWEST
from ..spaces.catalogue import GENERATORS, find_space, model_files, space_named
from ..spaces.modellers import MODELLERS, VERSIONS
from ..spaces.space import DesignSpace, Parameter
from ..spaces.variation.space import VariationSpace
from . import window
from .console import Code, call
from .qt import QtWidgets
from .widgets import Form, choice, number_field

VARIATIONS, SUITED, STEERED = VariationSpace.name, "suited", "steered"


def in_user_units(value: float, power: int = 1) -> str:
    """A length, area or volume in metres, as the user's unit scheme writes it."""
    return str(FreeCAD.Units.Quantity(value * MM**power, FreeCAD.Units.Unit(power)).UserString)


def size_text(hull: Hull) -> str:
    return " × ".join(in_user_units(value) for value in (hull.length, hull.beam, hull.depth))


class LengthField:
    """Takes any unit that FreeCAD knows; its value is in metres."""

    def __init__(
        self, metres: float, changed: Callable[[], object] = lambda: None, signed: bool = False
    ) -> None:
        self.widget, self._property = window.length_box()
        self.widget.setProperty("minimum", -1e9 if signed else 0.0)
        self.widget.setProperty("singleStep", 100.0)
        self.widget.setMinimumWidth(70)
        self.widget.setToolTip("A length. Type any unit, as in 12 m or 40 ft")
        self.set_value(metres)
        self.widget.valueChanged.connect(lambda *_: changed())

    def value(self) -> float:
        shown = float(self.widget.property(self._property))
        return self._set[shown] if shown in self._set else round(shown / MM, 9)

    def set_value(self, metres: float) -> None:
        self.widget.blockSignals(True)
        self.widget.setProperty(self._property, float(metres) * MM)
        self.widget.blockSignals(False)
        # The widget rounds to the decimals that it shows, which must not change an untouched value.
        self._set = {float(self.widget.property(self._property)): float(metres)}


class SpaceChoice:
    """The shipped generators, the user's own models, the modellers, and a hull's own variations."""

    def __init__(
        self, with_modeller: bool = True, with_variations: bool = False, with_suited: bool = False
    ) -> None:
        self._steered: tuple[str, str, dict[str, float]] | None = None
        options = [("What suits the ship", SUITED)] if with_suited else []
        options += [
            ("HullGAN generator" + (f", version {k}" if k < NEWEST else ""), key)
            for key, k in GENERATORS.items()
        ]
        options += [(path.stem, str(path)) for path in model_files(user_models_folder())]
        if with_modeller:
            options += [
                (
                    f"{each.name.title()} modeller" + (f", version {k}" if k < each.newest else ""),
                    key,
                )
                for key, (each, k) in VERSIONS.items()
            ]
        if with_variations:
            options.append(("Variations of this hull", VARIATIONS))
        self.widget = choice(options)

    def offer_steered_as(self, obj: DocumentObject) -> None:
        """Adds a generated hull's own generator, held to its ship type and its held figures."""
        if not hasattr(obj, "HeldFigures"):
            return
        for key in map(self.widget.itemData, range(self.widget.count())):
            if key in GENERATORS or key.endswith(".npz"):
                with suppress(HullGanError):
                    if space_named(key).model_id == obj.ModelId:
                        self._steered = key, obj.ShipType, asked_form(obj)
        if self._steered:
            self.widget.addItem("Its own ship type and held figures", STEERED)

    def key(self) -> str:
        return str(self.widget.currentData())

    def choose_that_of(self, obj: DocumentObject) -> None:
        """The space that drew a hull, or else its own variations."""
        name = getattr(obj, "Space", "")
        shipped = GENERATORS if name == "generator" else ()
        key = next((key for key in shipped if obj.ModelId == space_named(key).model_id), VARIATIONS)
        if name in MODELLERS and (space := find_space(name, obj.ModelId, [])):
            key = MODELLERS[name].key(space.version)
        self.widget.setCurrentIndex(max(self.widget.findData(STEERED if self._steered else key), 0))

    def space(self) -> DesignSpace:
        return space_named(
            self._steered[0] if self._steered and self.key() == STEERED else self.key()
        )

    def parameters(self) -> tuple[Parameter, ...]:
        return VariationSpace.parameters if self.key() == VARIATIONS else self.space().parameters

    def code(self, parent: Code | None = None, draft: float = 0.0) -> Code:
        if self.key() == SUITED:
            return Code("None")
        if self.key() == VARIATIONS:
            return call("hg.variation_space", parent, draft, version=NEWEST)
        if self.key() in VERSIONS:
            modeller, version = VERSIONS[self.key()]
            return call(f"hg.{modeller.function}", **modeller.arguments(version))
        if self._steered and self.key() == STEERED:
            key, ship_type, form = self._steered
            return call(f"{_loading(key)}.steered", ship_type, form or None)
        return _loading(self.key())


def _loading(key: str) -> Code:
    if key in GENERATORS:
        return call("hg.load_generator", version=GENERATORS[key])
    return call("hg.load_generator", path=key)


def method_choice(current: str | None, none: str = "") -> Any:
    """The resistance methods, after an entry for none of them if that has a text."""
    titles = {"auto": "Automatic", **{m: t.removeprefix("the ") for m, t in TITLES.items()}}
    options = [(title[0].upper() + title[1:], method) for method, title in titles.items()]
    box = choice([(none, None), *options] if none else options)
    box.setCurrentIndex(max(box.findData(current), 0))
    return box


def water_code(water: Water) -> Code | None:
    return None if water == SEA_WATER else call("hg.Water", water.density, water.viscosity)


class WaterFields:
    def __init__(
        self, form: Form, water: Water, changed: Callable[[], object], viscous: bool = True
    ) -> None:
        self._density = number_field(water.density, 1, 20_000, 3, "kg/m³")
        self._viscosity = number_field(water.viscosity * MM**2, 0.01, 1e4, 4, "mm²/s")
        self._shown = {
            "Density": self._density,
            **({"Viscosity": self._viscosity} if viscous else {}),
        }
        for label, field in self._shown.items():
            field.valueChanged.connect(lambda *_: changed())
            form.add(label, field)

    def show(self, water: Water) -> None:
        self._density.setValue(water.density)
        self._viscosity.setValue(water.viscosity * MM**2)

    def water(self) -> Water:
        return Water(self._density.value(), round(self._viscosity.value() / MM**2, 12))

    def code(self) -> Code | None:
        return water_code(self.water())

    def properties(self) -> dict[str, Any]:
        values = {
            "Density": f"{self._density.value()} kg/m^3",
            "Viscosity": self._viscosity.value(),
        }
        return {name: values[name] for name in self._shown}


class ReadingFields(QtWidgets.QWidget):
    """The options of `read_hull`."""

    def __init__(self, changed: Callable[[], object]) -> None:
        super().__init__()
        directions = [("Work it out", None), *((s + axis,) * 2 for axis in "xyz" for s in "+-")]
        self.bow, self.up = choice(directions), choice(directions)
        self.length = LengthField(0.0, changed)
        self.length.widget.setToolTip("Scales the hull to this length overall. 0 keeps its size.")
        self.rows = Form(self, margins=False)
        self.rows.add("True length", self.length.widget)
        for label, box in (("Bow", self.bow), ("Up", self.up)):
            box.currentIndexChanged.connect(lambda *_: changed())
            self.rows.add(label, box)

    def options(self) -> dict[str, Any]:
        bow, up = self.bow.currentData(), self.up.currentData()
        return {"length": self.length.value() or None, "bow": bow, "up": up}

    def show_those_of(self, analysis: DocumentObject) -> None:
        self.length.set_value(analysis.HullLength.Value / MM)
        self.bow.setCurrentText(analysis.Bow)
        self.up.setCurrentText(analysis.Up)

    def properties(self) -> dict[str, Any]:
        bow, up = (box.currentData() or "Automatic" for box in (self.bow, self.up))
        return {"HullLength": f"{self.length.value()} m", "Bow": bow, "Up": up}
