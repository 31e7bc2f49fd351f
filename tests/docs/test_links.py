"""Every relative link in README.md and docs/ leads to a file, and to a heading if it names one."""

import re

import pytest

from support.manual import FENCE, PAGES, sections


def resolves(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in sections(target))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    links = re.findall(r"\]\((?!\w+:)([^)\s]+)\)", FENCE.sub("", page.read_text("utf-8")))
    assert [link for link in links if not resolves(page, link)] == []
