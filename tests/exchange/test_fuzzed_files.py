"""However a file is damaged, it gives a hull or a HullGanError, in little time and memory."""

import subprocess
import sys
from pathlib import Path

TESTS = Path(__file__).parents[1]


def test_nothing_else_escapes_our_parsers(tmp_path):
    command = [sys.executable, TESTS / "fuzzing.py", "25", "0"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "300 files" in done.stdout
