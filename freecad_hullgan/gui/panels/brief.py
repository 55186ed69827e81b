"""What the panels of searches share: a brief, a space, and a hull to start from."""

import math
from typing import Any

from ...analysis.hydrostatics.table import hydrostatics
from ...analysis.water import SEA_WATER
from ...cad.analysis_feature import default_draft
from ...cad.protocols import DocumentObject
from ...cad.search_record import Searched
from ...constants import GRAVITY, KNOT, TONNE
from ...geometry.hull import Hull
from ...search.brief import Brief
from ...search.ship_types import SHIP_TYPES
from ...spaces.variation.space import VariationSpace
from .. import console
from ..commands import selected_hulls
from ..fields import SUITED, LengthField, SpaceChoice
from ..plot import Plot
from ..qt import QtWidgets
from ..widgets import CheckList, Form, choice, number_field, row, tabbed
from .analysis import HullSource
from .base import JobPanel
from .limits import ConditionFields, LimitFields

# With no hull selected, the panel opens on a 3,600 TEU container ship.
_EXAMPLE = {
    "volume": (51120.5, 56501.6),
    "waterline_length": (220.9, 244.2),
    "waterline_beam": (30.6, 33.8),
    "draft": (10.3, 11.3),
}
_LATITUDE = 0.05  # around a selected hull's dimensions
_FROUDE = 0.26  # of the speed that is proposed
_TONNES = SEA_WATER.density / TONNE  # in a cubic metre
PARENT = console.Code("hg_parent")


def proposed_condition(obj: DocumentObject, hull: Hull) -> tuple[float, float]:
    """A draft and a speed: those at which the hull was searched for or analysed, if it was."""
    floated = [each for each in obj.InList if hasattr(each, "WettedArea")]
    draft = floated[0].Proxy.read(floated[0], "Draft") if floated else default_draft(obj, hull)
    towed = [each for each in obj.InList if hasattr(each, "TotalResistance")]
    speeds = [searched.speed] if (searched := Searched.of(obj)) else []
    speeds += [each.Proxy.read(each, "DesignSpeed") for each in towed]
    speeds.append(_FROUDE * (GRAVITY * hydrostatics(hull, draft).waterline_length) ** 0.5)
    return draft, next(filter(None, speeds))


