"""A curve reduced to its minimum and maximum per depth bin, so that drawing costs the same at any length."""

import math
from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array, Indices


class Bins(NamedTuple):
    depth: Array
    least: Array
    most: Array
    first_run: Indices  # a run is a stretch with no gap or missing value
    last_run: Indices

    def between(self, top: float, base: float) -> "Bins":
        """The bins in a depth range, and one more at each end so that lines leave the view."""
        first, last = np.searchsorted(self.depth, [top, base])
        part = slice(max(first - 1, 0), last + 1)
        return Bins(self.depth[part], self.least[part], self.most[part], self.first_run[part], self.last_run[part])

    @property
    def breaks(self) -> Indices:
        """Indices of the bins that must not be joined to the one above."""
        return np.flatnonzero(self.first_run[1:] != self.last_run[:-1]) + 1


class Outline:
    """Bins are a power of two in metres and fixed in depth: panning only slices, and nothing shimmers."""

    def __init__(self, depth: Array, least: Array, most: Array, gaps: Indices, step: float) -> None:
        present = np.isfinite(least) & np.isfinite(most)
        starts = np.concatenate([[False], ~present[:-1]])[: depth.size]
        starts[gaps + 1] = True
        runs = np.cumsum(starts)[present]
        self.samples = Bins(depth[present], least[present], most[present], runs, runs)
        self._step = step
        self._levels: dict[int, Bins] = {}

    def at(self, metres_per_pixel: float) -> Bins:
        """Bins no taller than a pixel, or the samples themselves when they are that sparse."""
        level = math.floor(math.log2(metres_per_pixel))
        if 2.0**level < 1.5 * self._step or self.samples.depth.size < 2:
            return self.samples
        if level not in self._levels:
            finer = max((known for known in list(self._levels) if known < level), default=None)
            self._levels[level] = _merge(self.samples if finer is None else self._levels[finer], 2.0**level)
        return self._levels[level]


def _merge(bins: Bins, size: float) -> Bins:
    number = np.floor(bins.depth / size)
    starts = np.concatenate([[0], np.flatnonzero(number[1:] != number[:-1]) + 1])
    ends = np.append(starts[1:], number.size) - 1
    return Bins(
        (bins.depth[starts] + bins.depth[ends]) / 2,
        np.minimum.reduceat(bins.least, starts),
        np.maximum.reduceat(bins.most, starts),
        bins.first_run[starts],
        bins.last_run[ends],
    )
