"""Saving, reopening and recomputing FreeCAD's documents."""

from freecad_hullgan.cad.kernel import FreeCAD


def reopened(document, path):
    document.saveAs(str(path))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(str(path))


def recompute_all(document):
    for obj in document.Objects:
        obj.touch()
    document.recompute()
    assert [obj.getStatusString() for obj in document.Objects if not obj.isValid()] == []
