"""Seismic traces on one time axis, wherever they are kept."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from engine.physics.arrays import Array, Indices

Samples = NDArray[np.float32]  # a row for each trace


class Traces(ABC):
    """A line can be far larger than memory, so whoever uses it reads a block at a time. Times are in seconds."""

    count: int
    samples: int
    start: float
    interval: float

    @abstractmethod
    def read(self, rows: Indices, first: int = 0, last: int | None = None) -> Samples:
        """Samples first to last − 1 of some traces, as a new array. Safe to call from several threads.

        Dead traces, and times at which a trace has no data (before 0 or past the end, too), are zero.
        """

    @property
    def times(self) -> Array:
        return self.start + self.interval * np.arange(self.samples, dtype=np.float64)

    @property
    def end(self) -> float:
        return self.start + self.interval * (self.samples - 1)


class TracesInMemory(Traces):
    def __init__(self, values: NDArray[np.floating], interval: float, start: float = 0.0) -> None:
        self.values = np.asarray(values, dtype=np.float32)
        self.count, self.samples = self.values.shape
        self.interval, self.start = interval, start

    def read(self, rows: Indices, first: int = 0, last: int | None = None) -> Samples:
        last = self.samples if last is None else last
        block = np.zeros((len(rows), max(last - first, 0)), dtype=np.float32)
        low, high = max(first, 0), min(last, self.samples)
        if high > low:
            block[:, low - first : high - first] = self.values[rows, low:high]
        return block


class SomeTraces(Traces):
    def __init__(self, traces: Traces, rows: Indices) -> None:
        self._traces, self._rows = traces, rows
        self.count, self.samples, self.start, self.interval = rows.size, traces.samples, traces.start, traces.interval

    def read(self, rows: Indices, first: int = 0, last: int | None = None) -> Samples:
        return self._traces.read(self._rows[rows], first, last)
