"""A duty over time, reduced for plotting."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from strainwave.formulas import Array

_BUCKETS = 500


@dataclass(frozen=True, eq=False)
class Trace:
    """Real samples in time order, thinned so that every peak and trough that a plot could show survives."""

    time_s: Array
    speed_rpm: Array
    torque_nm: Array

    @classmethod
    def of(cls, time_s: Array, speed_rpm: Array, torque_nm: Array, bucket_count: int = _BUCKETS) -> "Trace":
        count = len(time_s)
        if count <= 4 * bucket_count:
            return cls(time_s.copy(), speed_rpm.copy(), torque_nm.copy())
        width = count // bucket_count
        starts = np.arange(0, count - width + 1, width)
        covered = len(starts) * width
        kept = [np.array([0, count - 1])]
        for signal in (speed_rpm, torque_nm):
            buckets = signal[:covered].reshape(-1, width)
            kept += [starts + buckets.argmax(axis=1), starts + buckets.argmin(axis=1)]
            if covered < count:
                kept.append(covered + np.array([signal[covered:].argmax(), signal[covered:].argmin()]))
        rows = _distinct(np.concatenate(kept))
        return cls(time_s[rows], speed_rpm[rows], torque_nm[rows])

    def __add__(self, later: "Trace") -> "Trace":
        time_s = np.concatenate((self.time_s, later.time_s))
        signals = np.concatenate((self.speed_rpm, later.speed_rpm)), np.concatenate((self.torque_nm, later.torque_nm))
        if len(time_s) <= 4 * _BUCKETS:
            return Trace(time_s, *signals)
        # Buckets of equal time, not of equal count: else each merge would halve the detail of all that came before.
        starts = _distinct(np.searchsorted(time_s, np.linspace(time_s[0], time_s[-1], _BUCKETS, endpoint=False)))
        starts = starts[starts < len(time_s)]
        sizes = np.diff(starts, append=len(time_s))
        kept = [np.array([0, len(time_s) - 1])]
        for signal in signals:
            for extreme in (np.maximum, np.minimum):
                at_extreme = np.flatnonzero(signal == np.repeat(extreme.reduceat(signal, starts), sizes))
                kept.append(at_extreme[np.searchsorted(at_extreme, starts)])
        rows = _distinct(np.concatenate(kept))
        return Trace(time_s[rows], signals[0][rows], signals[1][rows])


def _distinct(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    """As np.unique, which hashes, and takes much longer for so few."""
    rows = np.sort(rows)
    return rows[np.concatenate(([True], rows[1:] != rows[:-1]))]
