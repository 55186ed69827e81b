"""Moment Invariants."""

from typing import Any

from ...analysis.moments import moment_invariants
from ...cad.protocols import DocumentObject
from ..widgets.basic import Table, check_box
from .analysis import AnalysisPanel


class MomentsPanel(AnalysisPanel):
    FUNCTION = "hg.add_moment_invariants"

    def __init__(self, source: DocumentObject, edited: DocumentObject | None = None) -> None:
        super().__init__(source, edited)
        self.below = check_box("Only below the draft", bool(self.stored("Draft", 0.0)))
        self.watch(self.below)
        self.rows.add(self.below)
        self.condition.add_to(self.rows, "draft", "keep")
        self.table = Table()
        self.results.add(Invariants=self.table)

    def refresh(self) -> None:
        self.draft.widget.setEnabled(self.below.isChecked())
        invariants = moment_invariants(self.hull(), **self.arguments())
        rows = [
            ("MI({}, {}, {})".format(*order), f"{value:.5g}") for order, value in invariants.items()
        ]
        self.table.fill(["Powers of x, y, z", "Invariant"], rows)
        self.summary.say(f"{len(rows)} invariants, to the fourth order.")
        self.results.open()

    def following(self, feature: DocumentObject) -> list[str]:
        return super().following(feature) if self.below.isChecked() else []

    def arguments(self) -> dict[str, Any]:
        return {"draft": self.draft.value() if self.below.isChecked() else None}

    def properties(self) -> dict[str, Any]:
        return {"Draft": f"{self.arguments()['draft'] or 0} m"}
