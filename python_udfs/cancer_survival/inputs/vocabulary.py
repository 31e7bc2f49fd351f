"""The column names, codes and layouts that the package knows, from the YAML files beside this one."""

from functools import cache
from importlib.resources import files
from typing import Any

import yaml


def _load(name: str) -> dict[str, Any]:
    # BaseLoader leaves every code as the text that it is.
    text = (files("cancer_survival.inputs") / name).read_text(encoding="utf-8")
    return dict(yaml.load(text, Loader=yaml.BaseLoader))


@cache
def vocabulary() -> dict[str, Any]:
    return _load("vocabulary.yml")


@cache
def layouts() -> dict[str, Any]:
    return _load("layouts.yml")
