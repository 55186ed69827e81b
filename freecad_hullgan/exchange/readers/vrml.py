"""The meshes of a VRML 1.0 or 2.0 scene, each in its place. Nothing that it links to is fetched."""

import re
import zlib
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial.transform import Rotation

from ...arguments import Array
from ...errors import HullFileError
from ...geometry.mesh.polygons import triangulated
from ...geometry.mesh.preparation import MAX_TRIANGLES
from .surface import FileSurface
from .text import decoded

_TOKEN = re.compile(
    r'#[^\n]*|"(?:[^"\\]|\\.)*"?|[{}\[\]]|(?P<numbers>[-+.\d][-+.\d\s,eExXa-fA-F]*(?<![a-zA-Z])(?![^\s,#{}\[\]])'
    r')|[^\s,#{}\[\]"]+'
)
_MOST_BYTES, _DEEPEST, _MOST_VISITS = 300_000_000, 100, 100_000
_UNREAD = {
    "Box",
    "Cube",
    "Cone",
    "Cylinder",
    "Sphere",
    "Extrusion",
    "ElevationGrid",
    "Inline",
    "WWWInline",
}
_MOVES = {"Transform", "MatrixTransform", "Translation", "Rotation", "Scale"}


@dataclass(eq=False)
class _Node:
    kind: str
    line: int
    numbers: dict[str, str] = field(default_factory=dict)
    children: list["_Node"] = field(default_factory=list)
    faces: Array | None = None


def read_vrml(data: bytes, name: str) -> FileSurface:
    text = decoded(_unpacked(data, name)).lstrip()
    version = re.match(r"#VRML\s+V([12])\.", text, re.I)
    if not version:
        raise HullFileError(f"{name} does not start as VRML files do; is its extension right?")
    scene = _Scene(name, is_first_version=version[1] == "1")
    scene.visit(_parsed(text, name), np.eye(4), None, 0)
    kinds = ", ".join(f"{count} {kind}" for kind, count in scene.unread.items())
    if not scene.triangles:
        but = f", only {kinds}" if kinds else ""
        raise HullFileError(f"{name} has no IndexedFaceSet{but}. Export it as a polygon mesh.")
    notes = (f"Only its meshes were read, and not: {kinds}.",) if kinds else ()
    # The standard says metres and y up, but CAD programs write their own units and axes.
    return FileSurface(np.concatenate(scene.triangles), notes=notes)


def _unpacked(data: bytes, name: str) -> bytes:
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        stream = zlib.decompressobj(31)
        text = stream.decompress(data, _MOST_BYTES)
    except zlib.error as error:
        raise HullFileError(f"{name} is damaged: it cannot be unpacked.") from error
    if not stream.eof:
        raise HullFileError(f"{name} is cut off, or unpacks to over {_MOST_BYTES // 10**6} MB.")
    return text


def _parsed(text: str, name: str) -> _Node:
    """A word before a brace is a node's kind, and a word before numbers is a field's name."""
    stack, words, named = [_Node("Group", 1)], ["", "", ""], dict[str, _Node]()
    line, counted = 1, 0
    for match in _TOKEN.finditer(text):
        token, node = match[0], stack[-1]
        if match["numbers"] and words[-1] not in ("DEF", "USE"):
            node.numbers[words[-1]] = f"{node.numbers.pop(words[-1], '')} {token}"
        elif token == "{":
            line, counted = line + text.count("\n", counted, match.start()), match.start()
            stack.append(_Node(words[-1], line))
            if words[-3] == "DEF":
                named[words[-2]] = stack[-1]
            if words[-1] != "]":  # the body of a prototype is not drawn
                node.children.append(stack[-1])
            words = ["", "", ""]
        elif token == "}":
            if len(stack) == 1:
                raise HullFileError(f"{name} is damaged: a brace after line {line} closes nothing.")
            stack.pop()
        elif words[-1] == "USE" and token[0] != "#":
            if token.strip() not in named:
                raise HullFileError(
                    f"{name}: {token[:40]!r} is used after line {line}, but not defined."
                )
            node.children.append(named[token.strip()])
            words = ["", "", ""]
        elif token[0] not in '#"[':
            words = [*words[1:], token.strip()]
        if len(stack) > _DEEPEST:
            raise HullFileError(f"{name}, line {line}: its nodes nest over {_DEEPEST} deep.")
    if len(stack) > 1:
        raise HullFileError(
            f"{name} is cut off: the {stack[-1].kind} of line {stack[-1].line} has no end."
        )
    return stack[0]


