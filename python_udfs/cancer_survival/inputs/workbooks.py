"""Spreadsheets. Calamine is the fastest reader but sees no cell formats, so it gets the files where none matters."""

import io
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from functools import lru_cache
from itertools import islice
from typing import Any
from warnings import filterwarnings

from cancer_survival.errors import Refusal, did_you_mean
from cancer_survival.inputs import contents
from cancer_survival.inputs.contents import Content, blocks, open_zip
from cancer_survival.inputs.input_file import TITLE_ROWS, InputFile, as_text, check_titles, find_header

Sheets = Iterator[tuple[str, Iterator[Sequence[str]]]]

MAX_FOR_CALAMINE = 500 * 10**6  # it holds a whole sheet in memory
# What calamine would lose (leading zeros, errors such as #VALUE!, dates before 1900, which are negative, and digits
# past the 15th), and cells so far out that it would fill the memory to reach them.
BEYOND_CALAMINE = [
    re.compile(mark)
    for mark in (rb"formatCode=.00+[\"']", rb"t=.e[\"']", rb"v>(-|\d{16})", rb" r=.([A-Z]{3}|[A-Z]+\d{7})")
]
PROTECTED = "it is a password-protected workbook, or another kind of Office document. Save it as plain .xlsx or CSV."


class Workbook(InputFile):
    def __init__(self, content: Content, kind: str, sheet: str | None, expected: frozenset[str]) -> None:
        self.path, self._content, self._kind = content.path, content, kind
        headers = {title: find_header(rows, expected) for title, rows in read_sheets(content, kind, None, TITLE_ROWS)}
        if sheet and sheet not in headers:
            raise Refusal(f'it has no sheet "{sheet}". {did_you_mean(sheet, headers)}')
        best = max(fit[0] for fit, _, _ in headers.values())
        likely = [sheet] if sheet else [title for title, (fit, _, cells) in headers.items() if cells and fit[0] == best]
        if not likely or not headers[likely[0]][2]:
            raise Refusal("it is empty. Export it again, with a header row.")
        if len(likely) > 1:
            raise Refusal(f"the table could be on the sheets {', '.join(likely)}. Choose one with `sheet`.")
        self._sheet = likely[0]
        _, self._title_rows, self.header = headers[self._sheet]
        while not self.header[-1]:
            self.header.pop()

    def rows(self) -> Iterator[Sequence[str]]:
        width = len(self.header)
        for _, rows in read_sheets(self._content, self._kind, self._sheet):
            check_titles(islice(rows, self._title_rows), self.header)
            for row in islice(rows, 1, None):
                yield [*row[:width], *[""] * (width - len(row))]

    def warnings(self) -> list[str]:
        message = (
            f"{self.path.name} was read without its cell formats: a number shown as 007 is 7, and an error such as "
            "#VALUE! is blank. Save it as .xlsx to keep them."
        )
        return [message] if self._kind in ("xlsb", "ods") else []


def read_sheets(content: Content, kind: str, only: str | None = None, height: int | None = None) -> Sheets:
    """Each sheet's name and rows, or `only` one's. Rows below `height` may be left out."""
    if kind == "xls":
        return _by_xlrd(content, only)
    if _suits_calamine(content) or kind != "xlsx":
        try:
            return _by_calamine(content, only, height)
        except Refusal:
            raise
        except Exception:
            if kind != "xlsx":
                raise
    return _by_openpyxl(content, only)


@lru_cache(maxsize=100)
def _suits_calamine(content: Content) -> bool:
    """Also holds a workbook to the limit, by its real size: calamine would read on past the size that it states."""
    size, suits = 0, True
    with open_zip(content.whole()) as archive:
        for member in archive.infolist():
            member.file_size, tail = sys.maxsize, b""
            with archive.open(member) as stream:
                for block in blocks(stream, contents.MAX_UNPACKED, contents.MAX_UNPACKED - size):
                    size, text, tail = size + len(block), tail + block, block[-100:]
                    suits = suits and not any(mark.search(text) for mark in BEYOND_CALAMINE)
    return suits and size <= MAX_FOR_CALAMINE


def _by_calamine(content: Content, only: str | None, height: int | None) -> Sheets:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    try:
        with content.whole() as stream, CalamineWorkbook.from_filelike(stream) as book:
            sheets = {
                sheet.name: book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False, nrows=height)
                for sheet in book.sheets_metadata
                if sheet.typ == SheetTypeEnum.WorkSheet and only in (None, sheet.name)
            }
    except PasswordError:
        raise Refusal(PROTECTED) from None
    return ((name, ([as_text(value).strip() for value in row] for row in rows)) for name, rows in sheets.items())


def _by_openpyxl(content: Content, only: str | None) -> Sheets:
    from openpyxl import load_workbook

    # Its warnings about styles and odd cells quote values. `catch_warnings` would let another thread restore them.
    filterwarnings("ignore", module="openpyxl")
    with (
        content.whole() as stream,
        closing(load_workbook(stream, read_only=True, data_only=True)) as book,
    ):
        for sheet in book.worksheets:
            if only in (None, sheet.title):
                sheet.reset_dimensions()  # some programs state too few rows, and the rest would go unread
                yield sheet.title, (_shown((c.value, c.number_format) for c in row) for row in sheet.iter_rows())


def _by_xlrd(content: Content, only: str | None) -> Sheets:
    import xlrd
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    with content.whole() as stream:
        data = stream.read()
    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        raise Refusal(PROTECTED) if re.search("encrypted|find workbook", str(error)) else error from None
    formats = [getattr(book.format_map.get(style.format_key), "format_str", "") for style in book.xf_list]

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE and -600_000 < cell.value < 2_900_000:  # the years that Python has
            return from_excel(cell.value, MAC_EPOCH if book.datemode else WINDOWS_EPOCH)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        if only in (None, sheet.name):
            yield sheet.name, (_shown((value(c), formats[c.xf_index]) for c in row) for row in sheet.get_rows())


def _shown(cells: Iterable[tuple[object, str | None]]) -> list[str]:
    """Values with their formats as Excel shows them, where that matters: the number 7 in the format 000 is 007."""
    row = []
    for value, style in cells:
        text = as_text(value).strip()
        is_padded = text.isdigit() and not isinstance(value, str) and set(style or "") == {"0"}
        row.append(text.zfill(len(style or "")) if is_padded else text)
    return row
