"""A text file that is read line by line, with errors that name the line."""

import math
import re

from ...errors import HullFileError
from .text import decoded

_DECIMAL_COMMAS = re.compile(r"\d,\d+(?:[ed][-+]?\d+)?[ \t]+[-+]?\d", re.I)


class NumberedLines:
    def __init__(self, data: bytes, name: str) -> None:
        text = decoded(data)
        has_decimal_commas = bool(_DECIMAL_COMMAS.search(text[text.find("\n") + 1 :][:20_000]))
        self._comma = "." if has_decimal_commas else " "
        self.lines, self.name, self.read = text.rstrip().split("\n"), name, 0

    def error(self, cause: str) -> HullFileError:
        return HullFileError(f"{self.name}, line {self.read}: {cause}")

    def text(self, what: str) -> str:
        if self.read >= len(self.lines):
            raise HullFileError(f"{self.name} is cut off: {what} should follow line {self.read}.")
        self.read += 1
        return self.lines[self.read - 1].strip()

    def leading(self, line: str) -> list[float]:
        """The numbers that a line starts with. Words after them are a comment."""
        numbers = []
        for word in line.lower().replace(",", self._comma).split():
            try:
                value = float({"true": "1", "false": "0"}.get(word, word).replace("d", "e"))
            except ValueError:
                break
            if not math.isfinite(value):
                break
            numbers.append(value)
        return numbers

    def numbers(self, what: str, least: int = 1) -> list[float]:
        """The numbers on the next line that is not blank."""
        while not (line := self.text(what)):
            pass
        if len(values := self.leading(line)) < least:
            raise self.error(f"expected {what}, not {line[:60]!r}.")
        return values

    def record(self, what: str, count: int) -> list[float]:
        """`count` numbers, over several lines if need be. Fortran drops the last line's rest."""
        values: list[float] = []
        while len(values) < count:
            values += self.numbers(what)
        return values[:count]

    def whole(self, value: float, what: str, least: int, most: int) -> int:
        if value % 1 or not least <= value <= most:
            raise self.error(
                f"{what} must be a whole number from {least} to {most}, not {value:g}."
            )
        return int(value)

    def count(self, what: str) -> int:
        """The next number, as a count of items that each take a line or more."""
        return self.whole(self.numbers(what)[0], what, 0, 1_000_000)
