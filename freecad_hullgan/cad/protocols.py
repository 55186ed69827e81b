"""Types of FreeCAD's objects, for editors and mypy. FreeCAD ships no type stubs.

Every other attribute, such as a feature's properties, is allowed and not checked.
"""

from typing import Any, Protocol


class Document(Protocol):
    """An App.Document."""

    Name: str
    Label: str
    Objects: list["DocumentObject"]

    def __getattr__(self, name: str) -> Any: ...


class DocumentObject(Protocol):
    """An object of a document: a HullGAN feature, a Part or Mesh object, or a spreadsheet."""

    Name: str
    Label: str

    def isValid(self) -> bool:
        """Whether its last recompute succeeded."""

    def __getattr__(self, name: str) -> Any: ...

    def __setattr__(self, name: str, value: Any) -> None: ...


class Shape(Protocol):
    """A Part.Shape or a Mesh.Mesh, in millimetres."""

    Volume: float
    Area: float

    def __getattr__(self, name: str) -> Any: ...
