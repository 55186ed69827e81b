"""Runs the scenarios in FreeCAD's real GUI, and reports each scenario as a test.

The Addon Manager first installs the workbench into an empty profile, from a local git URL. A
scenario that hangs or crashes fails alone: FreeCAD is started again for the rest.
"""

import json
import re
import sys
from pathlib import Path

import pytest
from freecad_gui import ROOT, repository, run_in_gui

SCRIPT = Path(__file__).with_name("run_scenarios.py")
SOURCE = "".join(path.read_text() for path in sorted(SCRIPT.parent.glob("scenarios*.py")))


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory, request):
    home = tmp_path_factory.mktemp("freecad")
    url = repository(tmp_path_factory.mktemp("repository"))
    addon = {"ADDON_URL": url, "ADDON_METADATA": str(ROOT / "package.xml")}
    done = run_in_gui(SCRIPT.with_name("install_addon.py"), home, link=False, **addon)
    assert (home / "Mod" / "HullGAN" / ".git").is_dir(), done.stderr
    chosen = [item for item in request.session.items if item.originalname == "test_in_the_gui"]
    names = [item.callspec.params["name"] for item in chosen]
    variables = {"TRAINING_PYTHON": sys.executable, "OMP_NUM_THREADS": "1"}
    found, record = {}, home / "outcomes.json"
    while len(found) < len(names):
        record.write_text(json.dumps(found))
        done = run_in_gui(SCRIPT, home, None, False, SCENARIOS=" ".join(names), **variables)
        recorded = json.loads(record.read_text())
        assert len(recorded) > len(found), f"FreeCAD did not start:\n{done.stderr}"
        stopped = f"FreeCAD stopped:\n{done.stderr[-4000:]}"
        found = {name: outcome or stopped for name, outcome in recorded.items()}
    return found


@pytest.mark.parametrize("name", re.findall(r"^def scenario_(\w+)", SOURCE, re.M))
def test_in_the_gui(outcomes, name):
    assert outcomes[name] == "passed", outcomes[name]


def test_features_are_shown_where_only_pip_installed_the_package(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path.append({str(ROOT)!r})\n"
        "import freecad_hullgan as hg\n"
        "view = hg.add_hull(hg.wigley_space().hull()).ViewObject\n"
        "assert (type(view.Proxy).__name__, view.isVisible()) == ('HullView', True)\n"
    )
    done = run_in_gui(script, tmp_path, link=False)
    assert done.returncode == 0, done.stderr
