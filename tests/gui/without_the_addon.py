"""Run inside a FreeCAD that has no HullGAN, until this script puts CHECKOUT on the path."""

import os
import shutil
import sys
from pathlib import Path

import FreeCAD

CHECKOUT, RED = Path(os.environ["CHECKOUT"]), (1.0, 0.0, 0.0)


def features(document):
    return [obj for obj in document.Objects if hasattr(obj, "SchemaVersion")]


def require_alive(document):
    for obj in features(document):
        assert obj.ViewObject.Proxy.obj is obj, obj.Name
        assert obj.ViewObject.isVisible() == obj.Visibility, obj.Name
    tank = document.Tank.ViewObject
    assert (tank.DisplayMode, tank.SwitchNode.whichChild.getValue()) == ("Tank", 0)
    assert document.Hull.ViewObject.ShapeColor[:3] == RED
    assert document.Flow.Visibility != document.Flow.Hull.Visibility
    assert document.Resistance in document.Hull001.ViewObject.Proxy.claimChildren()
    before = document.MomentInvariants.MI200
    document.Hull.Length = 2 * document.Hull.Length.Value
    document.Hull.recompute()
    document.MomentInvariants.recompute()
    assert abs(document.MomentInvariants.MI200 / before - 2 ** (4 / 3)) < 1e-6


opened = FreeCAD.openDocument(shutil.copy(CHECKOUT / "tests/fixtures/format-2-all.FCStd", "."))
assert {obj.Proxy for obj in features(opened)} == {None}
opened.Hull.ViewObject.ShapeColor = RED
opened.saveCopy("saved without it.FCStd")

sys.path.append(str(CHECKOUT))
import freecad_hullgan  # noqa: E402, F401

require_alive(opened)
FreeCAD.closeDocument(opened.Name)
require_alive(FreeCAD.openDocument("saved without it.FCStd"))
