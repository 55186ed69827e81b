"""STL and OBJ files as triangles (count, 3, 3).

FreeCAD's readers round to single precision and pass over lines that they do not understand, which
turns a damaged file into a hull with holes. These name the line instead.
"""

import re

import numpy as np

from ...arguments import Array, listed
from ...errors import HullFileError
from ...geometry.mesh.polygons import triangulated
from ...geometry.mesh.triangles import area_vectors
from .text import decoded

_FACET = np.dtype([("normal", "<f4", 3), ("vertices", "<f4", (3, 3)), ("attribute", "<u2")])
_HEADER = 84
_LARGEST = 1e30  # a NaN also fails the comparison with this


def read_stl(data: bytes, name: str) -> Array:
    if (count := _binary_count(data)) is not None:
        with np.errstate(invalid="ignore"):  # NaNs are refused later
            return np.frombuffer(data, _FACET, count, _HEADER)["vertices"].astype(float)
    text = decoded(data).lower()
    if not re.search(r"^\s*facet\s", text[:4000], re.MULTILINE):
        raise HullFileError(f"{name} is cut off or is not an STL file.")
    if "endsolid" not in text[-2000:]:
        raise HullFileError(f"{name} is cut off: it has no 'endsolid' line.")
    points = [
        _point(words[1:], name, number, extra=0)
        for number, line in enumerate(text.split("\n"), start=1)
        if (words := line.split())[:1] == ["vertex"]
    ]
    if len(points) != 3 * text.count("endfacet"):
        raise HullFileError(f"{name} is damaged: some facets do not have three vertices.")
    return np.array(points).reshape(-1, 3, 3)


def _binary_count(data: bytes) -> int | None:
    """A binary STL file's number of facets, or None if the file is not one.

    Programs pad the end, and some that write as they go leave the count at zero.
    """
    count = int.from_bytes(data[_HEADER - 4 : _HEADER], "little")
    room, spare = divmod(len(data) - _HEADER, _FACET.itemsize)
    if room < 1 or count == room:
        return count if room == count else None
    if re.search(r"^\s*facet\s+normal", decoded(data[:4000]), re.MULTILINE | re.IGNORECASE):
        return None
    if count == 0:
        return room if len(set(data[len(data) - spare :])) <= 1 else None
    if count > room:
        return None
    # What follows is padding or a trailer, unless it is more facets, which the count left out.
    rest = np.frombuffer(data, _FACET, room, _HEADER)["vertices"]
    with np.errstate(invalid="ignore"):
        is_more = not spare and np.isin(rest[count], rest[:count]).all() and np.ptp(rest[count]) > 0
    return room if is_more else count


def stated_unit(data: bytes) -> str | None:
    """The unit that our own files name in their first line."""
    match = re.search(rb"HullGAN, unit=(mm|cm|m|ft|in)\b", data[:80])
    return match[1].decode() if match else None


def stl_bytes(vertices: Array, faces: Array, unit: str) -> bytes:
    facets = np.zeros(len(faces), _FACET)
    normals = area_vectors(vertices[faces])
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    facets["vertices"] = vertices[faces]
    header = f"HullGAN, unit={unit}".encode().ljust(_HEADER - 4)
    return header + len(faces).to_bytes(4, "little") + facets.tobytes()


def obj_bytes(vertices: Array, faces: Array, unit: str) -> bytes:
    lines = [f"# HullGAN, unit={unit}"]
    lines += [f"v {x:.9g} {y:.9g} {z:.9g}" for x, y, z in listed(vertices)]
    return "\n".join([*lines, *(f"f {a} {b} {c}" for a, b, c in listed(faces + 1)), ""]).encode()


def read_obj(data: bytes, name: str) -> Array:
    points: list[list[float]] = []
    faces: list[list[int]] = []
    for number, line in enumerate(decoded(data).replace("\\\n", " ").split("\n"), start=1):
        keyword, *words = line.partition("#")[0].lower().split() or [""]
        if keyword == "v":
            points.append(_point(words, name, number, extra=4))
        elif keyword == "f":
            faces.append(_polygon(words, len(points), name, number))
    if not faces:
        raise HullFileError(f"{name} has no faces. Export it as a polygon mesh.")
    vertices = np.array(points)
    return vertices[triangulated(vertices, faces)]


def _point(words: list[str], name: str, line: int, extra: int) -> list[float]:
    try:
        if 3 <= len(words) <= 3 + extra:
            # Values are parted by spaces, so a comma can only be a decimal one.
            point = [float(word.replace(",", ".")) for word in words[:3]]
            if all(abs(value) < _LARGEST for value in point):
                return point
    except ValueError:
        pass
    raise HullFileError(f"{name}, line {line}: expected x, y and z, not {' '.join(words)[:60]!r}.")


def _polygon(words: list[str], defined: int, name: str, line: int) -> list[int]:
    try:
        numbers = [int(word.partition("/")[0]) for word in words]
    except ValueError:
        numbers = []
    if len(numbers) < 3 or not all(0 < abs(number) <= defined for number in numbers):
        raise HullFileError(
            f"{name}, line {line}: a face needs three or more of the {defined} vertices above it, "
            f"not {' '.join(words)[:60]!r}."
        )
    return [number - 1 if number > 0 else defined + number for number in numbers]
