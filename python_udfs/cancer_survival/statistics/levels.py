"""The order of a categorical variable's levels."""

import math
import re
from collections.abc import Iterable

import numpy as np

from cancer_survival.statistics.arrays import Ints

NUMBER = re.compile(r"((?:^-)?[0-9]+(?:\.[0-9]+)?)")
BELOW = re.compile(r"(<=?|\u2264) *")


def natural_key(level: str) -> tuple[list[str | float], str]:
    """A sort key that reads numbers as numbers, so that 2 comes before 10, T2 before T10, and <45 just before 45."""
    pieces = NUMBER.split(level.casefold())  # text and numbers in turn, starting with text
    key: list[str | float] = [float(piece) if position % 2 else piece for position, piece in enumerate(pieces)]
    if len(pieces) > 1 and BELOW.fullmatch(pieces[0]):
        key[:2] = "", math.nextafter(float(pieces[1]), -math.inf)
    return key, level


def encode_levels(values: Iterable[str]) -> tuple[list[str], Ints]:
    """The distinct values in natural order, and each value's position among them."""
    texts = list(values)
    levels = sorted(set(texts), key=natural_key)
    position = {level: index for index, level in enumerate(levels)}
    return levels, np.array([position[text] for text in texts], dtype=np.int64)
