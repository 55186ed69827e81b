"""Loading Condition."""

from dataclasses import replace
from typing import Any

from ...analysis.loading.loads import Weight
from ...cad.analysis_feature import analyses_of
from ...cad.files.reading import is_table
from ...cad.loading_feature import Contents, LoadingFeature, design_weight, loading_properties
from ...cad.protocols import DocumentObject
from ...cad.tank_feature import tanks_of
from ...constants import TONNE
from ...errors import InputError
from ...exchange.drawings import ship_plots
from .. import console
from ..language import tr
from ..qt import QtWidgets
from ..units import in_user_units, length_unit
from ..widgets.basic import CheckList, Table, check_box, choice
from ..widgets.entry_table import EntryTable
from ..widgets.frame import column
from ..widgets.number_box import number_field
from ..widgets.plot import Plot
from ..widgets.result_window import beside
from .analysis import AnalysisPanel
from .tank import other_solids


def _titled(title: str, table: Any) -> Any:
    return column(QtWidgets.QLabel(tr(title)), table)


def _point(
    name: str, x: float | None, y: float | None, z: float | None
) -> tuple[float, float, float]:
    if x is None or z is None:
        raise InputError(f"{name or 'A row'} needs its x and its z.")
    return x, y or 0.0, z


class LoadingPanel(AnalysisPanel):
    """A new condition starts as a copy of the hull's last one, or else as its design condition."""

    FUNCTION = "hg.add_loading"

    def __init__(self, source: DocumentObject, edited: DocumentObject | None = None) -> None:
        super().__init__(source, edited)
        analyses = analyses_of(source)
        earlier = [analysis for analysis in analyses if isinstance(analysis.Proxy, LoadingFeature)]
        self._tanks = tanks_of(source)
        self._solids = other_solids(self.document, source)
        self.name = QtWidgets.QLineEdit(edited.Label if edited else f"Condition {len(earlier) + 1}")
        self.sheet = choice([("None", None)])
        for sheet in filter(is_table, self.document.Objects):
            self.sheet.addItem(sheet.Label, sheet.Name)
        self.sheet.setToolTip(
            "More weights, under a heading such as: Name, Mass [t], LCG, TCG, VCG"
        )
        self.windage, self.sharp = CheckList(70), check_box("Sharp bilges")
        self.keels = number_field(0, 0, 1e5, 2, "m²", "None")
        self.rows.add_all({"Name": self.name, "Spreadsheet": self.sheet, "Bilge keels": self.keels})
        self.rows.add(self.sharp)
        self.rows.add_wide("The wind also meets", self.windage)
        self.condition.add_to(self.page("More"), "density", "keep")
        self._add_results()
        template = edited or (earlier[-1] if earlier else None)
        self._needs_weight = template is None
        self._show(
            template.Proxy.contents(template) if template else Contents(), is_new=edited is None
        )
        self.watch(self.sheet, self.keels, self.sharp)
        self.windage.itemChanged.connect(self.changed)

    def _add_results(self) -> None:
        unit, size = length_unit()
        places, sizes = [f"{axis}, {unit}" for axis in ("x", "y", "z")], [size] * 3
        self.weights = EntryTable(["Name", "Mass, t", *places], [TONNE, *sizes], self.changed)
        self.openings = EntryTable(["Name", *places], sizes, self.changed)
        self.fills = EntryTable(["Tank", "Fill, %"], [0.01], self.changed, grows=False)
        self.densities = EntryTable(["Solid", "kg/m³"], [1.0], self.changed, grows=False)
        self.curve, self.limits = Plot(), Plot()
        self.criteria, self.loads, self.figures, self.limit_table = (
            Table(),
            Table(),
            Table(),
            Table(),
        )
        typed = column(
            _titled(
                "Weights. x is from the stern, y to port, and z over the baseline", self.weights
            ),
            _titled("Openings, through which she floods", self.openings),
        )
        listed = column(
            _titled("Tanks", self.fills), _titled("Solids that are weights", self.densities)
        )
        self.stability_page = beside(self.curve, column(self.criteria, self.figures), (2, 3))
        self.limit_page = beside(self.limits, self.limit_table, (1, 1))
        self.results.add(
            Loads=beside(typed, listed, (2, 1)),
            Stability=self.stability_page,
            Totals=self.loads,
            Limiting_KG=self.limit_page,
        )
        self.results.tabs.currentChanged.connect(self.changed)

    def _show(self, contents: Contents, is_new: bool) -> None:
        self.weights.fill(
            (weight.name, [weight.mass, *weight.centre]) for weight in contents.weights
        )
        self.openings.fill(contents.openings.items())
        default_fills = {
            tank: tank.Fill if is_new or tank in contents.tanks else None for tank in self._tanks
        }
        fills = default_fills | {
            tank: fill for tank, fill in contents.tanks.items() if fill is not None
        }
        self.fills.fill((tank.Label, [fills[tank]]) for tank in self._tanks)
        self.densities.fill((solid.Label, [contents.solids.get(solid)]) for solid in self._solids)
        self.windage.offer(
            (solid.Label for solid in self._solids), (solid.Label for solid in contents.windage)
        )
        self.sheet.setCurrentIndex(max(self.sheet.findData(getattr(contents.sheet, "Name", "")), 0))
        self.keels.show_value(contents.bilge_keel_area)
        self.sharp.setChecked(contents.sharp_bilges)

    def _contents(self) -> Contents:
        weights = []
        for name, (mass, *centre) in self.weights.entries():
            if mass is None:
                raise InputError(f"{name or 'A weight'} needs its mass.")
            weights.append(Weight(mass, _point(name, *centre), name))
        openings = {}
        for k, (name, point) in enumerate(self.openings.entries(), start=1):
            openings[name if name and name not in openings else f"{name or 'Opening'} {k}"] = (
                _point(name, *point)
            )
        fills, densities = (
            [values[0] for _, values in t.entries()] for t in (self.fills, self.densities)
        )
        if any(fill is not None and not 0 <= fill <= 1 for fill in fills):
            raise InputError("A tank's fill is from 0 to 100%.")
        sheet = self.sheet.currentData()
        return Contents(
            weights,
            self.document.getObject(sheet) if sheet else None,
            {solid: value for solid, value in zip(self._solids, densities, strict=True) if value},
            {tank: fill for tank, fill in zip(self._tanks, fills, strict=True) if fill is not None},
            openings,
            [solid for solid in self._solids if solid.Label in self.windage.checked()],
            self.keels.value(),
            self.sharp.isChecked(),
        )

    def refresh(self) -> None:
        hull, source, water = self.hull(), self.source.obj, self.condition.water.water()
        if self._needs_weight:
            self._needs_weight, whole = False, design_weight(source, hull, water)
            # The ship without its tanks' contents, but at least a fifth of the displacement.
            ship = replace(whole, mass=whole.mass - sum(tank.Mass.Value for tank in self._tanks))
            self.weights.fill(
                [
                    (
                        "Ship",
                        [float(f"{v:.5g}") for v in (max(ship.mass, whole.mass / 5), *ship.centre)],
                    )
                ]
            )
        self.results.open()
        self.warnings.say()
        contents = self._contents()
        loaded = contents.afloat(source, hull, water, self.name.text())
        aft, forward = in_user_units(loaded.draft_aft), in_user_units(loaded.draft_forward)
        drafts = f"Draft {aft} aft, {forward} forward. "
        self.summary.say(
            loaded.verdict(),
            f"{drafts if loaded.state != 'capsizes' else ''}GM {in_user_units(loaded.gm)}",
        )
        self.warnings.say(*loaded.warnings)
        self.curve.redraw(ship_plots.loaded_gz, loaded)
        self.criteria.fill(ship_plots.CRITERION_HEADINGS, ship_plots.criterion_rows(loaded))
        self.figures.fill(("", ""), ship_plots.floating_rows(loaded))
        self.loads.fill(ship_plots.LOAD_HEADINGS, ship_plots.load_rows(loaded))
        if self.results.is_on(self.limit_page):
            limits = contents.limits(source, hull, water)
            self.limits.redraw(ship_plots.limiting_curve, limits, [loaded])
            self.limit_table.fill(ship_plots.LIMIT_HEADINGS, ship_plots.limit_rows(limits))

    def arguments(self) -> dict[str, Any]:
        contents, reference = self._contents(), console.reference
        return {
            "weights": [
                console.call("hg.Weight", w.mass, w.centre, w.name) for w in contents.weights
            ],
            "tanks": {reference(tank): fill for tank, fill in contents.tanks.items()} or None,
            "name": self.name.text() or None,
            "sheet": contents.sheet and reference(contents.sheet),
            "solids": {reference(solid): value for solid, value in contents.solids.items()} or None,
            "openings": contents.openings or None,
            "windage": list(map(reference, contents.windage)) or None,
            "bilge_keel_area": contents.bilge_keel_area or None,
            "sharp_bilges": contents.sharp_bilges or None,
            **self.condition.arguments("water"),
        }

    def properties(self) -> dict[str, Any]:
        values = loading_properties(self._contents())
        for name in ("Solids", "Tanks", "Windage"):
            values[name] = list(map(console.reference, values[name]))
        for name in ("SolidDensities", "TankFills"):
            values[name] = {key: str(value) for key, value in values[name].items()}
        return values | {
            "Label": self.name.text() or "Loading",
            "WeightSheet": values["WeightSheet"] and console.reference(values["WeightSheet"]),
            "BilgeKeelArea": f"{values['BilgeKeelArea']} m^2",
            **self.condition.water.properties(),
        }
