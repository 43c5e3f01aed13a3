"""Answering for an INPUT that may hold several joints."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import typer

from strainwave.application import Application, Applications
from strainwave.cli import BAD_INPUT
from strainwave.cli.output import complain, emit
from strainwave.cli.report_option import Report
from strainwave.report.answers import ByJoint, answer_joints, as_dict

Answer = TypeVar("Answer")


def emit_for_joints(
    loaded: Applications,
    answer_for: Callable[[Application], Answer],
    lines: Callable[[Answer], Sequence[str]],
    as_json: bool,
    report: Report,
) -> list[Answer]:
    """Report and print each joint's answer. A joint that was refused ends in the status of bad input."""
    answer = answer_joints(loaded, answer_for)
    report(answer)
    if not isinstance(answer, ByJoint):
        emit(as_json, lambda: as_dict(answer), lambda: lines(answer))
        return [answer]
    titled = answer.answers.items()
    emit(as_json, answer.to_dict, lambda: [x for name, own in titled for x in (f"== Joint {name} ==", *lines(own), "")])
    for error in answer.refused.values():
        complain(str(error))
    if answer.refused:
        raise typer.Exit(BAD_INPUT)
    return list(answer.answers.values())
