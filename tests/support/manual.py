"""Reads the Markdown of README.md and docs/."""

import re

from support.results_page import PROJECT

DOCS = PROJECT / "docs"
PAGES = [PROJECT / "README.md", *sorted(DOCS.glob("*.md"))]
FENCE = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.S | re.M)


def code_blocks(text, language):
    return [code for name, code in FENCE.findall(text) if name == language]


def sections(page):
    """The text under each heading, by the anchor that GitHub gives the heading."""
    found, lines, is_code = {}, [], False
    for line in page.read_text("utf-8").splitlines():
        is_code ^= line.lstrip().startswith("```")
        if not is_code and (heading := re.fullmatch(r"#+ (.*)", line)):
            anchor = re.sub(r"[^\w\- ]", "", heading[1].lower()).replace(" ", "-")
            lines = found.setdefault(anchor, [])
        else:
            lines.append(line)
    return {anchor: "\n".join(lines) for anchor, lines in found.items()}


def first_table(text):
    """Its rows, by each name in code type in their first cell."""
    header, _, *lines = re.search(r"(^\|.*\n?)+", text, re.M)[0].splitlines()
    rows = [dict(zip(_cells(header), _cells(line), strict=True)) for line in lines]
    return {name: row for row in rows for name in re.findall(r"`(\w+)`", next(iter(row.values())))}


def _cells(line):
    return [cell.strip() for cell in line.split("|")[1:-1]]
