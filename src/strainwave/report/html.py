"""A document as one HTML file that loads nothing, and as the PDF of that file."""

import contextlib
import io
from functools import cache
from typing import Any, NoReturn

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from strainwave.errors import InputError, require_extra
from strainwave.report.document import STATUS_WORDS, Document, Plots, plain


def to_html(document: Document, paper: str | None = None) -> str:
    """Without `paper`, the page takes the size that the printer has."""
    return plain(_environment().get_template("report.html").render(document=document, paper=paper))


def to_pdf(document: Document, paper: str) -> bytes:
    content: bytes = load_weasyprint().HTML(string=to_html(document, paper), url_fetcher=_fetch_nothing).write_pdf()
    return content


def load_weasyprint() -> Any:
    require_extra("pdf", "weasyprint", "A PDF report")
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # without Pango it prints a page of advice
            import weasyprint
    except (ImportError, OSError):
        cure = "Install Pango with your system's package manager, or write the report as .html and print that."
        raise InputError("", "a PDF report needs the Pango library, which WeasyPrint cannot load", cure) from None
    return weasyprint


def _fetch_nothing(url: str) -> NoReturn:
    raise ValueError(f"a report loads nothing, not even {url}")


def _drawn(block: Plots) -> list[tuple[str, Markup]]:
    return [(plot.caption, Markup(svg)) for plot in block.plots if (svg := plot.draw())]


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("strainwave.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"status_words": STATUS_WORDS}
    environment.filters |= {"drawn": _drawn, "kind": lambda block: type(block).__name__}
    return environment
