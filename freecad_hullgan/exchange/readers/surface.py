"""What a reader finds in a file, before it is made a hull."""

from dataclasses import dataclass

from ...arguments import Array


@dataclass(frozen=True, eq=False)
class FileSurface:
    """Triangles (count, 3, 3), and whatever else the file or its format's rules say.

    `waterline` is the z of the design waterline. `cad_faces` is BREP text, in the same unit.
    """

    triangles: Array
    unit: str | None = None
    bow: str | None = None
    up: str | None = None
    waterline: float | None = None
    cad_faces: str = ""
    notes: tuple[str, ...] = ()
