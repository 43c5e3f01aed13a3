"""--report FILE, for every command that gives a result."""

import inspect
import shlex
from collections.abc import Iterator, Sequence
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Protocol

import typer

from strainwave.cli.options import Command


class Report(Protocol):
    def __call__(self, answer: object, files: Sequence[Path] = ()) -> None:
        """`files` are those that were read beyond what the arguments name, as in a folder."""


_REPORT = typer.Option("--report", metavar="FILE", help="Also write a report: .html, .pdf, .xlsx or .csv.")
_PAPER = typer.Option("--paper", metavar="SIZE", help="The paper of a PDF report: a4, the default, or letter.")
_OUTPUT_FLAGS = ("--report", "--paper", "--json", "--csv", "--write-urdf")


def report_flag(command: Command) -> Command:
    """A decorator that puts --report in place of the parameter `report`.

    The command receives a function to call with its answer before it prints; without the flag, that does nothing.
    The report's name is vetted before the command starts, against every path among its arguments.
    """

    @wraps(command)
    def with_report(context: typer.Context, report: Path | None, paper: str | None, **given: Any) -> None:
        if report is None and paper is None:
            command(**given, report=lambda *_: None)
            return

        from strainwave.cli.report_file import ReportFile

        outputs = {parameter.name for parameter in context.command.params if parameter.opts[0] in _OUTPUT_FLAGS}
        read = [path for name, value in given.items() if name not in outputs for path in _paths(value)]
        written = [path for name, value in given.items() if name in outputs for path in _paths(value)]
        file = ReportFile.vetted(report, paper, shlex.join(_words(context)), read, written)
        command(**given, report=file.write)

    added = {
        "context": (typer.Context, inspect.Parameter.empty),
        "report": (Annotated[Path | None, _REPORT], None),
        "paper": (Annotated[str | None, _PAPER], None),
    }
    parameters = [p for name, p in inspect.signature(command).parameters.items() if name != "report"]
    for name, (annotation, default) in added.items():
        parameters.append(
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
        )
    with_report.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_report.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_report


def _listed(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _paths(value: object) -> list[Path]:
    return [item for item in _listed(value) if isinstance(item, Path)]


def _words(context: typer.Context) -> Iterator[str]:
    """The command line that gives the same answer, without the flags that only say where it goes."""
    yield from ("strainwave", context.info_name or "")
    for parameter in context.command.params:
        value, flag = context.params.get(parameter.name or ""), parameter.opts[0]
        if value is None or value is False or value == parameter.default or flag in _OUTPUT_FLAGS:
            continue
        for item in _listed(value):
            yield from [str(item)] if not flag.startswith("-") else [flag] if item is True else [flag, str(item)]
