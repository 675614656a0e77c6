"""The compiled sum of Kirchhoff migration."""

import math

import numpy as np
from numba import njit

from engine.physics.arrays import Array


@njit(cache=True, nogil=True, fastmath=True)
def diffraction_sum(
    twice_summed: Array,
    step: float,
    times: Array,
    distance: Array,
    widths: Array,
    at: float,
    velocity: Array,
    reach: float,
) -> Array:
    """One migrated trace. The input is summed twice in time, so that three reads give a triangle of any width."""
    image, last = np.zeros(times.size), twice_summed.shape[1] - 1.001
    for trace in range(distance.size):
        away, values = abs(distance[trace] - at), twice_summed[trace]
        if away >= reach:
            continue
        share = widths[trace] * math.sin(min(1.0, 4 * (1 - away / reach)) * math.pi / 2) ** 2
        for sample in range(times.size):
            if times[sample] <= 0:
                continue
            slowness = 2 / velocity[sample]
            time = math.sqrt(times[sample] ** 2 + (away * slowness) ** 2)
            place = (time - times[0]) / step
            if place > last:
                continue
            # As wide as the hyperbola's shift from one trace to the next, against aliasing.
            half = max(1.0, slowness**2 * away * widths[trace] / time / step)
            total = 0.0
            for side in range(-1, 2):
                wanted = place + side * half
                whole = int(min(max(wanted, 0.0), last))
                value = values[whole] + (max(wanted, 0.0) - whole) * (values[whole + 1] - values[whole])
                total += value if side else -2 * value
            image[sample] += total / half**2 * share * slowness * times[sample] / time / math.sqrt(2 * math.pi * time)
    return image
