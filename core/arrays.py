"""Names for the array types used everywhere."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

# Always float64, but NumPy's own annotations often promise no more than a float.
Array = NDArray[np.floating[Any]]
IntArray = NDArray[np.int64]
BoolArray = NDArray[np.bool_]
