"""A table as rows of text, from a text file or a workbook."""

import csv
import io
import os
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....errors import GeometryError, HullFileError, InputError
from ....files import read_limited
from ..text import decoded

MAX_BYTES = 20_000_000
MAX_CELLS = 500_000
_DELIMITERS = "\t;|,"
_WORD_AND_NUMBER = re.compile(r"\b(wl|st|stn|sta|station|butt|buttock)\.? +(?=[-+]?[\d.])", re.I)


@dataclass(frozen=True)
class Row:
    line: int
    cells: tuple[str, ...]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(cell for cell in self.cells if cell)

    def error(self, cause: str) -> HullFileError:
        return HullFileError(f"line {self.line}: {cause}")


def tidy(lines: list[tuple[int, list[str]]]) -> list[Row]:
    """The rows, without blank ones and without blank cells at a row's end."""
    if sum(len(cells) for _, cells in lines) > MAX_CELLS:
        raise HullFileError(f"it has over {MAX_CELLS:,} cells, which is the limit.")
    rows = []
    for line, cells in lines:
        cleaned = [" ".join(re.sub("[\ufeff\u200b\x00]", "", cell).split()) for cell in cells]
        while cleaned and not cleaned[-1]:
            cleaned.pop()
        if cleaned:
            rows.append(Row(line, tuple(cell.lstrip("'") for cell in cleaned)))
    return rows


def text_rows(data: bytes) -> list[Row]:
    lines = decoded(data).replace("\x00", "").split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?\s*', lines[0], re.I)
    delimiter = declared[1] if declared else _delimiter(lines)
    return tidy([(k, _split(line, delimiter, k)) for k, line in enumerate(lines, start=1)])


def _split(line: str, delimiter: str, number: int) -> list[str]:
    if delimiter == " ":
        line = re.sub(r" +(?=[\[(])", "", _WORD_AND_NUMBER.sub(r"\1_", line))
        return [word.strip('"') for word in line.split()]
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except (csv.Error, TypeError, ValueError) as error:
        raise HullFileError(f"line {number}: it cannot be split into cells ({error}).") from None


def _delimiter(lines: list[str]) -> str:
    """The first delimiter in most lines of numbers. A comma is last: it may be a decimal mark."""
    numeric = [line for line in lines if len(re.findall(r"\d+", line)) >= 3] or lines
    bare = [re.sub(r'"[^"]*"', "0", line) for line in numeric]
    for delimiter in _DELIMITERS:
        if sum(line.count(delimiter) >= 2 for line in bare) > len(bare) / 2:
            spaced = sum(bool(re.search(r"\d,\d+ +-?\d+,\d", line)) for line in bare)
            return " " if delimiter == "," and spaced > len(bare) / 3 else delimiter
    return " "


def file_rows(path: object) -> list[Row]:
    """The rows of a text file, or of a workbook's longest sheet."""
    if not isinstance(path, (str, os.PathLike)):
        raise InputError(f"path must name a file, not {path!r}.")
    file = Path(path).expanduser()
    data = read_limited(file, MAX_BYTES)
    with naming(file.name):
        if file.suffix.lower() == ".xlsx":
            return max(workbook_sheets(data).values(), key=len)
        return text_rows(data)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before what is wrong with it."""
    try:
        yield
    except (HullFileError, GeometryError) as error:
        error.args = (f"{name}{',' if str(error).startswith('line') else ':'} {error}",)
        raise


def workbook_sheets(data: bytes) -> dict[str, list[Row]]:
    try:
        import openpyxl
    except ImportError:
        raise HullFileError("reading it needs openpyxl. Install that, or save it as CSV.") from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > 10 * MAX_BYTES:
                raise HullFileError(f"it unpacks to over {MAX_BYTES // 10**5} MB, the limit.")
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
            for only in (True, False)
        )
        return {
            sheet.title: _sheet_rows(sheet, formulas[sheet.title]) for sheet in values.worksheets
        }
    except HullFileError:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise
        raise HullFileError(f"it is damaged, or is not an .xlsx workbook ({error}).") from error


def _sheet_rows(values: Any, formulas: Any) -> list[Row]:
    lines, count = [], 0
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs write wrong ones
    both = zip(
        values.iter_rows(values_only=True), formulas.iter_rows(values_only=True), strict=False
    )
    for line, (shown, typed) in enumerate(both, start=1):
        # A formula that was never worked out stays text, so it cannot pass for a blank.
        cells = [typed[k] if value is None else value for k, value in enumerate(shown)]
        lines.append((line, ["" if cell is None else str(cell) for cell in cells]))
        if (count := count + len(cells)) > MAX_CELLS:
            break
    return tidy(lines)
