"""Train Generator: the fleet is read here, and `hullgan train` runs in another Python."""

import re
import shutil
from pathlib import Path
from typing import Any

from ...cad.files.fleet_folder import read_fleet
from ...cad.hull_feature import user_models_folder
from ...errors import Cancelled, HullGanError, InputError
from ...progress import Progress
from ..preferences import settings, training_python
from ..qt import QtCore, QtWidgets
from ..widgets.basic import PathField, choice
from .base import JobPanel

_PACKAGE_PARENT = Path(__file__).resolve().parents[3]
_PROGRESS_LINE = re.compile(r"([A-Z][a-z ]+): (\d+)/(\d+)")
_BUDGETS = {
    "Thorough, about 40 minutes": "",
    "Quick, about 5 minutes": "--hulls 4000 --warm-up-steps 4000 --mapping-steps 800 --steps 1000",
}
_HOW_TO_INSTALL = (
    "Training needs PyTorch, which the Addon Manager does not install. In a terminal, run:\n"
    "    python3 -m venv hullgan-training\n"
    "    hullgan-training/bin/python -m pip install numpy scipy matplotlib torch tqdm\n"
    "Then choose hullgan-training/bin/python here. On Windows it is Scripts\\python.exe."
)


class TrainPanel(JobPanel):
    def __init__(self) -> None:
        super().__init__()
        self._settings = settings()
        dialog = QtWidgets.QFileDialog
        self.folder = PathField(lambda: dialog.getExistingDirectory(self.form, "Folder of hulls"))
        # A virtual environment's Python is a link, and works only under its own name.
        unresolved = dialog.DontResolveSymlinks
        self.python = PathField(
            lambda: dialog.getOpenFileName(self.form, "Python", options=unresolved)[0],
            training_python(),
        )
        self.name, self.budget = QtWidgets.QLineEdit("My fleet"), choice(_BUDGETS.items())
        self.notes.say("Your hulls are varied smoothly, and a generator learns the variations.")
        self.rows.add_all({"Hull files": self.folder, "Name": self.name})
        self.rows.add_wide("Effort", self.budget)
        self.rows.add_wide("Python with torch", self.python)

    def work(self) -> None:
        name = self.name.text().strip()
        if not re.fullmatch(r"\w[\w \-]*", name):
            raise InputError("The model's name may hold letters, digits, spaces, - and _ only.")
        model = user_models_folder() / f"{name}.npz"
        if model.exists():
            raise InputError(
                f"A model named {name} exists, and hulls may depend on it. Choose another name."
            )
        if not self.folder.path():
            raise InputError("Choose the folder that holds your hull files.")
        code, last_line = self._run(["-c", "import numpy, scipy, matplotlib, torch, tqdm"])
        if code:
            self.warnings.say(_HOW_TO_INSTALL)
            raise HullGanError(last_line)
        self._settings.SetString("TrainingPython", self.python.path())

        fleet = read_fleet(Path(self.folder.path()))
        is_thorough = not self.budget.currentData()
        run = user_models_folder().parent / "runs" / f"{name} {fleet.digest} {int(is_thorough)}"
        fleet.save(run / "fleet.npz")
        paths = ["--fleet", run / "fleet.npz", "--run", run, "--output", model]
        options = [*map(str, paths), "--resume", *self.budget.currentData().split()]
        try:
            code, last_line = self._run(["-m", "freecad_hullgan.cli", "train", *options])
        except Cancelled:
            raise Cancelled("Stopped. Start again to go on from the last checkpoint.") from None
        if code:
            raise HullGanError(last_line)
        shutil.rmtree(run, ignore_errors=True)
        self.summary.say(
            f"{name} is now offered in Generate Hull, Optimise, Fit to Hull and Blend."
        )

    def _run(self, arguments: list[str]) -> tuple[int, str]:
        """Run the chosen Python, and return its exit code and its last line of output."""
        process = QtCore.QProcess()
        process.setProcessEnvironment(_environment())
        process.setProcessChannelMode(QtCore.QProcess.MergedChannels)
        process.start(self.python.path(), arguments)
        if not process.waitForStarted():
            return 1, f"{self.python.path()} could not be started."
        last_line = ""
        try:
            while process.state() != QtCore.QProcess.NotRunning or process.canReadLine():
                process.waitForFinished(30)
                while process.canReadLine():
                    last_line = (
                        bytes(process.readLine().data()).decode(errors="replace").strip()
                        or last_line
                    )
                    if match := _PROGRESS_LINE.match(last_line):
                        self.advance(Progress(match[1], int(match[2]), int(match[3])))
                self.breathe()
        finally:
            process.kill()
            process.waitForFinished()
        return process.exitCode() or int(
            process.exitStatus() != QtCore.QProcess.NormalExit
        ), last_line


def _environment() -> Any:
    """The training process's environment, without the Python paths that FreeCAD's bundles set."""
    environment = QtCore.QProcessEnvironment.systemEnvironment()
    environment.remove("PYTHONHOME")
    environment.insert("PYTHONPATH", str(_PACKAGE_PARENT))
    return environment
