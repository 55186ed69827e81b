"""A model's file that is damaged is refused, and none needs torch."""

import json
import shutil
import subprocess
import sys

import numpy as np
import pytest
from shapes import ROOT

import freecad_hullgan as hg

FIXTURES = ROOT / "tests" / "fixtures"


def test_the_api_loads_lazily_and_needs_no_torch():
    script = """
import sys
sys.modules["torch"] = None
import freecad_hullgan as hg
assert "numpy" not in sys.modules
for name in hg.__all__:
    getattr(hg, name)
brief = hg.Brief(speed=5, volume=900)
options = {'population': 4, 'iterations': 2, 'method': 'michell', 'ranking': None}
best = hg.optimise(hg.load_generator(), brief, **options)
assert hg.add_hydrostatics(hg.add_hull(best)).isValid()
from freecad_hullgan.cli import main
assert main(["train"]) == 1
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "pip install" in done.stderr


def rewritten(path, metadata=None, **changes):
    with np.load(path) as archive:
        arrays = dict(archive)
    header = json.loads(str(arrays["metadata"])) | (metadata or {})
    np.savez(path, **arrays | {"metadata": json.dumps(header)} | changes)


def without_a_row(path):
    with np.load(path) as archive:
        rewritten(path, **{name: array[1:] for name, array in archive.items() if array.ndim > 1})


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda path: path.unlink(), "no model file"),
        (lambda path: path.write_bytes(b""), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:100_000]), "damaged"),
        (lambda path: np.savez(path, weights=np.zeros(3)), "not a HullGAN model"),
        (lambda path: rewritten(path, {"format_version": 3}), "Update HullGAN"),
        (lambda path: rewritten(path, {"kind": "stern"}), "stern model"),
        (lambda path: without_a_row(path), "do not fit"),
        (lambda path: rewritten(path, gain=np.array([np.nan])), "not finite"),
        (lambda path: rewritten(path, gain=np.array([print], dtype=object)), "damaged"),
    ],
)
@pytest.mark.parametrize("model", ["format-1.npz", "format-2.npz"])
def test_a_bad_model_file_is_refused_with_its_cause(tmp_path, model, damage, cause):
    shutil.copy(FIXTURES / model, tmp_path / "model.npz")
    damage(tmp_path / "model.npz")
    with pytest.raises(hg.ModelError, match=cause):
        hg.load_generator(tmp_path / "model.npz")
