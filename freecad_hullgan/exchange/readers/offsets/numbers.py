"""Numbers as people write them: decimal commas, fractions, units, and feet-inches-eighths."""

import re
from dataclasses import dataclass

from ....geometry.mesh.preparation import UNITS
from .cells import Row

_UNIT_WORDS = {
    "mm": "mm|millimet(?:re|er)s?",
    "cm": "cm|centimet(?:re|er)s?",
    "m": "m|met(?:re|er)s?",
    "ft": "ft|feet|foot|'",
    "in": 'in|inch|inches|"',
}
_UNIT = "|".join(_UNIT_WORDS.values())
_PLAIN = re.compile(rf"([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[-+]?\d+)?) ?({_UNIT})?\.?", re.I)
_FRACTION = re.compile(r"(-?)(?:(\d+)[ _-])?(\d+)/([1-9]\d?)")
_FEET_INCHES_EIGHTHS = re.compile(r"(\d{1,3}) ?- ?(\d\d?) ?- ?(\d)([-+]?)")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*")
_BLANK = re.compile(r"[-–—_.*x/=`]*|n/?a|none", re.I)
_GLYPHS = str.maketrans({"−": "-", "½": " 1/2", "¼": " 1/4", "¾": " 3/4", "’": "'", "″": '"'})
_LARGEST = 1e7


@dataclass(frozen=True)
class Number:
    value: float
    unit: str | None = None

    def metres(self, default: float) -> float:
        return self.value * (UNITS[self.unit] if self.unit else default)


def is_blank(text: str) -> bool:
    return bool(_BLANK.fullmatch(text))


def unit_in(text: str) -> str | None:
    """The unit of a heading or a title, as in "x [mm]", "z_ft" or "offsets in metres"."""
    for unit, words in _UNIT_WORDS.items():
        if re.search(
            rf"(?:[\[(,/_]|\bin |\bunits?:? ) ?(?:{words})(?:[\]).,;]|$| (?!\d))", text, re.I
        ):
            return unit
    return None


def number(text: str) -> Number | None:
    """A lone comma is a decimal one; `require_one_notation` rules out the other reading."""
    text = text.translate(_GLYPHS).replace("  ", " ").strip()
    if len(text) > 40:
        return None
    if match := _FEET_INCHES_EIGHTHS.fullmatch(text):
        feet, inches, eighths = map(int, match.groups()[:3])
        sixteenth = {"+": 1, "-": -1, "": 0}[match[4]]
        is_sound = inches < 12 and eighths < 8
        return Number(12 * feet + inches + eighths / 8 + sixteenth / 16, "in") if is_sound else None
    if match := _FRACTION.fullmatch(text):
        value = int(match[2] or 0) + int(match[3]) / int(match[4])
        return Number(-value if match[1] else value) if value < _LARGEST else None
    if not (match := _PLAIN.fullmatch(text)):
        return None
    digits, word = match[1].strip(), match[2]
    grouped = _GROUPED.match(digits)
    if grouped and (grouped[1] in "' " or len(re.findall("[.,]", digits)) > 1):
        digits = grouped[0].replace(grouped[1], "") + digits[grouped.end() :]
    elif digits.endswith("'") and not word:
        digits, word = digits[:-1], "ft"
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        return None
    units = [unit for unit, words in _UNIT_WORDS.items() if re.fullmatch(words, word or "", re.I)]
    return Number(value, *units) if abs(value) < _LARGEST else None


def required(row: Row, column: int, what: str) -> Number:
    if (parsed := number(row[column])) is None:
        cell = repr(row[column][:30]) if row[column] else "nothing"
        hint = ""
        if re.fullmatch(r"\d{4}-\d\d-\d\d.*|\d+/\d+/\d+", row[column]):
            hint = " A spreadsheet has turned it into a date: format the cells as text."
        raise row.error(f"expected {what} in column {column + 1}, not {cell}.{hint}")
    return parsed


def require_one_notation(rows: list[Row]) -> None:
    """Refuse a table in which 1,250 or 1.250 might be over a thousand."""
    cells = [(row, c) for row in rows for c in row.cells if re.fullmatch(r"[-+]?[\d.,]*\d", c)]
    for mark, other in (",.", ".,"):
        marked = [(row, c) for row, c in cells if c.count(mark) == 1 and other not in c]
        if not marked or not all(_GROUPED.fullmatch(c) for _, c in marked):
            continue
        plain = [number(c) for _, c in cells if mark not in c]
        if any(n and n.value >= 100 for n in plain) or any(other in c for _, c in cells):
            row, cell = marked[0]
            raise row.error(
                f"{cell} may have a decimal mark or a thousands separator. Save the numbers "
                "without thousands separators."
            )
