"""Running the scripts on a page of the manual."""

import re
from dataclasses import replace

from freecad_hullgan.analysis.flow import runs
from freecad_hullgan.analysis.flow.dawson import Dawson
from freecad_hullgan.search.optimisation import steering


def script_of(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))


def run_page(page, document, folder, monkeypatch):
    monkeypatch.chdir(folder)
    # Only that it runs is checked, so searches take their fewest steps, on the fewest panels.
    for name in ("COARSE", "TWO_DRAFTS", "FINE"):
        monkeypatch.setattr(steering, name, replace(getattr(steering, name), hulls=0))
    monkeypatch.setattr(runs, "Dawson", lambda hull, _: Dawson(hull, 0.25))
    monkeypatch.setattr(runs, "_remembered", type(runs._remembered)())
    exec(script_of(page), {})
    assert document.Objects
    assert all(obj.isValid() for obj in document.Objects)
