"""A direction in a source's coordinates, such as that of the bow."""

from dataclasses import dataclass

from ...errors import InputError


@dataclass(frozen=True)
class Direction:
    axis: int
    sign: int

    @classmethod
    def parse(cls, name: str, text: object) -> "Direction":
        word = text.strip().lower() if isinstance(text, str) else ""
        if word not in [sign + axis for sign in ("", "+", "-") for axis in "xyz"]:
            raise InputError(f"{name} must be one of +x, -x, +y, -y, +z and -z, not {text!r}.")
        return cls("xyz".index(word[-1]), -1 if word[0] == "-" else 1)

    def __str__(self) -> str:
        return ("+" if self.sign > 0 else "-") + "xyz"[self.axis]
