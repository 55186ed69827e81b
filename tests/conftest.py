import pytest

import freecad_hullgan as hg


def pytest_collection_modifyitems(items):
    """The GUI's scenarios are one long job, which must not be the last to start."""
    items.sort(key=lambda item: item.path.name != "test_gui.py")


@pytest.fixture(scope="session")
def generator():
    return hg.load_generator()


@pytest.fixture(scope="session")
def generator_2():
    return hg.load_generator(version=2)


@pytest.fixture
def document():
    from freecad_hullgan.cad.kernel import FreeCAD

    made = FreeCAD.newDocument()
    made.UndoMode = 1
    yield made
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
