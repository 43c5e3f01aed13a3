"""select, check and duty."""

from collections.abc import Callable, Mapping, Sequence
from typing import Annotated, Any

import typer

from strainwave.application import Applications, load_applications
from strainwave.catalog import load_catalog
from strainwave.cli import BAD_INPUT
from strainwave.cli.options import (
    CatalogOption,
    GearArgument,
    InputArgument,
    JsonFlag,
    Keys,
    filter_flags,
    log_flags,
    requirement_flags,
)
from strainwave.cli.output import complain, emit, exit_with
from strainwave.cli.report_option import Report, report_flag
from strainwave.report import text
from strainwave.report.files import ByJoint, Checked
from strainwave.sizing import check, select
from strainwave.sizing.selection import SORT_KEYS


@report_flag
@log_flags
@filter_flags
@requirement_flags
def select_command(
    source: InputArgument,
    *,
    every_gear: Annotated[bool, typer.Option("--all", help="Every gear, with its verdict.")] = False,
    sort: Annotated[str, typer.Option(help=f"One of: {', '.join(SORT_KEYS)}.")] = "mass",
    own_files: CatalogOption = None,
    as_json: JsonFlag = False,
    report: Report,
    requirements: Keys,
    filters: Keys,
    log: Keys,
) -> None:
    """Which gears pass: the best of each family, lightest first."""
    catalog = load_catalog(own_files or ())
    loaded = load_applications(source, {"duty": log, "requirements": requirements})
    selections = [
        select(joint, catalog=catalog, sort=sort, every_gear=every_gear, **filters) for joint in loaded.joints
    ]
    report(by_joint(loaded, selections))
    emit_by_joint(as_json, loaded, lambda i: selections[i].to_dict(), lambda i: text.selection_lines(selections[i]))
    exit_with(selection.verdict for selection in selections)


@report_flag
@log_flags
@requirement_flags
def check_command(
    source: InputArgument,
    code: GearArgument,
    *,
    own_files: CatalogOption = None,
    as_json: JsonFlag = False,
    report: Report,
    requirements: Keys,
    log: Keys,
) -> None:
    """Every check of one gear, with the working and the headroom."""
    gear = load_catalog(own_files or ()).gear(code)
    loaded = load_applications(source, {"duty": log, "requirements": requirements})
    results = [check(joint, gear, headroom=True) for joint in loaded.joints]
    report(by_joint(loaded, list(map(Checked, loaded.joints, results))))
    emit_by_joint(
        as_json,
        loaded,
        lambda i: {**loaded.joints[i].to_dict(), "result": results[i].to_dict()},
        lambda i: text.result_lines(loaded.joints[i], results[i]),
    )
    exit_with(result.verdict for result in results)


@report_flag
@log_flags
def duty_command(source: InputArgument, *, as_json: JsonFlag = False, report: Report, log: Keys) -> None:
    """The duty summary alone."""
    loaded = load_applications(source, {"duty": log})
    joints = loaded.joints
    report(by_joint(loaded, joints))
    emit_by_joint(
        as_json,
        loaded,
        lambda i: {**joints[i].to_dict(), "assumptions": joints[i].duty.assumptions},
        lambda i: text.duty_lines(joints[i], joints[i].duty.assumptions),
    )


def by_joint(loaded: Applications, answers: Sequence[object]) -> object:
    """What a report shows: the one joint's answer, or that of each."""
    if not loaded.several:
        return answers[0]
    return ByJoint({j.duty.name: answer for j, answer in zip(loaded.joints, answers, strict=True)}, loaded.refused)


def emit_by_joint(
    as_json: bool, loaded: Applications, body: Callable[[int], Mapping[str, Any]], lines: Callable[[int], Sequence[str]]
) -> None:
    """Print one joint's answer, or each joint's in turn. A joint that was refused ends in the status of bad input."""
    if not loaded.several:
        emit(as_json, lambda: body(0), lambda: lines(0))
        return
    names = [joint.duty.name for joint in loaded.joints]
    emit(
        as_json,
        lambda: {
            "joints": [{**body(index), "name": name} for index, name in enumerate(names)],
            "refused": [{"name": name, **error.to_dict()} for name, error in loaded.refused.items()],
        },
        lambda: [line for index, name in enumerate(names) for line in (f"== Joint {name} ==", *lines(index), "")],
    )
    for error in loaded.refused.values():
        complain(str(error))
    if loaded.refused:
        raise typer.Exit(BAD_INPUT)
