"""Blend."""

import numpy as np

from ...analysis.water import SEA_WATER
from ...cad.protocols import DocumentObject
from .. import console
from ..widgets.fields import SpaceChoice, water_code
from ..widgets.number_box import number_field
from .base import JobPanel
from .condition import opening_condition
from .source import HullSource


class BlendPanel(JobPanel):
    def __init__(self, first: DocumentObject, last: DocumentObject) -> None:
        super().__init__()
        self.ends = [HullSource(first, self), HullSource(last, self)]
        self.space, self.count = SpaceChoice(), number_field(5, 2, 50, 0, "hulls")
        self.rows.add_wide("Through", self.space.widget)
        self.rows.add("Make", self.count)

    def work(self) -> None:
        ends, count = [end.code() for end in self.ends], int(self.count.value())
        console.assign("hg_hulls", console.call("hg.blend", self.space.code(), *ends, count=count))
        first, last = (opening_condition(end.obj, end.hull()) for end in self.ends)
        speeds = np.linspace(first.speed or last.speed or 0, last.speed or first.speed or 0, count)
        water = water_code(first.water or SEA_WATER)
        with console.undo_step(self.document, self.title):
            for end in self.ends:
                end.store()
            for k, speed in enumerate(speeds.round(6).tolist()):
                hull, label = console.Code(f"hg_hulls[{k}]"), f"Blend {k + 1}"
                add = console.call("hg.add_hull", hull, label, speed=speed or None, water=water)
                self.place_beside_others(console.assign("hg_feature", add))
        self.summary.say(f"Added {count} hulls, side by side.")
