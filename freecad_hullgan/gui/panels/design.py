"""Drawing a hull with sliders, on any design space."""

from typing import Any

import numpy as np

from ...analysis.hydrostatics.table import hydrostatics
from ...arguments import Array
from ...cad.analysis_feature import default_draft
from ...cad.feature import property_name
from ...cad.form_properties import asked_form
from ...cad.hull_feature import GeneratedHullFeature
from ...cad.protocols import DocumentObject
from ...cad.reading import read_hull
from ...constants import TONNE
from ...geometry.hull import Hull, SectionHull
from ...geometry.quality.validity import check
from ...geometry.surface.encoding import grid_of
from ...search.surrogate import load_surrogate, michell_gradient
from ...spaces.generator.typed import LATENT_GROUP, TypedGenerator
from ...spaces.modellers import Modeller
from ...spaces.ship.presets import TYPICAL_LENGTHS
from ...spaces.ship.space import ShipSpace
from ...spaces.space import DEFAULT_LENGTH, DesignSpace
from .. import console
from ..fields import LengthField, in_user_units
from ..qt import QtCore, QtWidgets
from ..scene import Preview
from ..widgets import Form, Note, ParameterSliders, button, choice, number_field, row
from .base import Panel
from .form_fields import FormFields


class DesignPanel(Panel):
    DELAY_MS = 0

    def __init__(self) -> None:
        super().__init__()
        self.space: DesignSpace | None = None
        self.sliders = ParameterSliders([], self.changed)
        self.length, self.beam, self.depth = (
            LengthField(DEFAULT_LENGTH, self.changed) for _ in "xyz"
        )
        self.natural = QtWidgets.QCheckBox("Natural beam and depth")
        self.natural.toggled.connect(self.changed)
        self.ship_type, self.group = choice([]), choice([])
        self.ship_type.activated.connect(lambda *_: self.start_from_type())
        self.group.currentIndexChanged.connect(lambda *_: self.arrange())
        self.by_influence = QtWidgets.QCheckBox("Strongest first")
        self.by_influence.setToolTip("Order the sliders by how much they change this hull")
        self.by_influence.toggled.connect(lambda *_: self.arrange())
        self.random_button = button("Random", self.randomise)
        self.figures, self.form_fields = Note(), FormFields(self.changed)
        self.form_fields.hide()
        self.hint_froude = number_field(0.25, 0.1, 0.45, 2)
        self.hint_froude.setPrefix("Arrows: less wave drag at Fn ")
        self.hint_froude.setToolTip("By an estimate of Michell's integral, at the same length")
        self.hint_froude.valueChanged.connect(self.changed)
        self.hint_froude.hide()
        self._figures_timer = QtCore.QTimer(self.form)
        self._figures_timer.setSingleShot(True)
        self._figures_timer.timeout.connect(lambda: self.attempt(self._show_figures))

    def build(self, edited: DocumentObject | None = None) -> None:
        self.preview = Preview(self.document, edited)
        self.rows.add("Ship type", row(self.ship_type, self.random_button))
        self.rows.add(self.form_fields)
        self.rows.add("Length", self.length.widget)
        self.rows.add(self.natural)
        self.rows.add("Beam", self.beam.widget)
        self.rows.add("Depth", self.depth.widget)
        page = QtWidgets.QWidget()
        self._slider_rows = Form(page, margins=False, top=True)
        for widget in (self.hint_froude, row(self.group, self.by_influence), self.sliders):
            self._slider_rows.add(widget)
        for widget in (self.figures, self.warnings, self._with_sliders(page)):
            self.rows.add(widget)

    @property
    def typed(self) -> TypedGenerator | None:
        """The space, if it is steered by ship type and form."""
        return self.space if isinstance(self.space, TypedGenerator) else None

    def steering(self) -> dict[str, Any]:
        """The arguments that steer it."""
        if not self.typed:
            return {}
        return {"ship_type": self.ship_type.currentData(), "form": self.form_fields.form() or None}

    def use(self, space: DesignSpace) -> None:
        self.space = space
        self._slider_rows.remove(self.sliders)
        self.sliders = ParameterSliders(space.parameters, self.changed)
        self._slider_rows.add(self.sliders)
        self.form_fields.setHidden(not self.typed)
        self.ship_type.clear()
        if not self.typed:
            self.ship_type.addItem("Start from…", None)
        for name in space.presets:
            self.ship_type.addItem(name[0].upper() + name[1:], name)
        self.group.clear()
        groups = [LATENT_GROUP] if self.typed else [p.group for p in space.parameters]
        self.group.addItems(list(dict.fromkeys(groups)))
        self.natural.setText(
            "Size from the parameters" if space.sets_size else "Natural beam and depth"
        )
        self.hint_froude.setHidden(not isinstance(space, ShipSpace))
        self.group.setHidden(self.group.count() < 2)
        self.changed()

    def arrange(self) -> None:
        if self.space:
            order: Any = np.arange(len(self.space.parameters))
            if self.by_influence.isChecked():
                order = np.argsort(-self.space.influence(self.sliders.values))
            group = self.group.currentText()
            self.sliders.arrange(k for k in order if self.space.parameters[k].group == group)
            self._figures_timer.start(200)

    def start_from_type(self) -> None:
        if self.space and (name := self.ship_type.currentData()):
            self.length.set_value(TYPICAL_LENGTHS.get(name, self.length.value()))
            self.natural.setChecked(True)
            self.form_fields.hold({})
            self._jump_to(self.space.values(self.space.presets[name]))

    def randomise(self) -> None:
        if self.space:
            if not self.typed:
                self.ship_type.setCurrentIndex(0)
            self._jump_to(self.space.random_parameters(1)[0])

    def size(self) -> dict[str, float]:
        names = ["length", "beam", "depth"]
        if self.natural.isChecked():
            names = [] if self.space and self.space.sets_size else ["length"]
        return {name: getattr(self, name).value() for name in names}

    def hull(self) -> Hull:
        assert self.space
        return self.space.hull(self.sliders.values, **self.size(), **self.steering())

    def refresh(self) -> None:
        hull = self.hull()
        if self.typed and isinstance(hull, SectionHull):
            self.form_fields.show_free(self.typed.form_of(hull))
            self.form_fields.show_ranges(self.typed.form_ranges(**self.steering()))
        for name in ("length", "beam", "depth"):
            field, is_given = getattr(self, name), name in self.size()
            field.widget.setEnabled(is_given)
            if not is_given:
                field.set_value(getattr(hull, name))
        self.preview.show(hull)
        self._figures_timer.start(200)

    def release(self) -> None:
        self._figures_timer.stop()
        self.preview.remove()

    def add(self, space: console.Code, values: Any) -> None:
        self.hull()  # raises if the values are infeasible, before anything is recorded
        with console.undo_step(self.document, self.title):
            hull = console.call(f"{space}.hull", values, **self.size(), **self.steering())
            console.assign("hg_hull", hull)
            console.assign("hg_feature", console.call("hg.add_hull", console.Code("hg_hull")))

    def _with_sliders(self, page: Any) -> Any:
        """What the panel shows under its figures."""
        return page

    def _jump_to(self, values: Any) -> None:
        self.sliders.set_values(values.round(5))
        self.arrange()
        self.changed()

    def _show_figures(self) -> None:
        hull = self.hull()
        self.warnings.say(*check(hull).problems)
        afloat = hydrostatics(hull, default_draft(None, hull))
        if isinstance(self.space, ShipSpace):
            self.sliders.hint(self._wave_gradient(self.space, hull, afloat.draft))
        self.figures.say(
            f"At a draft of {in_user_units(afloat.draft)}: {afloat.displacement / TONNE:,.1f} t, "
            f"Cb {afloat.block_coefficient:.3f}, Cp {afloat.prismatic_coefficient:.3f}"
        )

    def _wave_gradient(self, space: ShipSpace, hull: Hull, draft: float) -> Array:
        size = np.array([[hull.length, hull.beam, hull.depth]])
        values = space.proportioned(np.array([self.sliders.values]), size)[0]
        condition = draft / hull.deck_height, self.hint_froude.value()
        if space.version == 1:
            return load_surrogate().gradient(values, *condition)
        return michell_gradient(space, values, space.named(self.group.currentText()), *condition)


