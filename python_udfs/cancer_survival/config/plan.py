"""Turns the analyses into the rows that the models read."""

from typing import Any

from cancer_survival.config.settings import Settings


def plan(settings: Settings) -> dict[str, Any]:
    return {"cohorts": []}
