"""Stability."""

from typing import Any

import numpy as np

from ...analysis.hydrostatics.table import hydrostatic_table
from ...analysis.stability.criteria import Criterion
from ...analysis.stability.intact import KG_TO_DECK, cross_curves, stability
from ...cad.protocols import DocumentObject
from ...constants import TONNE
from ...exchange import plots
from ...exchange.plots import figure_text
from ..units import in_user_units
from ..widgets.basic import Table
from ..widgets.fields import LengthField
from ..widgets.number_box import number_field
from ..widgets.plot import Plot
from ..widgets.result_window import beside
from .analysis import AnalysisPanel

_HEELS = np.arange(0.0, 91.0, 2.5)
_CROSS_HEELS = (10, 20, 30, 40, 50, 60, 75)


def _cells(criterion: Criterion) -> list[str]:
    figures = f"{criterion.attained:.3g}", f"{criterion.required:g}"
    return [
        "Pass" if criterion.passed else "FAIL",
        criterion.description,
        *figures,
        criterion.unit,
        criterion.clause,
    ]


class StabilityPanel(AnalysisPanel):
    FUNCTION = "hg.add_stability"

    def __init__(self, source: DocumentObject, edited: DocumentObject | None = None) -> None:
        super().__init__(source, edited)
        self.displacement, self.kg = self.condition.displacement, self.condition.kg
        self.tcg = LengthField(self.stored("TCG", 0.0), self.changed, signed=True)
        self.flooding = number_field(self.stored("FloodingAngle", 0.0), 0, 90, 1, "°", "None")
        self.watch(self.flooding)
        self.condition.add_to(self.rows, "draft", "displacement", "kg", "lcg", "keep")
        more = self.page("More")
        more.add_all({"TCG, to port": self.tcg.widget, "Flooding angle": self.flooding})
        self.condition.add_to(more, "density")
        self.curve, self.cross = Plot(), Plot()
        self.criteria, self.table, self.cross_table = Table(), Table(), Table()
        self.cross_page = beside(self.cross, self.cross_table, (1, 1))
        self.results.add(
            GZ=beside(self.curve, self.criteria, (2, 3)), Table=self.table, KN=self.cross_page
        )
        self.results.tabs.currentChanged.connect(self.changed)

    def refresh(self) -> None:
        hull, condition = self.hull(), self.condition.value()
        water, kg = self.condition.water.water(), self._kg()
        curve = stability(
            hull, self._mass(), kg, condition.lcg, heels=_HEELS, water=water, **self._more()
        )
        failed = sum(not criterion.passed for criterion in curve.criteria)
        self.summary.say(
            f"FAILS {failed} of the IMO criteria" if failed else "Meets all six IMO criteria",
            f"GM {in_user_units(curve.gm)} at KG {in_user_units(kg)}. Largest GZ "
            f"{in_user_units(curve.largest_gz)} at {curve.heel_at_largest_gz:.0f}°",
        )
        self.warnings.say(*curve.warnings)
        self.curve.redraw(plots.gz_curve, curve)
        headings = ["", "Criterion", "Attained", "Required", "Unit", "Clause"]
        self.criteria.fill(headings, [_cells(criterion) for criterion in curve.criteria])
        self.table.fill_numbers({"Heel, °": curve.heel, "GZ, m": curve.gz, "Trim, °": curve.trim})
        if self.results.is_on(self.cross_page):
            table = hydrostatic_table(
                hull, np.linspace(0.2, 0.9, 8) * hull.deck_height, water=water
            )
            kn = cross_curves(hull, [row.displacement for row in table], _CROSS_HEELS, water)
            self.cross.redraw(plots.kn_curves, kn)
            levers = {f"{figure_text(heel)}°": kn.kn[:, k] for k, heel in enumerate(kn.heel)}
            self.cross_table.fill_numbers({"Δ, t": kn.displacement / TONNE, **levers})
        self.results.open()

    def arguments(self) -> dict[str, Any]:
        mass = {"displacement": self._mass()} if "draft" in self.condition.overrides() else {}
        return mass | self.condition.arguments("kg", "lcg", "water") | self._more()

    def properties(self) -> dict[str, Any]:
        lengths = {"KG": self._kg(), "LCG": self.condition.lcg.value(), "TCG": self.tcg.value()}
        return {
            "Displacement": f"{self._mass()} kg",
            **{name: f"{value} m" for name, value in lengths.items()},
            "FloodingAngle": self.flooding.value(),
            **self.condition.water.properties(),
        }

    def _mass(self) -> float:
        return round(float(self.displacement.value()) * TONNE, 3)

    def _kg(self) -> float:
        return self.kg.value() or KG_TO_DECK * self.source.hull().deck_height

    def _more(self) -> dict[str, Any]:
        return {"tcg": self.tcg.value(), "flooding_angle": self.flooding.value() or None}
