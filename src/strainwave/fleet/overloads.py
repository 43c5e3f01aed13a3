"""Stretches of a recording above a limit, found chunk by chunk in flat memory."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from strainwave.duty.summary import trapezoid_weights_s
from strainwave.formulas import Array

MAX_EPISODES = 100  # listed for each limit and machine; all are counted
LABELS = {
    "peak_torque": "repeated peak torque",
    "momentary_torque": "momentary torque",
    "max_input_speed": "input speed limit",
}
UNITS = {"peak_torque": "Nm", "momentary_torque": "Nm", "max_input_speed": "rpm"}

_ROUNDING = 1e-9  # as in the checks: a value that meets its limit exactly is not above it
_START, _END, _DURATION, _PEAK = range(4)


class Episode(NamedTuple):
    """Consecutive samples above a limit, with no gap between them. Times count from the file's first sample."""

    file: str
    start_s: float
    end_s: float
    duration_s: float  # each sample stands for half of the step on either side
    peak: float
    start_unix_s: float | None  # where the file has dates


@dataclass(frozen=True)
class Overloads:
    """All the episodes above one limit in figures, and the highest of them one by one, highest first."""

    name: str
    limit: float
    count: int = 0
    duration_s: float = 0.0
    episodes: tuple[Episode, ...] = ()

    @property
    def label(self) -> str:
        return LABELS[self.name]

    @property
    def unit(self) -> str:
        return UNITS[self.name]

    def __add__(self, other: "Overloads") -> "Overloads":
        episodes = _highest((*self.episodes, *other.episodes))
        return Overloads(self.name, self.limit, self.count + other.count, self.duration_s + other.duration_s, episodes)

    def to_dict(self) -> dict[str, Any]:
        return {**vars(self), "unit": self.unit, "episodes": [episode._asdict() for episode in self.episodes]}


def _highest(episodes: Iterable[Episode]) -> tuple[Episode, ...]:
    return tuple(sorted(episodes, key=lambda episode: -episode.peak)[:MAX_EPISODES])


class EpisodeFinder:
    def __init__(self, name: str, limit: float) -> None:
        self._name, self._limit, self._threshold = name, limit, limit * (1 + _ROUNDING)
        self._count, self._duration_s = 0, 0.0
        self._kept = np.empty((0, 4))  # a row for each episode: start, end, duration, peak
        self._open: Array | None = None  # the episode that the last sample is in
        self._last_s = self._last_value = 0.0

    def add(self, time_s: Array, step_s: Array, values: Array) -> None:
        """`values` are magnitudes. `step_s` is the time since the sample before, and 0 across a gap."""
        if not len(values):
            return
        if self._open is not None or values.max() > self._threshold:
            self._find(np.append(self._last_s, time_s), step_s, np.append(self._last_value, values))
        self._last_s, self._last_value = float(time_s[-1]), float(values[-1])

    def _find(self, time_s: Array, step_s: Array, values: Array) -> None:
        """The first sample is the last of the chunk before."""
        above = values > self._threshold
        gap = (step_s == 0) & (np.diff(time_s) > 0)
        goes_on = above[:-1] & above[1:] & ~gap
        starts = np.flatnonzero(above & ~np.append(False, goes_on))
        ends = np.flatnonzero(above & ~np.append(goes_on, False))
        durations_s = np.add.reduceat(trapezoid_weights_s(step_s) * above, starts)
        episodes = np.column_stack((time_s[starts], time_s[ends], durations_s, np.maximum.reduceat(values, starts)))
        self._duration_s += float(durations_s.sum())
        self._count += len(episodes) - (self._open is not None)
        if self._open is not None:
            episodes[0, _START] = self._open[_START]
            episodes[0, _DURATION] += self._open[_DURATION]
            episodes[0, _PEAK] = max(episodes[0, _PEAK], self._open[_PEAK])
        self._open, closed = (episodes[-1].copy(), episodes[:-1]) if above[-1] else (None, episodes)
        kept = np.concatenate((self._kept, closed))
        self._kept = kept[np.argsort(-kept[:, _PEAK], kind="stable")[:MAX_EPISODES]]

    def overloads(self, file: str, first_unix_s: float | None = None) -> Overloads:
        rows = [*self._kept.tolist(), *([] if self._open is None else [self._open.tolist()])]
        episodes = (
            Episode(file, start_s, end_s, duration_s, peak, first_unix_s and first_unix_s + start_s)
            for start_s, end_s, duration_s, peak in rows
        )
        return Overloads(self._name, self._limit, self._count, self._duration_s, _highest(episodes))
