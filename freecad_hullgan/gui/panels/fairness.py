"""Fairness, and Compare Hulls."""

from typing import Any

from ...cad.fairness_feature import SHOWN, ZEBRA
from ...cad.files.reading import read_hull
from ...cad.protocols import DocumentObject
from ...exchange import plots
from ...geometry.quality.distance import deviation
from ...geometry.quality.fairness import fairness
from .. import console
from ..units import in_user_units
from ..widgets.basic import Note, choice
from ..widgets.number_box import number_field
from ..widgets.plot import Plot
from .analysis import AnalysisPanel
from .base import Panel
from .source import HullSource

_HELP = (
    "Stripes that bend smoothly show a fair surface; they break at a chine. Curvature is positive "
    "on a dome and negative on a saddle. A comb changes side where a section does."
)


class FairnessPanel(AnalysisPanel):
    FUNCTION = "hg.add_fairness"

    def __init__(self, source: DocumentObject, edited: DocumentObject | None = None) -> None:
        super().__init__(source, edited)
        self.shown = choice((name, name) for name in SHOWN)
        self.shown.setCurrentText(self.stored("Show", ZEBRA))
        self.stripes = number_field(self.stored("Stripes", 24), 1, 100, 0)
        self.combs = number_field(self.stored("Combs", 20), 1, 200, 0)
        self.watch(self.combs)
        self.plot = Plot()
        self.rows.add_all(
            {
                "Show": self.shown,
                "Stripes": self.stripes,
                "Combs": self.combs,
            }
        )
        self.results.add(Combs=self.plot)

    def refresh(self) -> None:
        self.plot.redraw(plots.combs, fairness(self.hull(), int(self.combs.value())))
        self.summary.say("OK draws it on the hull.")
        self.notes.say(_HELP)
        self.results.open()

    def arguments(self) -> dict[str, Any]:
        counts = {"stripes": int(self.stripes.value()), "combs": int(self.combs.value())}
        return {"show": self.shown.currentData(), **counts}

    def properties(self) -> dict[str, Any]:
        return {name.title(): value for name, value in self.arguments().items()}


class ComparePanel(Panel):
    def __init__(self, hull: DocumentObject, target: DocumentObject) -> None:
        super().__init__()
        self.compared, self.target = hull, HullSource(target, self)
        self.plot = Plot()
        self.rows.add_all({"Map on": Note(hull.Label), "Target": Note(target.Label)})
        self.results.add(Distance=self.plot)

    def refresh(self) -> None:
        hull, target = read_hull(self.compared), self.target.hull()
        distance = deviation(hull, target)
        self.summary.say(
            f"RMS distance {in_user_units(distance.rms)}; "
            f"Hausdorff {in_user_units(distance.largest)}.",
            "The hulls are laid together at their sterns and baselines.",
        )
        self.plot.redraw(plots.deviation_map, hull, target, distance)
        self.results.open()

    def apply(self) -> None:
        hulls = console.reference(self.compared), console.reference(self.target.obj)
        with console.undo_step(self.document, self.title):
            self.target.store()
            console.assign("hg_feature", console.call("hg.add_deviation", *hulls))
