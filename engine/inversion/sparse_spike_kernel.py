"""The compiled loop of the sparse-spike solver. Arrays have a row for each sample and a column for each trace."""

import numpy as np
from numba import njit

from engine.physics.arrays import Array

_RELAXATION = 1.7
_REWEIGHT_EVERY = 10
_FLOOR = 1e-4  # a reflection coefficient this small counts as none, which keeps the weights finite


@njit(cache=True, nogil=True, fastmath=True)
def _substitute(band: Array, scale: Array, values: Array, pad: int, step: int) -> None:
    """One triangular solve in place, down the rows or up them. band has a multiple of four columns."""
    count, lanes = scale.size, values.shape[1]
    total = np.empty(lanes)
    for turn in range(count):
        row = turn if step > 0 else count - 1 - turn
        own = np.uint64(pad + row)  # unsigned, so that no index is tested for wrapping around
        for lane in range(lanes):
            total[lane] = values[own, lane]
        for tap in range(0, band.shape[1], 4):
            at = pad + row - step * (tap + 1)
            i, j, k, m = np.uint64(at), np.uint64(at - step), np.uint64(at - 2 * step), np.uint64(at - 3 * step)
            a, b, c, d = band[row, tap], band[row, tap + 1], band[row, tap + 2], band[row, tap + 3]
            for lane in range(lanes):
                total[lane] -= a * values[i, lane] + b * values[j, lane] + c * values[k, lane] + d * values[m, lane]
        factor = scale[row]
        for lane in range(lanes):
            values[own, lane] = total[lane] * factor


@njit(cache=True, nogil=True, fastmath=True)
def iterate(
    lower: Array,
    upper: Array,
    scale: Array,
    pull: Array,
    trend: Array,
    penalties: tuple[float, float],
    bounds: tuple[float, float],
    power: float,
    iterations: int,
) -> tuple[Array, Array]:
    """The departure from the trend, and the spikes. Each split keeps only its variable plus its scaled multiplier."""
    count, lanes = pull.shape
    pad, (stiffness, hold), (least, most) = lower.shape[1], penalties, bounds
    solved, spiky, bounded = np.zeros((count + 2 * pad, lanes)), trend.copy(), np.zeros((count, lanes))
    threshold, below = np.full((count, lanes), 1 / stiffness), np.zeros(lanes)
    for iteration in range(iterations):
        below[:] = 0.0
        for row in range(count - 1, -1, -1):
            for lane in range(lanes):
                value, limit, level = spiky[row, lane], threshold[row, lane], bounded[row, lane]
                push = stiffness * (value - 2 * min(max(value, -limit), limit) - trend[row, lane])
                held = hold * (2 * min(max(level, least), most) - level)
                solved[pad + row, lane] = pull[row, lane] + push - below[lane] + held
                below[lane] = push
        _substitute(lower, scale, solved, pad, 1)
        _substitute(upper, scale, solved, pad, -1)
        for row in range(count):
            here, above = solved[pad + row], solved[pad + row - 1]
            for lane in range(lanes):
                value, limit = spiky[row, lane], threshold[row, lane]
                spike = value - min(max(value, -limit), limit)
                spiky[row, lane] = value + _RELAXATION * (trend[row, lane] + here[lane] - above[lane] - spike)
            for lane in range(lanes):
                level = bounded[row, lane]
                bounded[row, lane] = level + _RELAXATION * (here[lane] - min(max(level, least), most))
        if power < 1 and iterations // 4 <= iteration < 3 * iterations // 4 and iteration % _REWEIGHT_EVERY == 0:
            at_zero = power * _FLOOR ** (power - 1) / stiffness
            for row in range(count):
                for lane in range(lanes):
                    value, limit = spiky[row, lane], threshold[row, lane]
                    dual = min(max(value, -limit), limit)
                    size = abs(value - dual)
                    new = power * (size + _FLOOR) ** (power - 1) / stiffness if size else at_zero
                    spiky[row, lane], threshold[row, lane] = value + dual * (new / limit - 1), new
    return solved[pad : pad + count], spiky - np.minimum(np.maximum(spiky, -threshold), threshold)
