"""Plain text in 100 columns: paragraphs and tables. Importing rich would cost a tenth of a cold start."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from itertools import zip_longest

WIDTH = 100
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def printable(text: str) -> str:
    """Text without the control characters by which a user's file could steer the terminal."""
    return _CONTROL.sub(" ", text)


def paragraph(text: str, first: str = "", rest: str | None = None) -> list[str]:
    """Wrapped lines, the first indented by `first`. An ordering code is never broken at its hyphens."""
    indent = " " * len(first) if rest is None else rest
    return textwrap.wrap(text, WIDTH, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)


def bullets(title: str, items: Iterable[str]) -> list[str]:
    """A blank line, a title and its items; nothing if there are none."""
    lines = [line for item in items for line in paragraph(item, "  - ")]
    return ["", title, *lines] if lines else []


def table(rows: Iterable[Sequence[str]], align: str, indent: str = "  ") -> list[str]:
    """Columns, each aligned by its character in `align`: < or >. The last column wraps if it must."""
    cells = [list(row) for row in rows]
    widths = [max(map(len, column)) for column in zip_longest(*cells, fillvalue="")]
    lines = []
    for row in cells:
        padded = [f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=False)]
        line, lead = (indent + "  ".join(padded)).rstrip(), indent + "  ".join([*padded[:-1], ""])
        lines += paragraph(row[-1], lead) if len(line) > WIDTH and len(lead) < WIDTH - 15 else [line]
    return lines


def side_by_side(pairs: Sequence[Sequence[str]]) -> list[str]:
    """Label and value pairs in two columns, to halve their height."""
    half = (len(pairs) + 1) // 2
    rows = zip_longest(pairs[:half], pairs[half:], fillvalue=("", ""))
    return table(([*left, "", *right] for left, right in rows), "<<<<<")
