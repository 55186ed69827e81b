"""Generate Hull: a ship type, its form, and a gallery of hulls that have them."""

from ...geometry.hull import Hull, SectionHull
from ...spaces.generator.space import Generator
from ..qt import QtWidgets
from ..widgets.basic import Form, button
from ..widgets.fields import SpaceChoice
from ..widgets.result_window import Gallery
from .design import DesignPanel

_ALTERNATIVES = 8


class GeneratePanel(DesignPanel):
    SLIDERS_PAGE = "Latent"

    def __init__(self) -> None:
        super().__init__()
        self.model = SpaceChoice(with_modeller=False)
        self.model.widget.currentIndexChanged.connect(self.changed)
        self._in_use: str | None = None
        self.alternatives: list[SectionHull] = []
        self._seed, self._shown_for = 0, ""
        self.more_button = button("More alternatives", self._more)
        self.gallery = Gallery(self.more_button)
        self.gallery.setSelectionMode(QtWidgets.QAbstractItemView.SingleSelection)
        self.gallery.on_click(self._take)
        self.results.add(Alternatives=self.gallery.page)
        self.build()
        self.rows.add_wide("Model", self.model.widget)
        self.form.tabs.currentChanged.connect(lambda *_: self._show_what_suits())
        self.natural.setChecked(True)

    def hull(self) -> Hull:
        if self._in_use != self.model.code():
            self.use(self.model.space())
            self._in_use = self.model.code()
            self.ship_type.setCurrentIndex(int(self.ship_type.itemData(0) is None))
            self.start_from_type()
        return super().hull()

    def refresh(self) -> None:
        if self._request() != self._shown_for:  # the gallery shows an older request's hulls
            self._shown_for = ""
            self.gallery.clear()
        super().refresh()

    def apply(self) -> None:
        self.add(self.model.code(), self.sliders.values)

    def _size_rows(self) -> Form:
        return self.page("Size")

    def _show_what_suits(self) -> None:
        """Show the gallery with the first tab, and the 3D view with the size and the sliders."""
        if self.form.tabs.currentIndex():
            self.results.send_back()
        else:
            self.results.bring_forward()

    def _show_figures(self) -> None:
        super()._show_figures()
        if isinstance(hull := self.hull(), SectionHull):
            self.gallery.look_at(hull)
        request = self._request()
        if request == self._shown_for or not isinstance(self.space, Generator):
            return
        length = self.length.value()
        self.alternatives = self.space.sample(_ALTERNATIVES, self._seed, length, **self.steering())
        self.gallery.fill(self.alternatives, map(self._caption, self.alternatives))
        self._shown_for = request
        if self.form.tabs.currentIndex() == 0:
            self.results.open()

    def _request(self) -> str:
        return repr((self.model.code(), self.steering(), self._seed))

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
