"""Running a script in FreeCAD's real GUI, under Xvfb, with this checkout as its only addon."""

import os
import shutil
import subprocess
from multiprocessing import Pipe
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FREECAD = os.environ.get("HULLGAN_FREECAD", "freecad")

# As root, FreeCAD 0.20 exits on its Start page, so the profile opens another workbench.
PROFILE = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences">
<FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""
# The script runs once the event loop does. Exiting hard skips the question about saving.
STARTER = """
import faulthandler, os, runpy, sys, traceback
import FreeCADGui
from PySide import QtCore

def start():
    faulthandler.enable(sys.__stderr__)
    sys.path[:0] = {paths!r}
    FreeCADGui.getMainWindow().setGeometry(0, 0, 1366, 768 - 70)  # less a title and a task bar
    try:
        runpy.run_path({script!r}, run_name="gui_script")
    except BaseException:
        traceback.print_exc(file=sys.__stderr__)
        os._exit(1)
    os._exit(0)

QtCore.QTimer.singleShot(500, start)
"""


def repository(folder):
    """The URL of a new git repository of this checkout as it stands, committed or not."""
    listing = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=ROOT, text=True).split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    git = ["git", "-c", "user.name=HullGAN", "-c", "user.email=tests@hullgan.example"]
    for step in ("init -q -b main", "config core.compression 0", "add .", "commit -q -m Snapshot"):
        subprocess.run([*git, *step.split()], cwd=folder, check=True)
    return folder.as_uri()


def run_in_gui(script, home, timeout=800, link=True, **variables):
    """The finished process. FreeCAD uses its own Python here, which has no torch.

    Without `link`, the profile has only what was installed into it.
    """
    started = _start(script, home, timeout, link, variables)
    return subprocess.run(**started, capture_output=True, text=True)


class ScenarioServer:
    """One FreeCAD that runs scenario after scenario. If it crashes or hangs, another starts."""

    def __init__(self, script, home, **variables):
        self._started = _start(script, home, None, False, variables)
        self._log, self._process = home / "freecad.log", None

    def outcome_of(self, name):
        if self._process is None:
            self._open()
        self._connection.send(name)
        try:
            return self._connection.recv()
        except (EOFError, ConnectionError):
            self.close()
            return f"FreeCAD stopped:\n{self._log.read_text(errors='replace')[-4000:]}"

    def close(self):
        if self._process:
            self._connection.close()
            self._process.wait()
            self._process = None

    def _open(self):
        self._connection, theirs = Pipe()
        self._started["env"]["SCENARIO_PIPE"] = str(theirs.fileno())
        with theirs, self._log.open("w") as log:
            self._process = subprocess.Popen(
                **self._started, pass_fds=[theirs.fileno()], stdout=log, stderr=log
            )


def _first_display():
    """Two workers that both looked from the same number could take the same display."""
    return 100 + 10 * int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))


def _start(script, home, timeout, link, variables):
    """Prepares the profile, and returns the arguments of the process."""
    (home / "Mod").mkdir(parents=True, exist_ok=True)
    if link:
        (home / "Mod" / "HullGAN").symlink_to(ROOT)
    (home / "user.cfg").write_text(PROFILE)
    starter = home / "starter.py"
    starter.write_text(
        STARTER.format(paths=[str(ROOT / "tests"), str(script.parent)], script=str(script))
    )
    path = [p for p in os.environ["PATH"].split(":") if p in ("/usr/bin", "/bin")]
    environment = {
        "PATH": ":".join(path),
        "HOME": str(home),
        "FREECAD_USER_HOME": str(home),
        "LANG": "C.UTF-8",
        "QT_FONT_DPI": "96",
        **{name: value for name, value in os.environ.items() if name.startswith("MALLOC_")},
        **variables,
    }
    command = ["xvfb-run", "-n", str(_first_display()), "-a", "-s", "-screen 0 1366x768x24 -dpi 96"]
    if timeout:
        command += ["timeout", str(timeout)]
    command += [FREECAD, "-u", str(home / "user.cfg"), str(starter)]
    return {"args": command, "env": environment, "cwd": home}
