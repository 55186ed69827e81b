"""Fit to Hull."""

from ...cad.protocols import DocumentObject
from ...exchange import plots
from ...geometry.quality.distance import deviation
from .. import console
from ..fields import SpaceChoice, in_user_units
from ..plot import Plot
from .analysis import HullSource
from .base import JobPanel


class FitPanel(JobPanel):
    def __init__(self, target: DocumentObject) -> None:
        super().__init__()
        self.target = HullSource(target, self)
        self.space = SpaceChoice()
        self.space.widget.setCurrentIndex(self.space.widget.findData("ship-2"))
        self.rows.add("Fit with", self.space.widget)
        self.add_controls()
        self.plot = Plot()
        self.rows.add(self.plot)

    def refresh(self) -> None:
        self.target.hull()

    def work(self) -> None:
        found = console.assign(
            "hg_fit", console.call("hg.fit", self.space.code(), self.target.code())
        )
        with console.undo_step(self.document, self.title):
            label = f"Fit to {self.target.obj.Label}"
            add = console.call("hg.add_hull", console.Code("hg_fit.hull"), label=label)
            self.place_beside_others(console.assign("hg_feature", add))
            hulls = console.Code("hg_feature"), console.reference(self.target.obj)
            console.run(console.call("hg.add_deviation", *hulls, **self.target.reading.options()))
            console.run("hg_feature.Visibility = False")  # the colour map lies on it
        apart = deviation(found.hull, self.target.hull())
        self.outcome.say(
            f"RMS distance {in_user_units(apart.rms)}, or {found.error:.3f}% of the length; "
            f"at most {in_user_units(apart.largest)}."
        )
        self.plot.redraw(plots.deviation_map, found.hull, self.target.hull(), apart)
