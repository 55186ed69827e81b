"""Run inside FreeCAD: the scenarios that are named in SCENARIOS, and are not yet on record."""

import faulthandler
import json
import os
import sys
import traceback
from pathlib import Path

import FreeCADGui
import scenarios
import scenarios_across_commands
from gui_driver import close_everything, report_text

from freecad_hullgan.gui.panels.base import Panel

FOLDER = Path.cwd()
SECONDS_EACH = 600  # for a scenario that hangs; the slowest takes under a minute


def outcome_of(scenario):
    reported = len(report_text())
    try:
        FreeCADGui.activateWorkbench("HullGanWorkbench")
        scenario()
        close_everything()
    except Exception:
        said = Panel.current.error.text() if Panel.current else ""
        close_everything()
        return f"{traceback.format_exc()}{said}\n{report_text()[reported:]}"
    said = report_text()[reported:]
    return said if "Traceback" in said else "passed"


defined = vars(scenarios) | vars(scenarios_across_commands)
record = FOLDER / "outcomes.json"
outcomes = json.loads(record.read_text())
for title in os.environ["SCENARIOS"].split():
    if title not in outcomes:
        record.write_text(json.dumps(outcomes | {title: None}))  # in case FreeCAD stops in it
        faulthandler.dump_traceback_later(SECONDS_EACH, file=sys.__stderr__, exit=True)
        outcomes[title] = outcome_of(defined[f"scenario_{title}"])
        record.write_text(json.dumps(outcomes))
