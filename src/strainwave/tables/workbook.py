"""A sheet of an xlsx workbook."""

import re
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import fastexcel
import polars as pl

from strainwave.errors import InputError, QuestionError, suggest
from strainwave.tables.cells import CellReader
from strainwave.tables.header import Row, Vocabulary, find_header
from strainwave.tables.numbers import is_value
from strainwave.tables.source import Source
from strainwave.tables.table import HEAD_ROWS, Block, Table, Wanted, quoted

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_CELLS = 30_000_000  # of the rectangle from A1, which the library holds whole however little of it is filled
_BLOCK_ROWS = 2**16
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>')
_SAVE_AS_CSV = "Save the sheet as CSV, which can have any length."


class WorkbookTable(Table):
    row_word = "row"

    def __init__(self, source: Source, vocabulary: Vocabulary, mark: str | None, sheet: str | int | None) -> None:
        self._frame, place = _chosen_sheet(source, sheet, vocabulary)
        head = list(islice(rows_of(self._frame), HEAD_ROWS))
        super().__init__(place, find_header(head, vocabulary), head, mark)
        self._start = self.head[0][0] - 1 if self.head else self._frame.height

    def rows(self) -> Iterator[Row]:
        return rows_of(self._frame, self._start)

    def blocks(self, wanted: Wanted) -> Iterator[Block]:
        reader = CellReader(self, wanted)
        for start in range(self._start, self._frame.height, _BLOCK_ROWS):
            part = self._frame.slice(start, _BLOCK_ROWS)
            cells = {column: part.to_series(column) for column in {0, *wanted.columns}}
            yield reader.block(cells, range(start + 1, start + 1 + part.height))


def rows_of(frame: pl.DataFrame, start: int = 0) -> Iterator[Row]:
    for line, cells in enumerate(frame.slice(start).iter_rows(), start + 1):
        if any(trimmed := [(cell or "").strip() for cell in cells]):
            yield line, trimmed


def first_sheet_rows(source: Source) -> list[Row]:
    book = _Workbook(source)
    return next((rows for name in book.names if (rows := list(rows_of(book.sheet(name))))), [])


class _Workbook:
    def __init__(self, source: Source) -> None:
        self._place, path = source.place, source.as_file()
        try:
            _refuse_oversize(path, self._place)
            self._reader = fastexcel.read_excel(path)
        except (fastexcel.FastExcelError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
            raise self._damaged() from None
        self.names = self._reader.sheet_names

    def sheet(self, name: str) -> pl.DataFrame:
        """Every cell as text, from row 1."""
        try:
            return self._reader.load_sheet(name, header_row=None, skip_rows=0, dtypes="string").to_polars()
        except fastexcel.FastExcelError:
            raise self._damaged() from None

    def _damaged(self) -> InputError:
        return InputError(self._place, "the workbook is damaged", "Open it and save it again, as .xlsx or CSV.")


def _chosen_sheet(source: Source, sheet: str | int | None, vocabulary: Vocabulary) -> tuple[pl.DataFrame, str]:
    book = _Workbook(source)
    names = book.names
    if sheet is not None:
        by_key = {str(n): name for n, name in enumerate(names, 1)} | {name.casefold(): name for name in names}
        if (name := by_key.get(str(sheet).casefold())) is None:
            cause = f"it has no sheet {quoted(str(sheet))}"
            raise QuestionError(source.place, cause, suggest(str(sheet), names), "sheet", names)
        names = [name]
    best: dict[str, pl.DataFrame] = {}
    best_rank = 0
    for name in names:
        frame = book.sheet(name)
        rank = _rank(list(islice(rows_of(frame), HEAD_ROWS)), vocabulary)
        if rank > best_rank:
            best, best_rank = {name: frame}, rank
        elif rank == best_rank > 0:
            best[name] = frame.clear()  # a tie ends in a question, so only its name is needed
    if not best:
        raise InputError(source.place, "the workbook is empty", "Check that this is the file you meant.")
    if len(best) > 1:
        cause = f"several sheets hold a table: {', '.join(map(quoted, best))}"
        raise QuestionError(
            source.place, cause, f"Add --sheet {quoted(next(iter(best)))}, or another.", "sheet", [*best]
        )
    name, frame = best.popitem()
    return frame, f"{source.place}, sheet {quoted(name)}" if len(book.names) > 1 else source.place


def _rank(head: list[Row], vocabulary: Vocabulary) -> int:
    """0 for an empty sheet, 1 for text, 2 for numbers, 3 for numbers under names that the caller knows."""
    if not any(sum(map(is_value, cells)) > 1 for _, cells in head):
        return int(bool(head))
    return 3 if len(set(map(vocabulary.role, find_header(head, vocabulary).names)) - {""}) > 1 else 2


def _refuse_oversize(path: Path, place: str) -> None:
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError(place, "this is a zip archive, but no xlsx workbook", "Unpack it, or save it as .xlsx.")
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            cause = f"unpacked, the workbook is larger than {MAX_UNPACKED_BYTES // 2**20} MiB, which is the limit"
            raise InputError(place, cause, _SAVE_AS_CSV)
        for name in archive.namelist():
            columns = rows = 0
            with archive.open(name) as part:
                tail = b""
                while name.endswith(".xml") and (content := part.read(2**22)):
                    if cells := _FILLED_CELL.findall(tail + content):
                        letters = {column for column, _ in cells}
                        columns, rows = max(columns, *map(_column_number, letters)), max(rows, int(cells[-1][1][:12]))
                    tail = content[-200:]
            if columns * rows > MAX_CELLS:
                cause = f"a sheet spans {rows:,} rows by {columns:,} columns, and the limit is {MAX_CELLS:,} cells"
                raise InputError(place, cause, f"Delete stray cells far from the table. {_SAVE_AS_CSV}")


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
