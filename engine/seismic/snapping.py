"""Move picks onto the nearest peak, trough or zero crossing, between samples."""

from typing import Literal, NamedTuple

import numpy as np

from engine.physics.arrays import Array, Indices
from engine.seismic.interpolation import batches, finely, in_record, vertex
from engine.seismic.steps import Fractions
from engine.seismic.traces import Traces

# "rising" crosses zero from negative to positive with time, "falling" the other way, "zero" either.
Feature = Literal["peak", "trough", "rising", "falling", "zero"]
_RIPPLE = 0.02  # of the largest value in reach: below this, a wiggle is the interpolator's ringing at a mute


class Readings(NamedTuple):
    time: Array  # s
    amplitude: Array


def snap(traces: Traces, rows: Indices, times: Array, feature: Feature, reach: float) -> Fractions[Readings]:
    """The feature nearest to each time (s) on the trace in `rows`; NaN where there is none within `reach` (s).

    A peak is a maximum above zero and a trough a minimum below it.
    """
    found = Readings(np.full(len(rows), np.nan), np.full(len(rows), np.nan))
    present = in_record(traces, times)
    for batch in batches(present.size, int(16 * reach / traces.interval) + 32):
        chosen = present[batch]
        values, offsets = finely(traces, rows[chosen], times[chosen], reach)
        if feature in ("peak", "trough"):
            offset, amplitude = _nearest_extreme(values, offsets, 1 if feature == "peak" else -1)
        else:
            offset, amplitude = _nearest_crossing(values, offsets, feature), np.zeros(chosen.size)
        time = times[chosen] + offset
        good = (np.abs(offset) <= reach) & (time >= traces.start) & (time <= traces.end)
        found.time[chosen[good]], found.amplitude[chosen[good]] = time[good], amplitude[good]
        yield batch.stop / present.size
    return found


def _nearest_extreme(values: Array, offsets: Array, sign: int) -> tuple[Array, Array]:
    values = sign * values
    middle = values[:, 1:-1]
    floor = _RIPPLE * np.abs(values).max(axis=1, keepdims=True)
    is_top = (middle > values[:, :-2]) & (middle >= values[:, 2:]) & (middle > floor)
    columns = np.where(is_top, np.abs(offsets[:, 1:-1]), np.inf).argmin(axis=1) + 1
    shift, height = vertex(values, columns)
    offset = offsets[np.arange(len(values)), columns] + shift * (offsets[0, 1] - offsets[0, 0])
    return np.where(is_top.any(axis=1), offset, np.nan), sign * height


def _nearest_crossing(values: Array, offsets: Array, feature: Feature) -> Array:
    before, after = values[:, :-1], values[:, 1:]
    rising, falling = (before < 0) & (after >= 0), (before > 0) & (after <= 0)
    crosses = {"rising": rising, "falling": falling}.get(feature, rising | falling)
    change = np.abs(after - before)
    crosses = crosses & (change > _RIPPLE * change.max(axis=1, keepdims=True))
    part = np.divide(np.abs(before), change, out=np.full(before.shape, np.inf), where=crosses)
    crossing = offsets[:, :-1] + part * (offsets[0, 1] - offsets[0, 0])
    return np.where(crosses.any(axis=1), crossing[np.arange(len(values)), np.abs(crossing).argmin(axis=1)], np.nan)
