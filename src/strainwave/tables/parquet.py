"""A Parquet file, of any length."""

from collections.abc import Iterator

import polars as pl

from strainwave.errors import InputError
from strainwave.tables.cells import CellReader
from strainwave.tables.header import Header, Row
from strainwave.tables.source import Source
from strainwave.tables.table import HEAD_ROWS, MAX_COLUMNS, Block, Table, Wanted, too_many_columns

_BLOCK_CELLS = 2**20


class ParquetTable(Table):
    row_word = "row"

    def __init__(self, source: Source, mark: str | None) -> None:
        self.place = source.place
        self._scan = pl.scan_parquet(source.as_file().resolve(), glob=False, hive_partitioning=False)
        try:
            self._schema = self._scan.collect_schema()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            raise self._damaged() from None
        if len(self._schema) > MAX_COLUMNS:
            raise too_many_columns(self.place)
        units = ["s" if dtype == pl.Duration else "" for dtype in self._schema.dtypes()]
        head = self._rows(0, min(HEAD_ROWS, _BLOCK_CELLS // max(len(units), 1)))
        super().__init__(source.place, Header(self._schema.names(), units, 0), head, mark)

    def rows(self) -> Iterator[Row]:
        start = 0
        while rows := self._rows(start, HEAD_ROWS):
            yield from (row for row in rows if any(row[1]))
            start += HEAD_ROWS

    def blocks(self, wanted: Wanted) -> Iterator[Block]:
        reader = CellReader(self, wanted)
        columns = [self._column(index, as_text=index not in wanted.numbers) for index in wanted.columns]
        start = 0
        while (frame := self._part(columns, start, _BLOCK_CELLS // len(columns))).height:
            lines = range(start + 1, start + 1 + frame.height)
            yield reader.block(dict(zip(wanted.columns, frame.get_columns(), strict=True)), lines)
            start += frame.height

    def _rows(self, start: int, count: int) -> list[Row]:
        frame = self._part([self._column(index, as_text=True) for index in range(len(self._schema))], start, count)
        return [(line, [cell or "" for cell in cells]) for line, cells in enumerate(frame.iter_rows(), start + 1)]

    def _column(self, index: int, *, as_text: bool) -> pl.Expr:
        column, dtype = pl.nth(index), self._schema.dtypes()[index]
        if dtype.is_nested() or dtype == pl.Binary:
            column = pl.when(column.is_null()).then(pl.lit(None, pl.String))
        elif dtype == pl.Duration:
            column, dtype = column.dt.total_nanoseconds() / 1e9, pl.Float64()
        elif dtype == pl.Time:
            column = column.dt.to_string("%H:%M:%S%.f")
        return column.cast(pl.Float64 if dtype.is_numeric() and not as_text else pl.String).alias(str(index))

    def _part(self, columns: list[pl.Expr], start: int, count: int) -> pl.DataFrame:
        try:
            return self._scan.slice(start, count).select(columns).collect()
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            raise self._damaged() from None

    def _damaged(self) -> InputError:
        return InputError(self.place, "the Parquet file is damaged or unfinished", "Export it again.")
