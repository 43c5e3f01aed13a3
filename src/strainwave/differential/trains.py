"""The search for four tooth counts with a given ratio (Z2 / Z1) · (Z4 / Z3), in exact fractions."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Counts = NDArray[np.int64]
MOST_TEETH = 300  # the search grows with its square
_FLOAT_NOISE = 4e-15  # relative; a few unit conversions' worth


def simplest_fraction(value: float) -> Fraction:
    """The fraction that a float stands for: 0.24 is 6/25. Where none is that near, the float's own value."""
    own = Fraction(value)
    candidates = (own.limit_denominator(10**digits) for digits in range(1, 9))
    return next((simple for simple in candidates if abs(simple - own) <= _FLOAT_NOISE * own), own)


def train_ratio(teeth: Counts | tuple[int, ...]) -> Fraction:
    z1, z2, z3, z4 = map(int, teeth)
    return Fraction(z2 * z4, z1 * z3)


@dataclass(frozen=True)
class TrainSearch:
    """The limits on a train. With one module for both pairs, equal centre distances mean Z1 + Z2 = Z3 + Z4."""

    min_teeth: int = 12
    max_teeth: int = 150
    max_difference: int | None = None
    equal_centres: bool = False

    def best(self, ratio: Fraction) -> Counts:
        """The exact trains, or where there is none, the trains of the nearest ratio."""
        trains = self.exact(ratio)
        return trains if len(trains) else self.exact(self.nearest_ratio(ratio))

    def exact(self, ratio: Fraction) -> Counts:
        """Every train with this very ratio, as rows of Z1 to Z4, by largest wheel, total teeth and then Z2 / Z1."""
        if max(ratio.numerator, ratio.denominator) > self.max_teeth**2:
            return np.empty((0, 4), dtype=np.int64)
        # The first pair fixes Z4 / Z3, so the second pair is a multiple of that fraction in lowest terms.
        z1, z2 = self._pairs
        z3, z4 = ratio.denominator * z2, ratio.numerator * z1
        divisor = np.gcd(z3, z4)
        z3, z4 = z3 // divisor, z4 // divisor
        first, last = -(-self.min_teeth // np.minimum(z3, z4)), self.max_teeth // np.maximum(z3, z4)
        counts = np.maximum(last - first + 1, 0)
        rows = np.repeat(np.arange(len(z1)), counts)
        multiple = first[rows] + np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows]
        trains: Counts = np.column_stack((z1[rows], z2[rows], z3[rows] * multiple, z4[rows] * multiple))
        allowed = np.abs(trains[:, 2] - trains[:, 3]) <= self._widest_difference
        if self.equal_centres:
            allowed &= trains[:, 0] + trains[:, 1] == trains[:, 2] + trains[:, 3]
        trains = trains[allowed]
        order = np.lexsort((trains[:, 1] / trains[:, 0], trains.sum(axis=1), trains.max(axis=1)))
        return np.asarray(trains[order])

    def nearest_ratio(self, ratio: Fraction) -> Fraction:
        """The nearest ratio that any train has. Floats draw up the short list, and fractions decide."""
        z1, z2 = self._pairs
        z3, z4 = self._neighbouring_pairs(float(ratio) * z1 / z2)
        numerators, denominators = z2 * z4, z1 * z3
        misses = np.abs(numerators / denominators - float(ratio))
        close = misses <= misses.min() + 1e-12 * float(ratio)
        short_list = map(Fraction, numerators[close].tolist(), denominators[close].tolist())
        return min(short_list, key=lambda found: (abs(found - ratio), found))

    def _neighbouring_pairs(self, wanted: NDArray[np.float64]) -> tuple[Counts, Counts]:
        """For each first pair, the permitted Z3 and Z4 just under (row 0) and just over (row 1) the wanted Z4 / Z3."""
        z1, z2 = self._pairs
        if self.equal_centres:
            total = z1 + z2
            fewest = np.maximum(total - self.max_teeth, (total - self._widest_difference + 1) // 2)
            fewest = np.maximum(fewest, self.min_teeth)
            under = np.floor(total * wanted / (1 + wanted)).astype(np.int64)
            z4 = np.clip([under, under + 1], fewest, total - fewest)
            return total - z4, z4
        over = np.searchsorted(z2 / z1, wanted)
        chosen = np.clip([over - 1, over], 0, len(z1) - 1)
        return z1[chosen], z2[chosen]

    @property
    def _widest_difference(self) -> int:
        return self.max_teeth if self.max_difference is None else self.max_difference

    @cached_property
    def _pairs(self) -> tuple[Counts, Counts]:
        """The driven and the driving wheel of every permitted pair, by rising ratio."""
        teeth = np.arange(self.min_teeth, self.max_teeth + 1, dtype=np.int64)
        driven, driving = np.repeat(teeth, len(teeth)), np.tile(teeth, len(teeth))
        order = np.argsort(driving / driven, kind="stable")
        order = order[np.abs(driven - driving)[order] <= self._widest_difference]
        return driven[order], driving[order]
