"""The order of a categorical variable's levels."""

import re
from collections.abc import Iterable

import numpy as np

from cancer_survival.statistics.arrays import Ints

NUMBER = re.compile(r"((?:^-)?[0-9]+(?:\.[0-9]+)?)")


def natural_key(level: str) -> tuple[list[str | float], str]:
    """A sort key that reads numbers as numbers, so that 2 comes before 10 and T2 before T10."""
    pieces = NUMBER.split(level.casefold())  # text and numbers in turn, starting with text
    return [float(piece) if position % 2 else piece for position, piece in enumerate(pieces)], level


def encode_levels(values: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct values in natural order, and each value's position among them."""
    texts = list(values)
    levels = sorted(set(texts), key=natural_key)
    position = {level: index for index, level in enumerate(levels)}
    return levels, np.array([position[text] for text in texts], dtype=np.int64)
