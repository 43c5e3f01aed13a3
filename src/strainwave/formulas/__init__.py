"""Pure functions on floats or arrays, one topic a file. NaN in gives NaN out: unknown stays unknown."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Floats = float | Array
