"""Runs the scenarios in FreeCAD's real GUI, and reports each scenario as a test.

The Addon Manager first installs the workbench into an empty profile, from a local git URL. A
scenario that hangs or crashes fails alone: FreeCAD is started again for the rest. Each worker of
pytest has a FreeCAD of its own.
"""

import re
import sys
from pathlib import Path

import pytest
from freecad_gui import ROOT, ScenarioServer, repository, run_in_gui

SCRIPT = Path(__file__).with_name("run_scenarios.py")
SOURCE = "".join(path.read_text() for path in sorted(SCRIPT.parent.glob("scenarios*.py")))


@pytest.fixture(scope="session")
def freecad(tmp_path_factory):
    home = tmp_path_factory.mktemp("freecad")
    url = repository(tmp_path_factory.mktemp("repository"))
    addon = {"ADDON_URL": url, "ADDON_METADATA": str(ROOT / "package.xml")}
    done = run_in_gui(SCRIPT.with_name("install_addon.py"), home, link=False, **addon)
    assert (home / "Mod" / "HullGAN" / ".git").is_dir(), done.stderr
    server = ScenarioServer(SCRIPT, home, TRAINING_PYTHON=sys.executable, OMP_NUM_THREADS="1")
    yield server
    server.close()


@pytest.mark.parametrize("name", re.findall(r"^def scenario_(\w+)", SOURCE, re.M))
def test_in_the_gui(freecad, name):
    outcome = freecad.outcome_of(name)
    assert outcome == "passed", outcome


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


def test_a_document_that_a_script_opens_before_it_imports_the_package_is_alive(tmp_path):
    """Then it saves one without the addon, in FreeCAD's own way, and opens that."""
    script = SCRIPT.with_name("without_the_addon.py")
    done = run_in_gui(script, tmp_path, link=False, CHECKOUT=str(ROOT))
    assert done.returncode == 0, done.stderr[-3000:]
