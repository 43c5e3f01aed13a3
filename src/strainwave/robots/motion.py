"""A robot's motion as samples."""

from dataclasses import dataclass

from strainwave.formulas import Array

MAX_SAMPLES = 1_000_000


@dataclass(frozen=True, eq=False)
class Motion:
    """A row for each sample and a column for each driver, in rad or m and s.

    Where the acceleration steps, two samples share one time.
    """

    time_s: Array
    positions: Array
    speeds: Array
    accelerations: Array
    assumptions: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
