"""How a refresh can end. The values are the exit codes; 2 is a mistake on the command line."""

from enum import IntEnum

from cancer_survival.errors import Refusal


class Outcome(IntEnum):
    PUBLISHED = 0
    BUILD_FAILED = 1
    TESTS_FAILED = 3
    HELD_BY_GUARD = 4
    PUBLISHING_FAILED = 5
    BUSY = 6
    PARTLY_PUBLISHED = 7
    INTERRUPTED = 130


class Stopped(Refusal):
    """A refresh ends in any way but success."""

    def __init__(self, outcome: Outcome, message: str) -> None:
        super().__init__(message)
        self.outcome = outcome
