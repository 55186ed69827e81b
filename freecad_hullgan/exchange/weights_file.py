"""A table of weights: a name, a mass and a centre in each row."""

import re

from ..analysis.loading.loads import Weight
from ..constants import TONNE
from ..errors import HullFileError
from ..geometry.mesh.preparation import UNITS
from .readers.offsets.cells import Row
from .readers.offsets.numbers import is_blank, number, require_one_notation, required, unit_in

_HEADINGS = {
    "mass": r"mass|weight",
    "x": r"x\b|x_|lcg|long",
    "y": r"y\b|y_|tcg|trans",
    "z": r"z\b|z_|vcg|kg\b|vert",
    "name": r"name|item|descr|part|group",
}
_MASS_UNITS = {
    "t": TONNE,
    "tonne": TONNE,
    "tonnes": TONNE,
    "mt": TONNE,
    "kg": 1.0,
    "lb": 0.45359237,
}
_MASS_UNIT = rf"(?<![a-z])({'|'.join(_MASS_UNITS)})s?\b"


def _columns(row: Row) -> dict[str, int] | None:
    columns: dict[str, int] = {}
    for k, cell in enumerate(row.cells):
        for name, words in _HEADINGS.items():
            if re.match(words, cell.lower()) and not re.search("mom|group$", cell.lower()[1:]):
                columns.setdefault(name, k)
    return columns if {"mass", "x", "z"} <= columns.keys() else None


def weights_in(rows: list[Row]) -> list[Weight]:
    """The table's weights. Titles, totals and rows with only words are skipped."""
    heading = next((row for row in rows if _columns(row)), None)
    if heading is None or not (columns := _columns(heading)):
        raise HullFileError(
            "it needs a heading such as: Name, Mass [t], LCG [m], TCG [m], VCG [m]."
        )
    body = [row for row in rows if row.line > heading.line and row.cells != heading.cells]
    require_one_notation(body)
    figures = [k for name, k in columns.items() if name != "name"]
    names = columns.get(
        "name", next((k for k in range(len(heading.cells)) if k not in figures), -1)
    )
    weights = []
    for row in body:
        name = row[names] if names >= 0 else ""
        is_total = re.match(r"(sub|grand)?[ -]?(totals?|sum)\b", name.lower())
        if (
            is_total
            or all(is_blank(row[k]) for k in figures)
            or (sum(map(bool, row.cells)) == 1 and not number(row.text))
        ):
            continue
        if len(row.cells) > len(heading.cells):
            raise row.error(f"it has more cells than the heading on line {heading.line}.")
        x, y, z = (_position(row, heading, columns.get(axis), axis) for axis in "xyz")
        weights.append(Weight(_mass(row, heading, columns["mass"]), (x, y, z), name))
    if not weights:
        raise heading.error("there are no weights under this heading.")
    return weights


def _mass(row: Row, heading: Row, column: int) -> float:
    unit_in_cell = re.search(_MASS_UNIT + r"\.?$", row[column].lower())
    if not (unit := unit_in_cell or re.search(_MASS_UNIT, heading[column].lower())):
        raise heading.error(
            f'say which unit the masses are in, as "{heading[column]} [t]" or [kg].'
        )
    cells = (
        *row.cells[:column],
        row[column][: unit_in_cell.start() if unit_in_cell else None].strip(),
    )
    return required(Row(row.line, cells), column, "a mass").value * _MASS_UNITS[unit[1]]


def _position(row: Row, heading: Row, column: int | None, axis: str) -> float:
    if column is None or (axis == "y" and is_blank(row[column])):
        return 0.0
    return required(row, column, f"the centre's {axis}").metres(
        UNITS[unit_in(heading[column]) or "m"]
    )
