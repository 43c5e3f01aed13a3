"""A table of samples as readings, joint by joint."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from strainwave.errors import InputError, QuestionError
from strainwave.logs.axes import Axis, chosen_joint
from strainwave.logs.columns import Column, words
from strainwave.logs.options import LogOptions
from strainwave.logs.position_check import PositionCheck, Witness
from strainwave.logs.samples import Readings, Recording
from strainwave.logs.scales import Scales, UnitReader
from strainwave.logs.timebase import Timebase
from strainwave.logs.words import IDENTITY_WORDS, JOINT_HEADERS
from strainwave.tables.numbers import is_value
from strainwave.tables.table import Block, Table, Wanted


def joint_column(table: Table, columns: Sequence[Column]) -> Column | None:
    """The column that names each row's joint, in a table with a row for each joint and time."""
    for column in columns:
        name, cells = column.header.casefold().replace("_", " "), table.first_cells(column.index)
        if name in JOINT_HEADERS and cells and not any("." in cell and is_value(cell) for cell in cells):
            return column
        if name == "name" and len(set(cells[:4])) > 1 and len(set(cells)) <= len(cells) / 4:
            return column
        if name and set(words(column.header)) <= IDENTITY_WORDS and _take_turns(cells):
            return column
    return None


def _take_turns(cells: list[str]) -> bool:
    """Whether a few names follow each other round and round."""
    period = len(set(cells))
    if not 1 < period <= len(cells) / 3:
        return False
    return sum(a == b for a, b in zip(cells, cells[period:], strict=False)) >= 0.9 * (len(cells) - period)


def table_recording(
    table: Table, axes: list[Axis], timebase: Timebase, by: Column | None, options: LogOptions, *, joint_side: bool
) -> Recording:
    """`by` is the column that names each row's joint, if there is one."""
    scales: dict[str, Scales] = {}
    for axis in axes:
        if timebase.column and timebase.column.index in _indices(axis):
            raise InputError(table.place, "one column is given for two signals", "Give each its own column.", "time")
        try:
            scales[axis.name] = UnitReader(options, table.place).scales(axis, joint_side=joint_side)
        except QuestionError as question:
            if question.key != "speed_unit" or by:
                raise
            cure = question.cure + _what_position_suggests(table, axis, timebase, options)
            raise QuestionError(question.place, question.cause, cure, "speed_unit", question.choices) from None
    by_name = {axis.name: axis for axis in axes}

    def describe(joint: str) -> tuple[Axis, Scales]:
        return (replace(axes[0], name=joint), scales[axes[0].name]) if by else (by_name[joint], scales[joint])

    blocks = _read_ahead(table.blocks(_wanted(axes, timebase, by)))
    if by:
        readings = _readings_by_row(blocks, axes[0], timebase, by, options, table.place)
    else:
        readings = (_readings(block, axis, timebase) for block in blocks for axis in axes)
    return Recording(table.place, timebase, readings, describe)


def _indices(axis: Axis) -> list[int]:
    return [column.index for column in (axis.speed, axis.torque, axis.position) if column]


def _wanted(axes: list[Axis], timebase: Timebase, by: Column | None) -> Wanted:
    times = tuple(column.index for column in (timebase.column, timebase.nanoseconds) if column)
    numbers = {index for axis in axes for index in _indices(axis)} | set(() if timebase.clock else times)
    read = [timebase.column, *(column for axis in axes for column in (axis.speed, axis.torque, axis.position))]
    return Wanted(
        numbers=tuple(sorted(numbers)),
        clocks=times if timebase.clock else (),
        texts=(by.index,) if by else (),
        key=times[0] if times else None,
        units=tuple((column.index, column.unit) for column in read if column and column.unit),
    )


def _readings(block: Block, axis: Axis, timebase: Timebase) -> Readings:
    speed, position = (block.numbers[column.index] if column else None for column in (axis.speed, axis.position))
    return Readings(axis.name, timebase.seconds(block), speed, block.numbers[axis.torque.index], position)


def _readings_by_row(
    blocks: Iterator[Block], axis: Axis, timebase: Timebase, by: Column, options: LogOptions, place: str
) -> Iterator[Readings]:
    seen: dict[str, bool] = {}
    for block in blocks:
        names = block.texts[by.index].fill_null("").replace("", "unnamed")
        for name in names.unique(maintain_order=True):
            if name not in seen:
                seen[name] = options.joint is None or name.casefold() == str(options.joint).casefold()
            if seen[name]:
                own = (names == name).to_numpy()
                part = Block({index: values[own] for index, values in block.numbers.items()}, {})
                yield _readings(part, replace(axis, name=name), timebase)
    if seen and options.joint is not None and not any(seen.values()):
        name = chosen_joint(options.joint, list(seen), place)
        raise QuestionError(place, "the joint has another name here", f"Add --joint {name}.", "joint", list(seen))


def _read_ahead(blocks: Iterator[Block]) -> Iterator[Block]:
    """Parses the next block while the caller works on this one."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = pool.submit(next, blocks, None)
            yield block


def _what_position_suggests(table: Table, axis: Axis, timebase: Timebase, options: LogOptions) -> str:
    if axis.position is None:
        return ""
    try:
        position_rad = UnitReader(options, table.place).factor("position", axis.position)
        block = next(table.blocks(_wanted([axis], timebase, None)), None)
    except InputError:  # the question at hand comes first
        return ""
    if block is None:
        return ""
    _, time_s, speed, torque, position = _readings(block, axis, timebase)
    check = PositionCheck(rows=len(torque))
    if speed is not None and position is not None:
        check.add(np.arange(len(torque)) / (options.rate_hz or 1) if time_s is None else time_s, speed, position)
    ratio = check.position_per_rad()
    return Witness(ratio, None, 1, position_rad, timebase.guessed).suggestion() if ratio else ""
