"""Cells copied from a spreadsheet, as the text of a table's fields. The application's validation judges the values."""

import csv
import io
import re
import unicodedata
from typing import NamedTuple

from strainwave import units
from strainwave.errors import InputError, QuestionError
from strainwave.tables.numbers import decimal_mark, is_value, parse_number, split_unit

MAX_ROWS = 2000


class Column(NamedTuple):
    key: str
    words: str  # a pattern for the whole of a header, without its unit
    kind: units.Kind | None = None


_NAME = Column("name", "name|phase|step|segment|move|label|description|abschnitt|名称|区間|구간")
_TORQUE = Column("torque", "torque|moment|drehmoment|load|トルク|負荷トルク|토크|부하 ?토크", units.TORQUE)
_TIME = Column("time", "time|duration|zeit|dauer|dt|時間|시간", units.TIME)
_SPEED = Column("speed", "speed|velocity|rpm|n|drehzahl|回転速度|回転数|速度|회전 ?속도|속도", units.SPEED)
_TABLES = {
    "duty.phases": (
        _TORQUE,
        _TIME,
        _SPEED,
        Column("radial_force", "radial( force)?|radial load|fr|radialkraft", units.FORCE),
        Column("axial_force", "axial( force)?|axial load|fa|axialkraft", units.FORCE),
        _NAME,
    ),
    "duty.moves": (
        Column("angle", "angle|travel|winkel|角度|각도", units.ANGLE),
        _TIME,
        Column("dwell", "dwell( time)?|pause|rest", units.TIME),
        Column("profile", "profile"),
        Column("accel_time", "accel(eration)? time", units.TIME),
        Column("decel_time", "decel(eration)? time", units.TIME),
        Column("process_torque", "process torque", units.TORQUE),
        Column("dwell_torque", "dwell torque", units.TORQUE),
        _NAME,
    ),
    "load.bodies": (
        Column("shape", "shape"),
        Column("mass", "mass", units.MASS),
        *(Column(key, key, units.LENGTH) for key in ("offset", "diameter", "bore", "length", "width")),
        Column("count", "count"),
        _NAME,
    ),
    "motor.curve": (_SPEED, _TORQUE._replace(words=f"(peak )?({_TORQUE.words})")),
}
# Words that say nothing new. "Motor" is not among them: a motor's torque is not the output's.
_FILLER = re.compile(r"\b(output|mean|average|avg|load(?= torque))\b")
_SYMBOLS = {"T": "torque", "M": "torque", "t": "time"}
_BRACKETED = re.compile(r"(.*?)\s*[(\[](.*)[)\]]")


class Pasted(NamedTuple):
    columns: list[str]
    rows: list[list[str]]
    header: bool
    notes: list[str]


def read_pasted(text: str, table: str, columns: list[str]) -> Pasted:
    """Without a header, the cells fill `columns` from left to right."""
    rows, known = _cells(text), _TABLES[table]
    heads = [rows.pop(0) for _ in range(2) if rows and len(rows[0]) > 1 and not any(map(is_value, rows[0]))]
    if not rows:
        raise InputError("", "there are no rows with numbers", "Copy the cells, with or without their header.")
    width = max(map(len, (*heads, *rows)))
    heads, rows = ([row + [""] * (width - len(row)) for row in part] for part in (heads, rows))
    found = _named_columns(heads, known) if heads else _columns_in_order(rows, columns, known)
    numeric = [row[index] for index, (column, _) in found.items() if column.kind for row in rows]
    mark = decimal_mark(numeric)
    texts = [[_text(row[index], column, unit, mark) for index, (column, unit) in found.items()] for row in rows]
    left_out = [f'"{name[:40]}"' for index, name in enumerate(heads[0]) if name and index not in found] if heads else []
    notes = [f"Left out: {', '.join(left_out)}."] if left_out else []
    return Pasted([column.key for column, _ in found.values()], texts, bool(heads), notes)


