"""An IGES file's text in ASCII, with its columns and its strings' lengths kept right.

The standard counts both in bytes. A file that an editor has saved again counts characters.
"""

import re

_DATA = 72  # columns before the section's letter
_LONGEST = 60
_STRING = re.compile(r"(?:^|(?<=[,;])) *(\d{1,5})H")


def in_ascii(lines: list[str]) -> list[str]:
    if all(line.isascii() for line in lines):
        return lines
    records = [_record(line) for line in lines]
    is_global = [tail.startswith("G") for _, tail in records]
    if True not in is_global:
        return lines
    rows = [""]
    for field in _fields(b"".join(data for data, tail in records if tail.startswith("G"))):
        if len(rows[-1] + field) > _DATA:
            rows.append("")
        rows[-1] += field
    section = [f"{row:{_DATA}}G{number:07}" for number, row in enumerate(rows, start=1)]
    others = [f"{_plain(data):{_DATA}.{_DATA}}{tail}" for data, tail in records if tail[:1] != "G"]
    others[-1] = f"{others[-1][:9]}{len(section):7}{others[-1][16:]}"  # it counts the lines
    first = is_global.index(True)
    return [*others[:first], *section, *others[first:]]


def _record(line: str) -> tuple[bytes, str]:
    """A line's data, and its section letter with its line number."""
    return line[:-8].encode(errors="surrogateescape"), line[-8:]


def _plain(data: bytes) -> str:
    return re.sub(r"[^ -~]", "_", data.decode("latin-1"))


def _fields(data: bytes) -> list[str]:
    """The global section's fields, with their delimiters.

    A string ends at a delimiter, by its length in bytes or else by that in characters. Long
    strings are only names, and are cut.
    """
    text, pieces, done = _plain(data), list[str](), 0
    while match := _STRING.search(text, done):
        start, count = match.end(), int(match[1])
        letters = data[start:].decode(errors="surrogateescape")[:count]
        ends = start + count, start + len(letters.encode(errors="surrogateescape"))
        end = next((k for k in ends if text[k:].lstrip()[:1] in (",", ";")), ends[0])
        string, after = text[start:end][:_LONGEST], len(text) - len(text[end:].lstrip()) + 1
        pieces += _numbers(text[done : match.start()])
        pieces.append(f"{len(string)}H{string}{text[end:after].strip()}")
        done = after
    return pieces + _numbers(text[done:])


def _numbers(text: str) -> list[str]:
    return re.findall(r"[^,;]*[,;]", text.replace(" ", ""))
