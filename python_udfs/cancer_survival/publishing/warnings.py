"""Publishes the warnings, whose words may hold small counts and the registry's folders."""

import re

from cancer_survival.publishing.copy import Copy
from cancer_survival.publishing.rules import REWORDED

# A count or a percentage, but no part of a date, a code or a name.
NUMBER = re.compile(r"(?<![\w./-])\d{1,3}(?:,\d{3})*(?:\.\d+)?(?![\w/-]|[.,]\d)")
FOLDER = re.compile(r"(?<![\w.])(?:[A-Za-z]:|~)?(?:[\\/]+[^\\/:\"\n]+)+[\\/](?=\S)")


def reword(message: str, minimum_count: int) -> str:
    """If one number is small, all go: it would follow from the others."""
    message = FOLDER.sub("", message)
    if any(number.isdigit() and 0 < int(number) < minimum_count for number in NUMBER.findall(message)):
        return NUMBER.sub("[hidden]", message)
    return message


def add_warnings(copy: Copy, further: list[str]) -> None:
    warehouse = copy.warehouse
    source = warehouse.models[REWORDED]
    messages = [reword(row["message"], warehouse.publishing.minimum_count) for row in warehouse.rows(f"from {source}")]
    copy.add(REWORDED, "select unnest(?::varchar[]) as message", messages + further, sources=[source])
