"""Loft from Sections."""

from ...cad.protocols import DocumentObject
from ...cad.shapes.sketch_sections import loft_through
from ...exchange import plots
from ...geometry.quality.validity import check
from .. import console, window
from ..units import size_text
from ..widgets.basic import Note, choice
from ..widgets.plot import Plot
from .base import Panel


class LoftPanel(Panel):
    def __init__(self, edited: DocumentObject | None = None) -> None:
        super().__init__()
        self.edited = edited
        self.sections = edited.Sections if edited else window.selection()
        self.bow = choice([("Automatic", None), *((way, way) for way in ("+x", "-x", "+y", "-y"))])
        self.bow.setCurrentText(edited.Bow if edited else "")
        self.watch(self.bow)
        self.plot = Plot()
        self.rows.add("Sections", Note(", ".join(section.Label for section in self.sections)))
        self.rows.add("Bow", self.bow)
        self.results.add(Hull=self.plot)

    def refresh(self) -> None:
        hull = loft_through(self.sections, self.bow.currentData())
        self.summary.say(size_text(hull), f"Chines and knuckles: {len(hull.creases)}")
        self.warnings.say(*check(hull).problems)
        self.plot.redraw(plots.hull_preview, hull)
        self.results.open()

    def apply(self) -> None:
        with console.undo_step(self.document, self.title, self.edited):
            if self.edited:
                console.set_properties(self.edited, {"Bow": self.bow.currentText()})
            else:
                sections = [console.reference(section) for section in self.sections]
                made = console.call("hg.add_loft", sections, bow=self.bow.currentData())
                console.assign("hg_feature", made)
