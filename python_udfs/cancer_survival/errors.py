"""The one exception that is meant for users."""

from collections.abc import Iterable
from difflib import get_close_matches


class Refusal(Exception):
    """Bad input or configuration. The message names the cause and the fix, and never a patient."""


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known name, or all of them when none is near."""
    names = sorted(known)
    nearest = get_close_matches(name.lower(), names, n=1)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from: {', '.join(names)}."