def _cells(text: str) -> list[list[str]]:
    # Spreadsheets copy with tabs. A comma separates only under a header, where it cannot be a decimal comma.
    first_line = text.lstrip().partition("\n")[0]
    comma = "," if "," in first_line and not re.search(r"\d,|,\s*\d", first_line) else "\t"
    delimiter = "\t" if "\t" in text else ";" if ";" in text else comma
    try:
        lines = list(csv.reader(io.StringIO(text.replace("\0", ""), newline=None), delimiter=delimiter))
    except csv.Error:
        raise InputError("", "this is not a table", "Copy cells from a spreadsheet.") from None
    rows = [cells for line in lines if any(cells := [cell.strip() for cell in line])]
    if len(rows) > MAX_ROWS or any(len(row) > 100 for row in rows):
        cause = f"this is more than {MAX_ROWS:,} rows or 100 columns"
        raise InputError("", cause, "Save it as a file, and drop that on the page.")
    return rows


def _columns_in_order(
    rows: list[list[str]], keys: list[str], known: tuple[Column, ...]
) -> dict[int, tuple[Column, str]]:
    by_key = {column.key: column for column in known}
    wanted = [by_key[key] for key in keys if key in by_key]
    if wanted and wanted[0].kind and len(rows[0]) > 1 and not any(is_value(row[0]) for row in rows):
        wanted = [_NAME, *wanted] if _NAME in known and any(row[0] for row in rows) else wanted
    if len(rows[0]) > len(wanted):
        cause = f"there are {len(rows[0])} columns, and room for {len(wanted)}"
        raise InputError("", cause, "Copy the header row too, so that each column finds its place.")
    return {index: (column, "") for index, column in enumerate(wanted[: len(rows[0])])}


def _named_columns(heads: list[list[str]], known: tuple[Column, ...]) -> dict[int, tuple[Column, str]]:
    found: dict[int, tuple[Column, str]] = {}
    for index, (title, *below) in enumerate(zip(*heads, strict=True)):
        if match := _column_of(unicodedata.normalize("NFKC", title[:100]), known):
            column, unit = match
            if any(column is other for other, _ in found.values()):
                raise InputError("", f"two columns could be the {column.key}", "Copy only one of them.")
            found[index] = column, unit or "".join(below).strip("[]() ")
    if not any(column.kind for column, _ in found.values()):
        cure = (
            f"Name the columns {', '.join(column.key for column in known[:3])}, or copy the cells without the header."
        )
        raise InputError("", "the header names no known column", cure)
    return found


def _column_of(title: str, known: tuple[Column, ...]) -> tuple[Column, str] | None:
    """The column that a header such as "Torque [Nm]", "time_ms" or "n / min⁻¹" names, and its unit."""
    if bracketed := _BRACKETED.fullmatch(title):
        readings = [(bracketed[1], bracketed[2].strip())]
    else:
        cuts = re.finditer(r"\s+in\s+|\s*[/,]\s*|[_\s]+", title)
        readings = [(title, ""), *((title[: cut.start()], title[cut.end() :]) for cut in cuts)]
    for name, unit in readings:
        words = " ".join(_FILLER.sub("", _SYMBOLS.get(name, name).lower().replace("_", " ")).split())
        for column in known:
            usual = not unit or bracketed or (column.kind and units.usual_factor(unit.replace("_", "/"), column.kind))
            if usual and re.fullmatch(column.words, words):
                return column, unit.replace("_", "/")
    return None


def _text(cell: str, column: Column, unit: str, mark: str | None) -> str:
    """A number with a decimal point and its unit. What is in doubt stays as it is, and gets an error in its field."""
    if column.kind is None:
        return cell
    digits, own_unit = split_unit(cell)
    try:
        number = parse_number(digits, mark or ("." if "," not in digits else None))
    except QuestionError:
        return f"{digits} {own_unit or unit}".strip()
    return cell if number is None else f"{number:.15g} {own_unit or unit}".strip()
