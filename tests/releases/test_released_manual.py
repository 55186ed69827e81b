"""A program that follows the released manual still runs. None needs a changelog's step."""

import re
import shlex
from pathlib import Path

import pytest
from manual import run_page

from freecad_hullgan import cli
from freecad_hullgan.spaces.catalogue import space_named

_, *_SECTIONS = re.split(
    r"^## (\S+)$", Path(__file__).with_name("c8a390e.md").read_text(), flags=re.M
)
PAGES = dict(zip(_SECTIONS[::2], _SECTIONS[1::2], strict=True))
COMMANDS = re.findall(r"^hullgan (.*)", "".join(PAGES.values()).replace("\\\n", ""), re.M)


@pytest.mark.slow
@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if "```python" in text])
def test_its_scripts_run(page, document, tmp_path, monkeypatch):
    run_page(PAGES[page], document, tmp_path, monkeypatch)


@pytest.mark.parametrize("command", COMMANDS)
def test_its_commands_are_understood(command):
    arguments = cli._parser().parse_args(shlex.split(command))
    assert space_named(getattr(arguments, "space", "ship")).version == 2
