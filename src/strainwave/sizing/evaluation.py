"""Every check of every gear as arrays. A gear's result object is built only when it is asked for."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from strainwave.application import Application
from strainwave.catalog import Catalog, Gear, Mark, tables
from strainwave.display import finite
from strainwave.formulas import Array
from strainwave.sizing import ratings
from strainwave.sizing.case import Case, Figure, Findings
from strainwave.sizing.limits import PASS, Limit, Skipped, at
from strainwave.sizing.procedures import PROCEDURES
from strainwave.sizing.results import Result


class Outcome:
    """One procedure run on its gears."""

    def __init__(self, case: Case) -> None:
        self.case = case
        found = [item for step in case.procedure.checks for item in step(case)]
        self.limits = [item for item in found if isinstance(item, Limit)]
        self.skipped = [item for item in found if isinstance(item, Skipped)]
        # A row for each check, a column for each gear.
        shape = len(self.limits), len(case.gears)
        self.statuses, self.utilizations = np.full(shape, PASS - 1), np.full(shape, -1.0)
        for row, limit in enumerate(self.limits):
            np.copyto(self.statuses[row], limit.status, where=limit.applies)
            np.copyto(self.utilizations[row], np.fmax(limit.utilization, 0), where=limit.applies)

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for step in self.case.procedure.figures for figure in step(self.case)]

    def governing_rows(self) -> np.typing.NDArray[np.intp]:
        """For each gear, the row of its worst check, by the rule of results.governing_check."""
        worst = self.statuses == self.statuses.max(axis=0)
        known = self.utilizations * (self.statuses % 2 == 0)
        return np.asarray(np.where(worst, known, -1).argmax(axis=0))

    def result(self, index: int) -> Result:
        gear = self.case.gears[index]
        checks = {limit.name: limit.check(index, gear) for limit in self.limits if at(limit.applies, index)}
        figures = {figure.name: finite(at(figure.values, index)) for figure in self.figures}
        known = [figure for figure in self.figures if figures[figure.name] is not None]
        found = Findings(self.case, index, gear, checks, figures)
        notes = [note for step in self.case.procedure.notes for note in step(found)]
        marks = [mark for check in checks.values() for mark in check.marks]
        marks += [mark for figure in known for mark in gear.marks(*figure.fields) if mark.kind != "missing"]
        return Result(
            gear,
            tuple(checks.values()),
            figures,
            (*sorted(notes, key=lambda note: not note.startswith("Warning")), *describe_marks(marks)),
            {item.name: item.reason for item in self.skipped if at(item.applies, index)},
            tuple(figure.name for figure in known if at(figure.estimated, index)),
            tuple(advice(gear, self.case.lubricant(index))),
        )


def describe_marks(marks: Iterable[Mark]) -> list[str]:
    """One sentence for each reason, however many fields share it."""
    labels: dict[tuple[str, str], dict[str, None]] = {}
    for mark in marks:
        labels.setdefault((mark.kind, mark.reason), {})[tables.fields()[mark.field].label] = None
    return [
        f"{kind.capitalize()} ({'; '.join(names)}): {reason.rstrip('.')}." for (kind, reason), names in labels.items()
    ]


def advice(gear: Gear, lubricant: str | None = None) -> Iterator[str]:
    """The maker's standing cautions for a gear, without those for the lubricant that is not in use."""
    unused = {"oil": "advice_grease", "grease": "advice_oil"}.get(lubricant or "")
    for field in tables.fields().values():
        if field.topic == "advice" and not (unused and field.name.startswith(unused)) and gear.text(field.name):
            yield f"{field.label}: {gear.text(field.name)}"


class Evaluation:
    """An application against a catalogue. Each array has one entry a gear."""

    def __init__(self, application: Application, gears: Catalog) -> None:
        self.application, self.gears = application, gears
        self.verdicts = np.zeros(len(gears), dtype=int)  # positions in results.STATUSES
        self.utilizations = np.zeros(len(gears))  # the highest that is known
        self._parts: list[tuple[np.typing.NDArray[np.intp], Outcome]] = []
        procedures = gears.texts("procedure")
        for name, procedure in PROCEDURES.items():
            if (members := np.flatnonzero(procedures == name)).size:
                outcome = Outcome(Case(application, gears.subset(members), procedure))
                self.verdicts[members] = outcome.statuses.max(axis=0)
                self.utilizations[members] = outcome.utilizations.max(axis=0)
                self._parts.append((members, outcome))
        if sum(len(members) for members, _ in self._parts) != len(gears):
            raise LookupError(f"unknown procedure among {set(procedures)}")

    @cached_property
    def life_h(self) -> Array:
        life_h = np.empty(len(self.gears))
        for members, outcome in self._parts:
            life_h[members] = ratings.life_h(outcome.case)
        return life_h

    @cached_property
    def governing(self) -> list[Limit]:
        """Each gear's worst check."""
        limits = np.empty(len(self.gears), dtype=object)
        for members, outcome in self._parts:
            limits[members] = [outcome.limits[row] for row in outcome.governing_rows()]
        return list(limits)

    def result(self, index: int) -> Result:
        for members, outcome in self._parts:
            position = int(members.searchsorted(index))
            if position < len(members) and members[position] == index:
                return outcome.result(position)
        raise IndexError(index)
