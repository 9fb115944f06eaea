"""Names for the array types, and the one operation on them that is used everywhere."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Always float64, but NumPy's own annotations often promise no more than a float.
Array = NDArray[np.floating[Any]]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]


def squared_lengths(rows: Array) -> Array:
    return np.einsum("ij,ij->i", rows, rows)
