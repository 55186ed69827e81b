import os
import re
import shutil
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import pytest
from manual import run_page
from shapes import ROOT

import freecad_hullgan as hg
from freecad_hullgan.dependencies import LEAST_PYTHON

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]
WITH_CODE = [
    pytest.param(page, id=page.name, marks=[pytest.mark.slow] * (page.name == "optimising.md"))
    for page in PAGES
    if "```python" in page.read_text()
]


@pytest.mark.parametrize("page", WITH_CODE)
def test_the_code_in_the_docs_runs(page, document, tmp_path, monkeypatch):
    run_page(page.read_text(), document, tmp_path, monkeypatch)


def test_links_in_the_docs_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def test_what_the_docs_take_from_the_code_is_up_to_date(tmp_path):
    copies = [shutil.copy(page, tmp_path) for page in (ROOT / "docs").glob("*.md")]
    variables = {"HULLGAN_DOCS": str(tmp_path), "PYTHONPATH": f"{ROOT}:{ROOT / 'benchmarks'}"}
    command = [sys.executable, ROOT / "docs" / "generate.py"]
    subprocess.run(command, env=os.environ | variables, check=True, stdout=subprocess.DEVNULL)
    for copy in map(Path, copies):
        assert copy.read_text() == (ROOT / "docs" / copy.name).read_text(), "Run make docs."


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_table_of_figures_is_written_by_a_command(page):
    block = re.compile(r"^<!-- ([\w -]+) -->\n(.*?)<!-- end -->", re.DOTALL | re.MULTILINE)
    scripts = [*(ROOT / "benchmarks").glob("*.py"), ROOT / "docs" / "generate.py"]
    code = "".join(script.read_text() for script in scripts)
    for name, text in block.findall(page.read_text()):
        assert text.strip()
        assert f'"{name}"' in code
    assert not re.findall(r"\| [-+]?\d[\d.,% ]*\|", block.sub("", page.read_text()))


def test_the_manifests_agree():
    package = ElementTree.parse(ROOT / "package.xml").getroot()
    assert package.findtext("{*}version") == hg.__version__
    assert f'version = "{hg.__version__}"' in (ROOT / "pyproject.toml").read_text()
    assert (ROOT / package.findtext("{*}icon")).is_file()
    least = package.findtext("{*}pythonmin")
    assert f'requires-python = ">={least}"' in (ROOT / "pyproject.toml").read_text()
    assert least == ".".join(map(str, LEAST_PYTHON))


def test_make_install_links_the_checkout_into_freecad(tmp_path):
    environment = {"PATH": "/usr/bin:/bin", "HOME": str(tmp_path)}
    subprocess.run(["make", "install"], cwd=ROOT, env=environment, check=True, capture_output=True)
    (link,) = tmp_path.glob(".*/**/Mod/HullGAN")
    assert link.resolve() == ROOT


def test_measured_figures_stand_only_on_the_pages_that_are_for_them():
    benchmarks = "".join(script.read_text() for script in (ROOT / "benchmarks").glob("*.py"))
    for name in re.findall(r'publish\(\s*"(.+?)"', benchmarks):
        (page,) = (page for page in PAGES if f"<!-- {name} -->" in page.read_text())
        assert page.stem.startswith(("validation", "performance", "model-card", "networks"))


def test_a_link_to_a_section_names_a_heading():
    for page in PAGES:
        for target, section in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text()):
            text = (page.parent / target if target else page).read_text().lower()
            headings = [
                re.sub(r"[^\w -]", "", line) for line in re.findall(r"^#+ (.*)", text, re.M)
            ]
            assert section in [line.replace(" ", "-") for line in headings], f"{page}: {section}"
