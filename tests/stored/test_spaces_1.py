"""Values that were stored with format 1 draw the same hulls, with the same figures."""

import json

import pytest
from shapes import ROOT
from stored import figures

RECORD = json.loads((ROOT / "tests/fixtures/format-1-spaces.json").read_text())

# The generator's convolutions and Michell's sums are in single precision.
TOLERANCES = {
    "shape": {"rel": 1e-7, "abs": 1e-7},
    "hydrostatics": {"rel": 1e-5, "abs": 1e-6},
    "stability": {"rel": 1e-5, "abs": 1e-5},
    "michell": {"rel": 2e-4},
}


@pytest.mark.parametrize("stored", RECORD["hulls"], ids=lambda stored: stored["space"])
def test_stored_values_draw_the_same_hull_with_the_same_figures(stored):
    hull = figures.spaces()[stored["space"]].hull(stored["values"], length=stored["length"])
    for analysis in figures.ANALYSES:
        kind, now = analysis.__name__, analysis(hull)
        for name, expected in stored[kind].items():
            values = list(now[name]) if len(expected) > 1 else [now[name]]
            assert values == pytest.approx(expected, **TOLERANCES[kind]), f"{kind}: {name}"


def test_parameters_keep_their_names_order_bounds_and_defaults():
    for name, stored in RECORD["parameters"].items():
        parameters = figures.spaces()[name].parameters
        assert [[p.name, p.lower, p.upper, p.default] for p in parameters] == stored