class BriefPanel(JobPanel):
    """Has the tabs Brief, Limits, Search and `result`. Subclasses add their rows to `search`."""

    KEEPS_THE_BEST = True

    def __init__(self, result: str, method: Any) -> None:
        super().__init__()
        selected = selected_hulls()
        self.parent = HullSource(selected[0], self) if len(selected) == 1 else None
        self._briefed_for, self.parent_draft = 0.0, 0.0
        self._offered: list[str] = []
        self.plot, pages = Plot(height=300), (QtWidgets.QWidget(), QtWidgets.QWidget())
        self.limits = LimitFields()
        (self.min_gm,) = self.limits.fields["min_gm"]
        (self.min_freeboard,) = self.limits.fields["min_freeboard"]
        self.tabs = tabbed(
            {"Brief": pages[0], "Limits": self.limits, "Search": pages[1], result: self.plot}
        )
        self._add_brief(Form(pages[0], top=True))
        self.search = Form(pages[1], top=True)
        self.space = SpaceChoice(with_variations=bool(self.parent), with_suited=True)
        if self.parent:
            self.space.offer_steered_as(self.parent.obj)
        self.near = QtWidgets.QCheckBox("Stay near this hull")
        self.radius = number_field(10, 1, 100, 0, "% of each range")
        self.frozen, self.method = CheckList(80), method
        self.frozen.setToolTip("These keep the selected hull's values, or else their defaults")
        self.seed = number_field(0, 0, 1e9, 0)
        self.watch(self.space.widget)
        self.search.add("Among", self.space.widget)
        if self.parent:
            self.search.add(self.near, self.radius)
        for label, field in (("Freeze", self.frozen), ("By", self.method), ("Seed", self.seed)):
            self.search.add(label, field)
        self.rows.add(self.tabs)
        self.add_controls()

    def _add_brief(self, form: Form) -> None:
        types = ((name[0].upper() + name[1:], name) for name in SHIP_TYPES)
        self.ship_type = choice([("As the selected hull" if self.parent else "Any", None), *types])
        self.ship_type.setCurrentIndex(0 if self.parent else 1)
        self.given_as = choice([("Knots", "speed"), ("Froude numbers", "froude")])
        self.conditions = ConditionFields("24")
        self.speeds = self.conditions.speeds
        self.displacement = [number_field(v * _TONNES, 0, 1e7, 3, "t") for v in _EXAMPLE["volume"]]
        self.ranges = {
            name: [LengthField(end, self.changed) for end in ends]
            for name, ends in _EXAMPLE.items()
            if name != "volume"
        }
        self.kg = number_field(65, 1, 200, 0, "% of deck height")
        form.add("Ship type", self.ship_type)
        self.conditions.add_to(form, self.given_as)
        widgets = {name: [end.widget for end in ends] for name, ends in self.ranges.items()}
        for name, ends in {"displacement": self.displacement, **widgets}.items():
            form.add(name.replace("_", " ").capitalize(), pair := row(*ends))
            pair.setToolTip("Minimum and maximum. Set both to 0 to leave it open.")
        form.add("KG", self.kg)
        self.watch(self.ship_type, self.kg, *self.displacement)

    def refresh(self) -> None:
        self._offer_groups()
        if self.parent and self._briefed_for != self.parent.hull().length:
            self._propose(self.parent)
        parent = self.parent.hull() if self.parent else None
        brief = Brief(**self._brief()).with_defaults(parent, self.parent_draft or None)
        self.limits.show_defaults(brief)

    def _offer_groups(self) -> None:
        kind = SHIP_TYPES.get(self.ship_type.currentData())
        if self.space.key() != SUITED:
            parameters = self.space.parameters()
        else:
            parameters = kind.space.parameters if kind else VariationSpace.parameters
        if self._offered != (groups := list(dict.fromkeys(p.group for p in parameters))):
            self._offered = groups
            self.frozen.offer(groups)

    def _propose(self, parent: HullSource) -> None:
        """A brief around the selected hull."""
        hull = parent.hull()
        draft, speed = proposed_condition(parent.obj, hull)
        afloat = hydrostatics(hull, draft)
        self._briefed_for, self.parent_draft = hull.length, draft
        for field, share in zip(self.displacement, (1, 1 + _LATITUDE), strict=True):
            field.blockSignals(True)
            field.setValue(math.floor(afloat.displacement * share) / TONNE)
            field.blockSignals(False)
        for name, fields in self.ranges.items():
            for end, share in zip(fields, (1 - _LATITUDE, 1 + _LATITUDE), strict=True):
                end.set_value(float(f"{getattr(afloat, name) * share:.4g}"))
        self.speeds.setText(f"{speed / KNOT:.3g}")

    def searching(
        self, function: str, objective: str | None = None, **options: Any
    ) -> console.Code:
        """The call of a search, once its brief and its parent are in the console."""
        self.refresh()
        console.assign("hg_brief", console.call("hg.Brief", **self._brief(), objective=objective))
        frozen = self.frozen.checked()
        if self.parent:
            console.assign(PARENT, self.parent.code())
            options |= {"parent": PARENT, "parent_draft": self.parent_draft}
            if self.near.isChecked() or frozen:
                options |= {
                    "near": PARENT,
                    "radius": self.radius.value() / 100 if self.near.isChecked() else 1,
                }
        space = self.space.code(PARENT, self.parent_draft)
        return console.call(
            function,
            space,
            console.Code("hg_brief"),
            seed=int(self.seed.value()),
            method=self.method.currentData(),
            frozen=frozen or None,
            **options,
        )

    def _brief(self) -> dict[str, Any]:
        given_as = self.given_as.currentData()
        ranges = {name: tuple(f.value() for f in fields) for name, fields in self.ranges.items()}
        ranges["volume"] = tuple(round(f.value() / _TONNES, 6) for f in self.displacement)
        return {
            "ship_type": self.ship_type.currentData(),
            **self.conditions.given(given_as, KNOT if given_as == "speed" else 1.0),
            **{name: ends for name, ends in ranges.items() if any(ends)},
            **self.limits.given(),
            "kg_to_deck": self.kg.value() / 100,
        }
