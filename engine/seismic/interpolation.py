"""Band-limited values between samples, and windows that follow a horizon.

The interpolator is a Kaiser-windowed sinc of 16 samples, true to 0.2 % up to three quarters of Nyquist.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from engine.physics.arrays import Array, Indices, as_array
from engine.seismic.traces import Traces

HALF_TAPS = 8
TAPS = np.arange(1 - HALF_TAPS, HALF_TAPS + 1)
FRACTIONS = 2048
_BLOCK_VALUES = 500_000
_BLOCK_TRACES = 2048


@cache
def sinc_table() -> Array:
    """Row k weighs the samples at TAPS to give the value k / FRACTIONS of a sample after tap 0."""
    distance = TAPS - np.linspace(0, 1, FRACTIONS + 1)[:, None]
    weights = np.sinc(distance) * np.i0(6.2 * np.sqrt(1 - (distance / HALF_TAPS) ** 2))
    return as_array(weights / weights.sum(axis=1, keepdims=True))


def sinc_weights(positions: Array) -> tuple[Indices, Array]:
    """For each position in samples, the sample before it and the weights of the samples at TAPS from that one."""
    whole = np.floor(positions)
    return whole.astype(np.intp), sinc_table()[np.rint((positions - whole) * FRACTIONS).astype(np.intp)]


def resampled(values: NDArray[np.floating], positions: Array) -> NDArray[np.float32]:
    """The rows of a block at fractional row numbers, level beyond its ends."""
    before, weights = sinc_weights(positions)
    matrix = np.zeros((positions.size, len(values)), dtype=np.float32)
    cells = np.arange(positions.size)[:, None], np.clip(before[:, None] + TAPS, 0, len(values) - 1)
    np.add.at(matrix, cells, weights.astype(np.float32))
    return matrix @ values.astype(np.float32, copy=False)


def batches(count: int, width: int) -> Iterator[slice]:
    """Slices of so many traces, each small enough to hold `width` values a trace in memory."""
    size = min(max(_BLOCK_VALUES // max(width, 1), 1), _BLOCK_TRACES)
    return (slice(first, min(first + size, count)) for first in range(0, count, size))


def spread(rows: Indices, most: int) -> Indices:
    """At most so many of the rows, evenly spaced."""
    return rows if rows.size <= most else rows[np.linspace(0, rows.size - 1, most).astype(np.intp)]


def in_record(traces: Traces, times: Array) -> Indices:
    """Which of the times are present and were recorded."""
    return np.flatnonzero((times >= traces.start) & (times <= traces.end))


def read_windows(traces: Traces, rows: Indices, first: Indices, width: int) -> Array:
    """`width` samples of each trace from its own first sample. Samples that are not numbers become zero."""
    if not rows.size:
        return np.zeros((0, width))
    low, high = int(first.min()), int(first.max())
    if high - low > 4 * width and rows.size > 32:  # on a slope, one rectangle would be mostly waste
        halves = slice(rows.size // 2), slice(rows.size // 2, None)
        return np.concatenate([read_windows(traces, rows[half], first[half], width) for half in halves])
    block = sliding_window_view(traces.read(rows, low, high + width), width, axis=1)
    return np.nan_to_num(as_array(block[np.arange(rows.size), first - low]), copy=False, posinf=0.0, neginf=0.0)


def aligned(traces: Traces, rows: Indices, times: Array, before: int, after: int) -> Array:
    """Each trace resampled so that its time (s, finite) falls exactly on column `before`."""
    whole, weights = sinc_weights((times - traces.start) / traces.interval)
    block = read_windows(traces, rows, whole - before + TAPS[0], before + after + TAPS.size)
    if not rows.size:
        return np.zeros((0, before + after + 1))
    return as_array(np.einsum("rst,rt->rs", sliding_window_view(block, TAPS.size, axis=1), weights))


def finely(traces: Traces, rows: Indices, times: Array, reach: float, factor: int = 8) -> tuple[Array, Array]:
    """Each trace at `factor` points a sample, to just beyond `reach` (s) from its time; and the points' offsets (s)."""
    half = int(np.ceil(reach / traces.interval)) + 2
    whole = np.rint((times - traces.start) / traces.interval).astype(np.intp)
    block = read_windows(traces, rows, whole - half + TAPS[0], 2 * half + TAPS.size - 1)
    taps = np.ascontiguousarray(sliding_window_view(block, TAPS.size, axis=1)).reshape(-1, TAPS.size)
    values = (taps @ sinc_weights(np.arange(factor) / factor)[1].T).reshape(rows.size, -1)
    first = traces.start + (whole - half) * traces.interval - times
    return values, first[:, None] + np.arange(values.shape[1]) * (traces.interval / factor)


def vertex(values: Array, columns: Indices) -> tuple[Array, Array]:
    """Shift (in columns) and height of the top of the parabola through each row's column and its neighbours."""
    rows = np.arange(len(values))
    left, middle, right = (values[rows, np.clip(columns + step, 0, values.shape[1] - 1)] for step in (-1, 0, 1))
    bend = left - 2 * middle + right
    is_top = (bend < 0) & (middle >= left) & (middle >= right)
    shift = np.divide(left - right, 2 * bend, out=np.zeros(len(values)), where=is_top)
    return shift, middle - (left - right) * shift / 4