class _Scene:
    def __init__(self, name: str, is_first_version: bool) -> None:
        self.triangles, self.unread = list[Array](), Counter[str]()
        self._name, self._is_first_version = name, is_first_version
        self._visits, self._count = 0, 0
        self._parsed: dict[tuple[_Node, str], Array] = {}

    def visit(
        self, node: _Node, matrix: Array, points: _Node | None, depth: int
    ) -> tuple[Array, _Node | None]:
        """In version 1, a node's placement and points hold for the nodes after it too."""
        self._visits += 1
        if depth > _DEEPEST or self._visits > _MOST_VISITS or self._count > MAX_TRIANGLES:
            raise HullFileError(
                f"{self._name} uses its parts within themselves, or too many times."
            )
        before = matrix, points
        if node.kind in _MOVES:
            matrix = matrix @ self._placement(node)
        elif node.kind in ("Coordinate", "Coordinate3"):
            points = node
        elif node.kind in _UNREAD:
            self.unread[node.kind] += 1
        for child in self._shown(node):
            matrix, points = self.visit(child, matrix, points, depth + 1)
        if node.kind == "IndexedFaceSet" and points and "coordIndex" in node.numbers:
            self._add(node, points, matrix)
        is_open = self._is_first_version and node.kind not in ("Separator", "TransformSeparator")
        return (matrix, points) if is_open or points is node else before

    def _shown(self, node: _Node) -> list[_Node]:
        if node.kind == "Switch":
            (choice,) = self._values(
                node, "whichChild" if self._is_first_version else "whichChoice", [-1]
            )
            return (
                node.children
                if choice == -3
                else [c for k, c in enumerate(node.children) if k == choice]
            )
        return node.children[:1] if node.kind == "LOD" else node.children

    def _values(self, node: _Node, name: str, default: Array | list[float] | None = None) -> Array:
        if name not in node.numbers:
            return np.array([] if default is None else default, dtype=float)
        if (node, name) not in self._parsed:
            try:
                values = np.array(node.numbers[name].replace(",", " ").split(), dtype=float)
            except ValueError:
                values = np.array([np.nan])
            if not (np.abs(values) < 1e13).all() or (
                default is not None and len(values) != len(default)
            ):
                raise self._error(node, f"its {name} is not as the format has it")
            self._parsed[node, name] = values
        return self._parsed[node, name]

    def _error(self, node: _Node, cause: str) -> HullFileError:
        return HullFileError(f"{self._name}, the {node.kind} of line {node.line}: {cause}.")

    def _placement(self, node: _Node) -> Array:
        if node.kind == "MatrixTransform":
            return self._values(node, "matrix", np.eye(4).ravel()).reshape(4, 4).T

        def turn(name: str) -> Array:
            *axis, angle = self._values(node, name, [0, 0, 1, 0])
            return Rotation.from_rotvec(
                angle * np.array(axis) / (np.linalg.norm(axis) or 1)
            ).as_matrix()

        scales = self._values(node, "scaleFactor" if self._is_first_version else "scale", [1, 1, 1])
        centre, frame = self._values(node, "center", [0, 0, 0]), turn("scaleOrientation")
        matrix = np.eye(4)
        matrix[:3, :3] = turn("rotation") @ frame @ np.diag(scales) @ frame.T
        matrix[:3, 3] = (
            self._values(node, "translation", [0, 0, 0]) + centre - matrix[:3, :3] @ centre
        )
        return matrix

    def _add(self, node: _Node, source: _Node, matrix: Array) -> None:
        points, index = self._values(source, "point"), self._values(node, "coordIndex").astype(int)
        if len(points) % 3:
            raise self._error(source, "its points do not all have x, y and z")
        points = points.reshape(-1, 3)
        if index.max() >= len(points):
            raise self._error(node, f"a face has point {index.max()}, of {len(points)} from 0")
        if node.faces is None or node.faces.max(initial=0) >= len(points):
            ends = np.flatnonzero(index < 0)
            node.faces = triangulated(
                points, np.split(index[index >= 0], ends - np.arange(len(ends)))
            )
        self._count += len(node.faces)
        if len(node.faces):
            self.triangles.append(points[node.faces] @ matrix[:3, :3].T + matrix[:3, 3])
