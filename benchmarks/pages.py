"""Benchmarks write their figures into the docs, between a pair of comments that name them."""

import os
import re
import sys
from pathlib import Path

DOCS = Path(os.environ.get("HULLGAN_DOCS", Path(__file__).resolve().parents[1] / "docs"))


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, cells)) + " |" for cells in lines)


def publish(name, text):
    """Into the one page that has a block of this name."""
    opening = f"<!-- {name} -->"
    (page,) = (page for page in DOCS.glob("*.md") if opening in page.read_text())
    block = f"{opening}\n{text}\n<!-- end -->"
    old = re.compile(f"{opening}.*?<!-- end -->", re.DOTALL)
    page.write_text(old.sub(lambda _: block, page.read_text()))
    print(f"\n{text}", flush=True)


def run(*parts):
    """Those functions that the command line names, or else all."""
    by_name = {part.__name__: part for part in parts}
    if unknown := set(sys.argv[1:]) - by_name.keys():
        sys.exit(f"No part is named {unknown.pop()}. Choose from {', '.join(by_name)}.")
    for name in sys.argv[1:] or by_name:
        by_name[name]()
