"""ROS JointState messages as readings. Joints are matched by name in every message."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from strainwave.errors import InputError, QuestionError
from strainwave.logs.axes import Axis, chosen_joint, named_columns
from strainwave.logs.columns import Column
from strainwave.logs.dialects import joint_state_column, ur_joints
from strainwave.logs.options import NO_COLUMN, LogOptions
from strainwave.logs.samples import Readings, Recording
from strainwave.logs.scales import Scales, UnitReader
from strainwave.logs.timebase import Timebase
from strainwave.tables.delimited import DelimitedTable
from strainwave.tables.numbers import is_missing
from strainwave.tables.table import quoted

BATCH_MESSAGES = 4096
FIELDS = ("position", "velocity", "effort")
_REAL_CLOCK_S = 1e8  # beside such stamps, 0 is one that was never set


class Message(NamedTuple):
    """Each field has a value for every name, or is empty."""

    stamp_s: float
    names: tuple[str, ...]
    position: Sequence[float]
    velocity: Sequence[float]
    effort: Sequence[float]


def joint_state_recording(messages: Iterable[Message], options: LogOptions, place: str) -> Recording:
    for key, field in (("speed", "velocity"), ("position", "position"), ("torque", "effort"), ("time", "stamp")):
        given = getattr(options, key)
        if given is not None and given != field and (given != NO_COLUMN or key in ("torque", "time")):
            cause = f"--{key} names a column, and this holds JointState messages"
            raise InputError(place, cause, "Leave it out, and pick a joint with --joint.", key)
    if options.speed == options.position == NO_COLUMN:
        raise InputError(place, "without speed and position there is no motion", "Keep one of them.", "speed")
    seen: dict[str, None] = {}

    def describe(joint: str) -> tuple[Axis, Scales]:
        maybe_current = joint in ur_joints(list(seen))
        position, speed, torque = (
            joint_state_column(0, name, joint, name, maybe_current=maybe_current) for name in FIELDS
        )
        axis = Axis(
            joint,
            torque,
            None if options.speed == NO_COLUMN else speed,
            None if options.position == NO_COLUMN else position,
        )
        scales = UnitReader(options, place).scales(axis, joint_side=True)
        return axis, replace(
            scales, assumptions=(*scales.assumptions, "The joint turns; a sliding one's m/s and N would be misread.")
        )

    return Recording(place, Timebase(), _readings(iter(messages), seen, options, place), describe)


def _readings(
    messages: Iterator[Message], seen: dict[str, None], options: LogOptions, place: str
) -> Iterator[Readings]:
    wanted = None if options.joint is None else str(options.joint)
    while batch := list(islice(messages, BATCH_MESSAGES)):
        stamp_s = np.array([message.stamp_s for message in batch])
        if np.fmax.reduce(stamp_s) > _REAL_CLOCK_S:
            stamp_s[stamp_s == 0] = np.nan
        by_names: dict[tuple[str, ...], list[int]] = {}
        for row, message in enumerate(batch):
            by_names.setdefault(message.names, []).append(row)
        parts: dict[str, list[tuple[list[int], np.ndarray]]] = {}
        for names, rows in by_names.items():
            seen.update(dict.fromkeys(names))
            values = np.full((len(rows), len(FIELDS), len(names)), np.nan)
            for index, row in enumerate(rows):
                for field, numbers in enumerate(batch[row][2:]):
                    if len(numbers) == len(names):  # of any other length, no value is surely any joint's
                        values[index, field] = numbers
            for index, name in enumerate(names):
                if wanted in (None, name):
                    parts.setdefault(name, []).append((rows, values[:, :, index]))
        for name, own in parts.items():
            own_rows = np.concatenate([rows for rows, _ in own])
            order = np.argsort(own_rows, kind="stable")
            position, velocity, effort = np.concatenate([values for _, values in own])[order].T.copy()
            position[np.isinf(position)] = np.nan
            speed = None if options.speed == NO_COLUMN else velocity
            yield Readings(
                name, stamp_s[own_rows[order]], speed, effort, None if options.position == NO_COLUMN else position
            )
    if seen and wanted is not None and wanted not in seen:
        name = chosen_joint(wanted, list(seen), place)
        raise QuestionError(place, f"it has no joint {quoted(wanted)}", f"Add --joint {name}.", "joint", list(seen))


def is_rostopic_export(table: DelimitedTable) -> bool:
    return {"field.header.stamp", "field.name0"} <= set(table.names)


def rostopic_options(table: DelimitedTable, options: LogOptions) -> LogOptions:
    """A flag that names a column picks the joint that it holds in the first message, which is then followed by name."""
    columns = [Column(index, name) for index, name in enumerate(table.names)]
    changes: dict[str, str | int | None] = {}
    joint = options.joint
    for key, field in (("speed", "velocity"), ("position", "position"), ("torque", "effort"), ("time", "stamp")):
        given = getattr(options, key)
        if given == field or not (found := named_columns(columns, given, key, table.place)):
            continue
        if key == "time" and found[0].header in ("%time", "field.header.stamp"):
            changes[key] = None
            if found[0].header == "%time":
                table.notes.append("Warning: %time is when a message arrived, so the header stamps are used instead.")
        elif (match := re.fullmatch(rf"field\.{field}(\d+)", found[0].header)) and table.head:
            name = dict(zip(table.names, table.head[0][1], strict=False)).get(f"field.name{match[1]}")
            if name and joint in (None, name):
                changes[key], joint = None, name
    return options.model_copy(update={**changes, "joint": joint})


def rostopic_messages(table: DelimitedTable) -> Iterator[Message]:
    """`rostopic echo -p` takes its header from the first message; another publisher's rows have another length."""
    stamp_at, names_at = table.names.index("field.header.stamp"), table.names.index("field.name0")
    usual_count = sum(bool(re.fullmatch(r"field\.name\d+", name)) for name in table.names)
    usual_fields = [field for field in FIELDS if f"field.{field}0" in table.names]
    for line, cells in table.whole_rows():
        rest = cells[names_at:]
        if not rest or (stamp_ns := _number(cells[stamp_at])) is None:
            table.dropped["text"] += 1
            continue
        count = next((index for index, cell in enumerate(rest) if _number(cell) is not None), len(rest)) or usual_count
        numbers = [number for cell in rest[count:] if (number := _number(cell)) is not None]
        if len(numbers) < len(rest) - count:
            raise InputError(table.at(line), "a value is not a number", "Correct the line, or delete it.")
        arrays, left_over = divmod(len(numbers), count)
        if left_over or arrays > len(FIELDS):
            table.dropped["misfit"] += 1
            continue
        # An empty array leaves no trace in its row, so of two arrays only the first is certain.
        fields = (
            FIELDS
            if arrays == len(FIELDS)
            else usual_fields
            if arrays == len(usual_fields)
            else FIELDS[: min(arrays, 1)]
        )
        values = {field: numbers[index * count : (index + 1) * count] for index, field in enumerate(fields)}
        yield Message(stamp_ns * 1e-9, tuple(rest[:count]), *(values.get(field, ()) for field in FIELDS))


def _number(cell: str) -> float | None:
    try:
        return float(cell)
    except ValueError:
        return math.nan if is_missing(cell) else None
