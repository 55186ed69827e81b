import pytest

import freecad_hullgan as hg


@pytest.fixture(scope="session")
def generator():
    return hg.load_generator()


@pytest.fixture(scope="session")
def stored_generator():
    return hg.load_generator(version=1)


@pytest.fixture
def document():
    from freecad_hullgan.cad.kernel import FreeCAD

    made = FreeCAD.newDocument()
    made.UndoMode = 1
    yield made
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
