"""CSV and its relatives. DuckDB reads a clean file itself; Python's csv module reads the rest."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from unicodedata import normalize

import duckdb

from cancer_survival.errors import Refusal
from cancer_survival.inputs.contents import BLOCK, Content
from cancer_survival.inputs.input_file import TITLE_ROWS, InputFile, check_titles, find_header, read_csv

SEPARATORS = ",;\t| "
MAX_LINE = 100_000
WINDOWS = "cp1252"
UNEVEN = "Correct or remove the line; a cell that holds {!r} needs double quotes around it."
FIXED_WIDTH = "Columns of fixed width are read only if no cell is empty or holds a space. Export it as CSV."
MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


@dataclass
class Survey:
    """What one pass over a file's bytes shows."""

    is_utf8: bool = True
    has_quotes: bool = False
    has_stray_characters: bool = False
    may_have_spaces: bool = False
    lines: int = 0
    is_plain: bool = True
    """Whether every line has the header's separators and line end, and no quotes: DuckDB cannot fail on that."""


class DelimitedFile(InputFile):
    def __init__(self, content: Content, encoding: str | None, expected: frozenset[str]) -> None:
        self.path, self._content, start = content.path, content, content.start
        self._stated_encoding = _marked_encoding(start) or encoding
        if not self._stated_encoding and b"\0" in start[:1000].partition(b"\n")[0]:
            raise Refusal("it is not text. Export it as CSV, Parquet, xlsx, .dta, .sas7bdat or .sav.")
        likely = self._stated_encoding or (
            "utf-8" if _decodes(codecs.getincrementaldecoder("utf-8")(), start) else None
        )
        top = list(islice(self._lines(likely or WINDOWS, errors="replace"), TITLE_ROWS))
        headers = {mark: find_header((_cells(line, mark) for line in top), expected) for mark in SEPARATORS}
        self._separator = max(headers, key=lambda mark: (headers[mark][0][0], _evenness(top, mark)))
        _, self._title_lines, self.header = headers[self._separator]
        self.decimal_commas = self._separator == ";"
        if expected:
            check_titles((_cells(line, self._separator) for line in top[: self._title_lines]), self.header)
        if not self.header:
            raise Refusal("it is empty. Export it again, with a header row.")

    def relation(self, copy: Path) -> str:
        if self._may_be_clean():
            path = self._content.unpack(copy) if self._content.member else self.path
            is_gzip = self._content.is_gzip and not self._content.member
            relation = read_csv(path, self._separator, len(self.header), "gzip" if is_gzip else "none")
            if (self._survey.is_plain and not is_gzip) or self._is_clean(relation):
                return relation
        return super().relation(copy)

    def rows(self) -> Iterator[Sequence[str]]:
        if not self._stated_encoding and not self._survey.is_utf8 and self._is_mostly_utf8():
            raise Refusal(
                "it mixes UTF-8 with another encoding, which would garble its text. Export it again as UTF-8."
            )
        width = len(self.header)
        lines = islice(self._lines(self._encoding), self._title_lines + 1, None)
        reader = csv.reader(_without_padding(lines, self._separator), delimiter=self._separator, strict=True)
        line = first_line = self._title_lines + 2
        try:
            for row in reader:
                next_line = first_line + reader.line_num
                if next_line > line + 1 and any(
                    cell.count(self._separator) >= width - 1 for cell in row if "\n" in cell
                ):
                    raise csv.Error  # a stray quote has swallowed whole rows
                cells = [cell.strip() for cell in row]
                if any(cells[width:] if len(row) >= width else cells):
                    advice = FIXED_WIDTH if self._separator == " " else UNEVEN.format(self._separator)
                    raise Refusal(f"line {line:,} has {len(row)} cells, and the header has {width}. {advice}")
                if any(cells):
                    yield cells[:width]
                line = next_line
        except csv.Error:
            raise Refusal(
                f"a double quote near line {line:,} is not closed where its cell ends. Correct the line."
            ) from None

    def may_be_padded(self) -> bool:
        return self._survey.may_have_spaces

    def all_rows(self) -> Iterator[Sequence[str]]:
        return csv.reader(_without_padding(self._lines(self._encoding), self._separator), delimiter=self._separator)

    def warnings(self) -> list[str]:
        if self._stated_encoding or self._survey.is_utf8:
            return []
        return [
            f"{self.path.name} is not UTF-8, and was read as Western European Windows text. Add encoding: {WINDOWS} "
            "if its accented letters came out right, or else its own code page, such as cp1250."
        ]

    @property
    def _encoding(self) -> str:
        return self._stated_encoding or ("utf-8" if self._survey.is_utf8 else WINDOWS)

    def _may_be_clean(self) -> bool:
        if self._title_lines or self._separator == " " or not codecs.lookup(self._encoding).name.startswith("utf-8"):
            return False
        return self._survey.is_utf8 and not self._survey.has_stray_characters

    def _is_clean(self, relation: str) -> bool:
        """Whether DuckDB reads every line as one row. Its errors quote the line, so they must arise here."""
        with suppress(duckdb.Error), duckdb.connect() as connection:
            [(rows,)] = connection.execute(f"select count(*) from {relation}").fetchall()
            return bool(rows == self._survey.lines - 1 or not self._survey.has_quotes)
        return False

    def _is_mostly_utf8(self) -> bool:
        """Whether more of its accented letters are valid UTF-8 than not."""
        letters = "".join(re.sub(r"[\0-\x7f]+", "", line) for line in islice(self._lines("utf-8", "replace"), 100_000))
        return 0 < letters.count("\ufffd") < len(letters) / 2

    @cached_property
    def _survey(self) -> Survey:
        survey, decoder, last = Survey(), codecs.getincrementaldecoder("utf-8")(), b"\n"
        separator = self._separator.encode()
        stray = b"\0\x1a\t\xcc".replace(separator, b"")  # the last begins an accent that is apart from its letter
        text = bytes(set(range(256)) - set(b'"\r\n' + separator + stray))
        end = b"\r\n" if b"\r\n" in self._content.start else b"\n"
        line = separator * (len(self.header) - 1) + end
        with self._content.stream() as stream:
            while block := stream.read(BLOCK) + stream.readline(MAX_LINE):
                marks = block.translate(None, text)
                lines = marks.count(b"\n")
                survey.is_utf8 = survey.is_utf8 and _decodes(decoder, block)
                survey.has_quotes |= b'"' in marks
                survey.has_stray_characters |= any(character in marks for character in stray)
                survey.may_have_spaces |= b" " in block or not block.isascii()
                survey.lines += lines
                survey.is_plain = (
                    survey.is_plain
                    and last.endswith(b"\n")
                    and marks == line * lines + (b"" if block.endswith(b"\n") else line.removesuffix(end))
                    and (end == b"\n" or block.count(end) == lines)
                )
                last = block
        survey.is_utf8 = survey.is_utf8 and not decoder.getstate()[0]
        survey.lines += 1 - last[len(last.rstrip(b"\r\n")) :].count(b"\n")
        return survey

    def _lines(self, encoding: str, errors: str = "strict") -> Iterator[str]:
        with self._content.stream() as raw, io.TextIOWrapper(raw, encoding=encoding, errors=errors) as stream:
            try:
                for number, line in enumerate(iter(lambda: stream.readline(MAX_LINE + 1), ""), 1):
                    if len(line) > MAX_LINE:
                        raise Refusal(f"line {number:,} has over {MAX_LINE:,} characters. Export fewer columns.")
                    yield normalize("NFC", line.strip("\ufeff\x1a").replace("\0", ""))
            except UnicodeError:
                raise Refusal(f"it is not {encoding} text. Name its code page, as in encoding: cp1250.") from None


def _marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    if re.match(rb"([^\0]\0){4}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", start) else None


def _decodes(decoder: codecs.IncrementalDecoder, block: bytes) -> bool:
    try:
        decoder.decode(block)
    except UnicodeError:
        return False
    return True


def _evenness(lines: list[str], separator: str) -> tuple[bool, int]:
    """How well a separator cuts lines into a table: whether most come out equally wide, and the cells of those."""
    widths = Counter(len(_cells(line, separator)) for line in lines if line.strip())
    count, width = max(((count, width) for width, count in widths.items() if width > 1), default=(0, 0))
    # A space is the last resort, as it also splits titles and cells of several words.
    return separator != " " and 2 * count > widths.total(), count * width


def _cells(line: str, separator: str) -> list[str]:
    return next(csv.reader(_without_padding([line], separator), delimiter=separator), [])


def _without_padding(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Lines without spaces around quoted cells, which the csv module would take for text."""
    if separator == " ":
        return (" ".join(line.split()) for line in lines)
    mark = re.escape(separator)
    padded = re.compile(rf'(?:^|(?<={mark})) *("(?:[^"]|"")*+") *(?={mark}|$)')
    return (padded.sub(r"\1", line) if ' "' in line or '" ' in line else line for line in lines)
