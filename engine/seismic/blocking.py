"""Reduce velocity and density logs to a few uniform layers."""

from itertools import pairwise

import numpy as np

from engine.physics.arrays import Array, Indices
from engine.seismic.synthetic import Layers

_CANDIDATES = 600


def block_logs(depth: Array, velocity: Array, density: Array, count: int) -> tuple[float, Layers]:
    """The depth of the top (m), and the `count` layers that fit ln velocity and ln density best in least squares.

    Logarithms weigh the two as a reflection coefficient does. A layer's velocity keeps the log's travel time, and its
    density is the mean. Samples that lack either value are left out, and there are never more layers than samples.
    """
    good = np.flatnonzero(np.isfinite(depth + velocity + density) & (velocity > 0) & (density > 0))
    depth, first = np.unique(depth[good], return_index=True)
    velocity, density = velocity[good[first]], density[good[first]]
    if depth.size < 2 or count < 1:
        raise ValueError("Blocking needs at least one layer, and two depths that have both a velocity and a density.")
    cuts = _best_cuts(np.log(np.column_stack([velocity, density])), min(count, depth.size))
    edges = np.concatenate([depth[:1], (depth[1:] + depth[:-1]) / 2, depth[-1:]])
    heights, thickness = np.diff(edges), np.diff(edges[cuts])
    time, mass = np.add.reduceat(heights / velocity, cuts[:-1]), np.add.reduceat(heights * density, cuts[:-1])
    return float(depth[0]), Layers(thickness, thickness / time, mass / thickness)


def _best_cuts(values: Array, count: int) -> Indices:
    """Dynamic programming, which is exact up to _CANDIDATES samples; on a longer log each cut is then refined."""
    sums = np.concatenate([np.zeros((1, 2)), np.cumsum(values - values.mean(axis=0), axis=0)])

    def explained(first: Indices, last: Indices) -> Array:
        squares = ((sums[last] - sums[first]) ** 2).sum(axis=-1)
        return np.where(last > first, squares / np.maximum(last - first, 1), -np.inf)

    places = np.unique(np.linspace(0, len(values), max(_CANDIDATES, count) + 1).round().astype(np.intp))
    gains = explained(places[:, None], places[None, :])
    best, choices = gains[0], []
    for _ in range(count - 1):
        totals = best[:, None] + gains
        choices.append(totals.argmax(axis=0))
        best = totals.max(axis=0)
    path = [places.size - 1]
    for choice in reversed(choices):
        path.append(int(choice[path[-1]]))
    cuts = places[[0, *reversed(path)]]
    for _ in range(2):
        for above, moved in pairwise(range(count)):
            options = np.arange(cuts[above] + 1, cuts[moved + 1])
            cuts[moved] = options[(explained(cuts[above], options) + explained(options, cuts[moved + 1])).argmax()]
    return cuts
