"""Generate Hull: a ship type, its form, and a gallery of hulls that have them."""

from typing import Any

from ...geometry.hull import Hull, SectionHull
from ...spaces.generator.space import Generator
from ..fields import SpaceChoice
from ..qt import QtWidgets
from ..widgets import Form, Thumbnails, button, tabbed
from .design import DesignPanel

_ALTERNATIVES = 8


class GeneratePanel(DesignPanel):
    def __init__(self) -> None:
        super().__init__()
        self.model = SpaceChoice(with_modeller=False)
        self.model.widget.currentIndexChanged.connect(self.changed)
        self._in_use: str | None = None
        self.alternatives: list[SectionHull] = []
        self._seed, self._shown_for = 0, ""
        self.gallery, self.more_button = Thumbnails(), button("More alternatives", self._more)
        self.gallery.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.gallery.itemClicked.connect(lambda item: self._take(self.gallery.row(item)))
        self.rows.add("Model", self.model.widget)
        self.build()
        self.natural.setChecked(True)

    def hull(self) -> Hull:
        if self._in_use != self.model.code():
            self.use(self.model.space())
            self._in_use = self.model.code()
            self.ship_type.setCurrentIndex(int(self.ship_type.itemData(0) is None))
            self.start_from_type()
        return super().hull()

    def apply(self) -> None:
        self.add(self.model.code(), self.sliders.values)

    def _with_sliders(self, page: Any) -> Any:
        rows = Form(alternatives := QtWidgets.QWidget(), margins=False)
        rows.add(self.gallery)
        rows.add(self.more_button)
        self.tabs = tabbed({"Alternatives": alternatives, "Latent values": page})
        return self.tabs

    def _show_figures(self) -> None:
        super()._show_figures()
        asked = repr((self._in_use, self.steering(), self._seed))
        if asked == self._shown_for or not isinstance(self.space, Generator):
            return
        length = self.length.value()
        self.alternatives = self.space.sample(_ALTERNATIVES, self._seed, length, **self.steering())
        self.gallery.fill(self.alternatives, map(self._caption, self.alternatives))
        self._shown_for = asked

    def _caption(self, hull: SectionHull) -> str:
        caption = f"L/B {hull.length / hull.beam:.1f}"
        if self.typed:
            caption += f", Cb {self.typed.form_of(hull)['block_coefficient']:.2f}"
        return caption

    def _take(self, index: int) -> None:
        if self.space and (recipe := self.alternatives[index].recipe):
            self._jump_to(self.space.values(recipe.parameters))

    def _more(self) -> None:
        self._seed += 1
        self.changed()
