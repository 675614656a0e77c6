"""Sets of depth intervals: selections, exclusions and masks."""

from functools import cached_property
from typing import Self

import numpy as np
from pydantic import model_validator

from engine.model.value import FrozenArray, Value
from engine.physics.arrays import Array, Flags


class Intervals(Value):
    """Sorted, disjoint, closed intervals, as rows of (top, base)."""

    bounds: FrozenArray = np.empty((0, 2))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.bounds.ndim != 2 or self.bounds.shape[1] != 2 or not np.all(np.diff(self.bounds.ravel()) >= 0):
            raise ValueError("intervals must be sorted rows of top and base")
        return self

    @classmethod
    def of(cls, rows: object) -> "Intervals":
        """The union of (top, base) rows in any order."""
        bounds = np.asarray(rows, dtype=np.float64).reshape(-1, 2)
        if not bounds.size:
            return cls()
        bounds = bounds[np.argsort(bounds[:, 0])]
        reach = np.maximum.accumulate(bounds[:, 1])
        starts = np.flatnonzero(np.concatenate([[True], bounds[1:, 0] > reach[:-1] + 1e-9]))
        return cls(bounds=np.column_stack([bounds[starts, 0], reach[np.append(starts[1:] - 1, -1)]]))

    @classmethod
    def around(cls, depth: Array, step: float) -> "Intervals":
        """The depths that samples at a given spacing stand for."""
        # A little over half a step, so that neighbours join although depths are rounded.
        return cls.of(np.column_stack([depth - 0.51 * step, depth + 0.51 * step]))

    @cached_property
    def thickness(self) -> float:
        return float(np.diff(self.bounds, axis=1).sum())

    def __bool__(self) -> bool:
        return bool(self.bounds.size)

    def contains(self, depth: Array) -> Flags:
        if not self:
            return np.zeros(depth.shape, dtype=bool)
        row = np.searchsorted(self.bounds[:, 0], depth, side="right") - 1
        inside: Flags = (row >= 0) & (depth <= self.bounds[row, 1])
        return inside

    def __or__(self, other: "Intervals") -> "Intervals":
        return Intervals.of(np.concatenate([self.bounds, other.bounds]))

    def __sub__(self, other: "Intervals") -> "Intervals":
        edges = np.unique(np.concatenate([self.bounds, other.bounds]))
        middles = (edges[:-1] + edges[1:]) / 2
        kept = self.contains(middles) & ~other.contains(middles)
        return Intervals.of(np.column_stack([edges[:-1], edges[1:]])[kept])
