"""A line as tiles at each level of detail, so that any view of it costs about the same.

At level L a column is the mean of 2^L traces, which keeps dipping events from aliasing. A rough tile, made from one
trace
a column, stands in until the exact one has been read.
"""

import math
import threading
from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.physics.arrays import Array, Indices
from engine.seismic.filters import automatic_gain, band_pass
from engine.seismic.interpolation import spread
from engine.seismic.traces import Samples, Traces

COLUMNS = 128  # to a tile
_MOST_BYTES = 64 * 2**20
_BLOCK_VALUES = 2**19


@dataclass(frozen=True)
class Processing:
    low_cut: float | None = None  # Hz
    high_cut: float | None = None
    agc: float | None = None  # s


class Tile(NamedTuple):
    values: Samples  # a row for each sample, a column for each group of traces
    exact: bool


class Pictures:
    """With wait, whatever is asked for is read at once.

    Without, only fill() reads, and it can do so on another thread.
    """

    def __init__(
        self, traces: Traces, processing: Processing | None = None, shifts: Array | None = None, wait: bool = True
    ) -> None:
        """shifts are the seconds by which each trace is raised."""
        self.traces, self.processing, self.shifts, self.wait = traces, processing or Processing(), shifts, wait
        self.top_level = max(0, math.ceil(math.log2(traces.count / (4 * COLUMNS))))
        self.version = 0  # rises whenever there is more to show
        self._tiles: OrderedDict[tuple[int, int], Tile] = OrderedDict()
        self._lock = threading.Lock()
        self._sample: Samples | None = None
        self._levels: dict[tuple[int, float], float] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Pictures, (self.traces, self.processing, self.shifts)

    def keys(self, level: int, first: float, last: float) -> list[tuple[int, int]]:
        """Those of the tiles that hold a range of traces."""
        size = COLUMNS << level
        return [
            (level, index)
            for index in range(max(0, int(first)) // size, min(int(last), self.traces.count - 1) // size + 1)
        ]

    def lacks(self, keys: list[tuple[int, int]]) -> bool:
        return self._sample is None or not all(key in self._tiles and self._tiles[key].exact for key in keys)

    def fill(self, keys: list[tuple[int, int]]) -> Iterator[None]:
        """Read these tiles: first roughly, then the whole line roughly, and then exactly."""
        self._amplitudes()
        for exact, wanted in ((False, keys), (False, self.keys(self.top_level, 0, self.traces.count)), (True, keys)):
            for key in wanted:
                known = self._tiles.get(key)
                if known is None or (exact and not known.exact):
                    yield from self._read(key, exact or key[0] == 0)
                    yield

    def _read(self, key: tuple[int, int], exact: bool) -> Iterator[None]:
        level, index = key
        size, start = 1 << level, (index * COLUMNS) << level
        end = min(start + (COLUMNS << level), self.traces.count)
        if not exact:
            means = self._processed(np.minimum(np.arange(start, end, size) + size // 2, end - 1))
        else:
            means = np.zeros((-(-(end - start) // size), self.traces.samples), dtype=np.float32)
            step = 1 << max(0, int(math.log2(_BLOCK_VALUES / self.traces.samples)))
            for first in range(start, end, step):
                block, column = self._processed(np.arange(first, min(first + step, end))), (first - start) >> level
                for offset in range(0, len(block), size) if level else ():
                    means[column + offset // size] += block[offset : offset + size].sum(axis=0)
                if not level:
                    means[column : column + len(block)] = block
                yield
            means /= np.minimum(size, end - np.arange(start, end, size))[:, None]
        with self._lock:
            self._tiles[key] = Tile(np.ascontiguousarray(means.T), exact)
            # The whole line's own tiles are never dropped: they are what is shown while others are read.
            spare = [old for old in self._tiles if old[0] != self.top_level]
            for old in spare[: -max(48, _MOST_BYTES // (4 * COLUMNS * self.traces.samples))]:
                del self._tiles[old]
            self.version += 1

    def _processed(self, rows: Indices) -> Samples:
        block, how, interval = self.traces.read(rows), self.processing, self.traces.interval
        if how.low_cut or how.high_cut:
            block = band_pass(block, interval, how.low_cut, how.high_cut)
        if how.agc:
            block = automatic_gain(block, interval, how.agc)
        if self.shifts is None:
            return block
        steps = self.shifts[rows, None] / interval
        padded, whole, part = (
            np.pad(block, ((0, 0), (1, 1))),
            np.floor(steps).astype(np.intp),
            (steps % 1).astype(np.float32),
        )
        before, after = (
            np.take_along_axis(padded, np.clip(whole + np.arange(block.shape[1]) + side, 0, block.shape[1] + 1), axis=1)
            for side in (1, 2)
        )
        shifted: Samples = before + part * (after - before)
        return shifted

    def _amplitudes(self) -> Samples:
        if self._sample is None:
            most = max(8, min(200, 150_000 // self.traces.samples))
            self._sample = np.ascontiguousarray(self._processed(spread(np.arange(self.traces.count), most)).T)
        return self._sample

    def full_scale(self, percentile: float, merged: int = 1) -> float:
        """The amplitude that fills the colours.

        Averaging samples weakens them, so it depends on how many are merged.
        """
        if self._sample is None and not self.wait:
            return 1.0
        if (merged, percentile) not in self._levels:
            sample = self._amplitudes()
            values = np.abs(merge_rows(sample, min(merged, len(sample))))
            self._levels[merged, percentile] = (
                float(np.percentile(values[values > 0], percentile)) if values.any() else 1.0
            )
        return self._levels[merged, percentile]

    def view(self, level: int, columns: range, samples: range, merged: int = 1) -> Samples:
        """A row for every `merged` samples, and those columns of a level. NaN where nothing has been read yet."""
        keys = self.keys(level, columns.start << level, (columns.stop - 1) << level)
        picture = np.full((len(samples) // merged, len(columns)), np.nan, dtype=np.float32)
        for key in keys:
            if self.wait and not (key in self._tiles and self._tiles[key].exact):
                for _ in self._read(key, True):
                    pass
            first, last = max(columns.start, key[1] * COLUMNS), min(columns.stop, (key[1] + 1) * COLUMNS)
            for coarser in range(max(self.top_level - level, 0) + 1):
                with self._lock:
                    if (own := (level + coarser, key[1] >> coarser)) not in self._tiles:
                        continue
                    self._tiles.move_to_end(own)
                    values = self._tiles[own].values
                wanted = (np.arange(first, last) >> coarser) - own[1] * COLUMNS
                part = merge_rows(values[samples.start : samples.stop, wanted[0] : wanted[-1] + 1], merged)
                picture[:, first - columns.start : last - columns.start] = (
                    part[:, wanted - wanted[0]] if coarser else part
                )
                break
        return picture


def merge_rows(values: Samples, count: int) -> Samples:
    if count == 1:
        return values
    merged: Samples = values[: len(values) // count * count].reshape(-1, count, values.shape[1]).sum(
        axis=1
    ) / np.float32(count)
    return merged