class ModellerPanel(DesignPanel):
    def __init__(self, modeller: Modeller) -> None:
        super().__init__()
        self.modeller = modeller
        self.build()
        self.use(modeller.space(modeller.newest))
        self.ship_type.setCurrentIndex(1)
        self.start_from_type()

    def apply(self) -> None:
        names = [p.name for p in self.sliders.parameters]
        values = dict(zip(names, self.sliders.values, strict=True))
        version = self.modeller.arguments(self.modeller.newest)
        self.add(console.call(f"hg.{self.modeller.function}", **version), values)


class EditPanel(DesignPanel):
    """Changes a hull feature: its size, and its parameters if its design space is installed."""

    def __init__(self, feature: DocumentObject) -> None:
        super().__init__()
        self.feature, self._was_visible = feature, feature.Visibility
        self.build(feature)
        for name in ("Length", "Beam", "Depth"):
            getattr(self, name.lower()).set_value(feature.Proxy.read(feature, name))
        if feature.Space and self.attempt(lambda: self.use(feature.Proxy.space(feature))):
            self.sliders.set_values([getattr(feature, name) for name in self._properties()])
            if self.typed:
                own_type = self.typed.ship_type_of(self.sliders.values)
                self.ship_type.setCurrentIndex(self.ship_type.findData(own_type))
            if isinstance(feature.Proxy, GeneratedHullFeature):
                self.form_fields.hold(asked_form(feature))
            if self.space and self.space.sets_size:
                own, now = self.space.hull(self.sliders.values), read_hull(feature)
                self.natural.setChecked(bool(np.allclose(own.sections, grid_of(now).sections)))
        else:
            self.rows.add(Note(self.error.text()))
            for widget in (
                self.ship_type,
                self.random_button,
                self.natural,
                self.group,
                self.by_influence,
            ):
                widget.setEnabled(False)
        feature.Visibility = False

    def hull(self) -> Hull:
        return super().hull() if self.space else read_hull(self.feature).scaled(**self.size())

    def apply(self) -> None:
        hull = self.hull()
        values: dict[str, Any] = dict(zip(self._properties(), self.sliders.values, strict=True))
        if self.typed and isinstance(hull, SectionHull) and hull.recipe:
            values = {property_name(name): v for name, v in hull.recipe.parameters.items()}
            if isinstance(self.feature.Proxy, GeneratedHullFeature):
                held = {property_name(name): v for name, v in hull.recipe.form.items()}
                values |= held | {"ShipType": self.ship_type.currentData(), "HeldFigures": [*held]}
        changes: dict[str, Any] = {n: v for n, v in values.items() if v != getattr(self.feature, n)}
        for name in ("Length", "Beam", "Depth"):
            changes[name] = f"{getattr(hull, name.lower()):.12g} m"
        self.feature.Visibility = self._was_visible
        with console.undo_step(self.document, self.title, self.feature):
            console.set_properties(self.feature, changes)

    def release(self) -> None:
        super().release()
        if self.document and self.feature in self.document.Objects:
            self.feature.Visibility = self._was_visible

    def _properties(self) -> list[str]:
        return [property_name(p.name) for p in self.sliders.parameters]
