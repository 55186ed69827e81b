"""The package outside its checkout. tests/gui installs it with the Addon Manager."""

import shutil
import subprocess
import sys

import pytest
from freecad_gui import repository
from shapes import ROOT

PROBE = """
import sys
from importlib.util import find_spec
from pathlib import Path
import freecad_hullgan as hg
from freecad_hullgan.resources import icon_path
from freecad_hullgan.inference.stern_network import load_stern_network
from freecad_hullgan.search.stern.proposal import load_network

assert Path(hg.__file__).is_relative_to(sys.prefix) and find_spec("torch") is None
assert Path(icon_path("HullGAN")).is_file() and Path(hg.__file__).with_name("py.typed").is_file()
assert hg.design(2e5, 5, count=1)[0].met and hg.starter_attributes()
assert hg.load_surrogate() and load_stern_network() and load_network(None)
assert hg.load_generator(version=1) and hg.ship_space(version=1).presets
"""


def run(folder, *command):
    environment = {"PATH": "/usr/bin:/bin", "HOME": str(folder), "OMP_NUM_THREADS": "1"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
def test_the_main_job_runs_from_an_installed_package(source, tmp_path):
    wanted, python = "git+" + repository(tmp_path / "repository"), tmp_path / "venv/bin/python"
    pip = [sys.executable, "-m", "pip", "--quiet"]
    if source == "wheel":
        build = ["wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, "repository/"]
        subprocess.run([*pip, *build], cwd=tmp_path, check=True)
        (wanted,) = tmp_path.glob("*.whl")
    run(tmp_path, "python3", "-m", "venv", "--system-site-packages", "--without-pip", "venv")
    subprocess.run([*pip, "--python", python, "install", "--no-compile", wanted], check=True)
    shutil.rmtree(tmp_path / "repository")
    run(tmp_path, python, "-c", PROBE)
    assert "dataset" in run(tmp_path, python.with_name("hullgan"), "--help")
    if source == "wheel":  # both give the same package, and the job is slow
        return
    job = shutil.copy(ROOT / "examples/main_job.py", tmp_path)
    assert "panel solver" in run(tmp_path, python, job, ".", "10")
    for name in ("hullgan.FCStd", "optimum.step", "optimum.png", "optimum.html"):
        assert (tmp_path / name).stat().st_size > 10_000


@pytest.mark.parametrize("use", ["hg.ship_space", "import freecad_hullgan.cad.hull_feature"])
def test_without_scipy_it_says_what_to_install(use):
    probe = f"import sys; sys.modules['scipy'] = None\nimport freecad_hullgan as hg\n{use}"
    done = subprocess.run([sys.executable, "-c", probe], cwd=ROOT, capture_output=True, text=True)
    assert "HullGanError: HullGAN needs scipy" in done.stderr
    assert "apt install python3-scipy" in done.stderr
