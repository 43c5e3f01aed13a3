"""Reports as their readers see them."""

import csv
import io
import re
from html.parser import HTMLParser

GEAR = "CSF-40-120-2A-GR"


class Page(HTMLParser):
    """`text` is all that can be read, `tags` each element with its attributes, `code` the preformatted blocks."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.code, self._words, self._within = [], [], [], ""
        self.feed(content if isinstance(content, str) else content.decode())
        self.text = re.sub(r"\s+", " ", " ".join(self._words)).strip()

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        self._within = tag

    def handle_endtag(self, tag):
        self._within = ""

    def handle_data(self, data):
        if self._within == "pre":
            self.code.append(data)
        if self._within not in ("style", "title"):
            self._words.append(data)

    @property
    def plots(self):
        return [attributes["aria-label"] for tag, attributes in self.tags if tag == "svg"]


def csv_rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def workbook(content):
    import openpyxl

    return openpyxl.load_workbook(io.BytesIO(content))


def row_named(sheet, name):
    """The row that starts with `name`, by the titles of the header above it."""
    header = None
    for row in sheet.iter_rows():
        if row[0].border.bottom and row[0].border.bottom.style:
            header = [cell.value for cell in row]
        elif row[0].value == name:
            return (
                [cell.value for cell in row]
                if header is None
                else dict(zip(header, [c.value for c in row], strict=True))
            )
    raise LookupError(name)
