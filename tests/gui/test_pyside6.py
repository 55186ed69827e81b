import os
import subprocess
import sys
from pathlib import Path

from shapes import ROOT


def test_every_panel_has_its_functions_defaults_and_is_translated_under_pyside6(tmp_path):
    script, template = Path(__file__).with_name("under_pyside6.py"), tmp_path / "HullGAN.ts"
    environment = os.environ | {"PYTHONPATH": f"{ROOT}:{ROOT / 'tests'}"}
    done = subprocess.run(
        [sys.executable, script, template], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    shipped = ROOT / "translations" / "HullGAN.ts"
    assert template.read_text() == shipped.read_text(), "Run make translations."
