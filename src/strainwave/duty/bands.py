"""Fixed bands of magnitude, 3 to 6 % wide, so that histograms of any two stretches add up."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from strainwave.formulas import Array

# A float's exponent and first four mantissa bits number 16 bands an octave, far faster than a logarithm.
_SHIFT = 48
_LOWEST = int(np.array(2.0**-12).view(np.int64)) >> _SHIFT
BAND_COUNT = 32 * 16


def band_index(magnitude: Array) -> NDArray[np.int64]:
    """The band of each value from 0 up. The first and last band are open-ended."""
    index = np.ascontiguousarray(magnitude, dtype=np.float64).view(np.int64) >> _SHIFT
    index -= _LOWEST
    return np.clip(index, 0, BAND_COUNT - 1, out=index)


@cache
def band_middles() -> Array:
    edges = ((np.arange(BAND_COUNT + 1, dtype=np.int64) + _LOWEST) << _SHIFT).view(np.float64)
    return np.concatenate(([0.0], (edges[1:-1] + edges[2:]) / 2))
