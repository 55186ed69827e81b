"""Running the scripts on a page of the manual."""

import re
from dataclasses import replace

from freecad_hullgan.search.optimisation import steering


def script_of(page):
    return "\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL))


def run_page(page, document, folder, monkeypatch):
    monkeypatch.chdir(folder)
    for name in ("COARSE", "TWO_DRAFTS", "FINE"):  # the fewest steps, on the fewest panels
        cheap = replace(getattr(steering, name), hulls=0, refinement=0.25)
        monkeypatch.setattr(steering, name, cheap)
    exec(script_of(page), {})
    assert document.Objects
    assert all(obj.isValid() for obj in document.Objects)
