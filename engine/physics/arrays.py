"""Array types shared by the whole engine."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]
Numbers = Array | float


def as_array(values: object) -> Array:
    return np.asarray(values, dtype=np.float64)


def finite_mean(values: Array) -> float:
    """Mean of the values present; NaN when there are none."""
    present = values[np.isfinite(values)]
    return float(present.mean()) if present.size else float("nan")
