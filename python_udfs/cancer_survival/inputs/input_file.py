"""What every kind of file offers, and the temporary copy for those that DuckDB cannot read as they are."""

import csv
import glob
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import chain, islice
from pathlib import Path
from unicodedata import normalize

from cancer_survival.errors import Refusal
from cancer_survival.inputs.columns import loose
from cancer_survival.inputs.contents import private
from cancer_survival.quoting import literal

MAX_ROW = 500_000  # DuckDB would quote a line of over 2 MB in its error
TITLE_ROWS = 50  # the header is among the first so many rows


class InputFile(ABC):
    """A table in a file. Opening it reads no more than it must to find the header."""

    path: Path
    header: list[str]
    numbers: frozenset[int] = frozenset()
    """The places of columns that SQL writes as 7.0 for 7."""
    decimal_commas = False

    @abstractmethod
    def rows(self) -> Iterator[Sequence[str]]:
        """The rows below the header as text, each as long as the header. Cells may be padded or empty."""

    def relation(self, copy: Path) -> str:
        """SQL for the rows below the header. `copy` is where to put a clean copy, if one is needed."""
        with private(copy).open("w", encoding="utf-8", newline="") as stream:
            write = csv.writer(stream, quoting=csv.QUOTE_ALL).writerow
            if max(map(write, chain([[""] * len(self.header)], self.rows()))) > MAX_ROW:
                raise Refusal(f"a row has over {MAX_ROW:,} characters. Export it without its long texts.")
        return read_csv(copy, ",", len(self.header))

    def may_be_padded(self) -> bool:
        """Whether the cells of `relation` may begin or end in a space of any kind."""
        return True

    def all_rows(self) -> Iterator[Sequence[str]]:
        """Every row as it stands, with the titles and the header."""
        return chain([self.header], self.rows())

    def value_labels(self, place: int) -> dict[str, str]:
        """What the file itself says that a column's codes mean."""
        return {}

    def warnings(self) -> list[str]:
        return []


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before a refusal. A library's own message may quote a patient's row, so it is dropped."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(f"{path.name}: {refusal}") from None
    except OSError as error:
        raise Refusal(f"{path.name}: it cannot be read ({error.strerror or 'damaged'}). Check the file.") from None
    except Exception as error:
        raise Refusal(
            f"{path.name}: it is damaged, cut short or of a kind that cannot be read ({type(error).__name__}). "
            "Export it again as CSV, Parquet, xlsx, .dta, .sas7bdat or .sav."
        ) from None


def find_header(rows: Iterable[Sequence[str]], expected: frozenset[str]) -> tuple[tuple[int, int], int, list[str]]:
    """The likeliest header among the first rows: how well it fits, its place, and its cells."""
    wanted = {loose(name) for name in expected}
    best: tuple[tuple[int, int], int, list[str]] = ((0, 0), 0, [])
    for place, row in enumerate(islice(rows, TITLE_ROWS)):
        cells = [cell.strip() for cell in row]
        fit = (len(wanted.intersection(map(loose, cells))), sum(map(bool, cells)))
        # Only more known names outrank a row that has some, or a row of data could outrank its header.
        if fit[0] > best[0][0] or (not best[0][0] and fit > best[0]):
            best = (fit, place, cells)
    return best


def check_titles(rows: Iterable[Sequence[str]], header: list[str]) -> None:
    """Refuse to skip a row above the header that looks like a record, as when a spreadsheet was sorted whole."""
    for number, row in enumerate(rows, 1):
        cells = [cell.strip() for cell in row if cell.strip()]
        if len(cells) > len(header) / 2 and any(re.fullmatch(r"\d{6,}|\d+[-/.]\w+[-/.]\d+", cell) for cell in cells):
            raise Refusal(f"row {number} looks like a record, but is above the header. Move the header to the top.")


def as_text(value: object) -> str:
    """A typed cell as it would be written in a clean CSV file."""
    if value is None or value != value:
        return ""
    if isinstance(value, str):
        return normalize("NFC", value)
    if isinstance(value, datetime):
        return value.date().isoformat()
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def sql_path(path: Path) -> str:
    """A file's name for DuckDB, which would take brackets in it for a pattern."""
    return literal(glob.escape(str(path)))


def read_csv(path: Path, separator: str, width: int, compression: str = "none") -> str:
    """DuckDB's reader for a file with one header line, told everything so that it guesses nothing."""
    columns = ", ".join(f"c{place}: 'varchar'" for place in range(width))
    return (
        f"read_csv({sql_path(path)}, columns = {{{columns}}}, delim = '{separator}', compression = '{compression}', "
        "header = true, quote = '\"', escape = '\"', auto_detect = false, strict_mode = true, "
        "hive_partitioning = false)"
    )
