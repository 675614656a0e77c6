"""Averages and trends along depth."""

import numpy as np

from engine.physics.arrays import Array, as_array


def window_mean(depth: Array, values: Array, centres: Array, length: float) -> Array:
    """Mean of the values present within half a length of each centre; NaN where there are none.

    values may have several rows.
    """
    present = np.isfinite(values)
    totals, counts = np.zeros((2, *values.shape[:-1], depth.size + 1))
    np.cumsum(np.where(present, values, 0.0), axis=-1, out=totals[..., 1:])
    np.cumsum(present, axis=-1, out=counts[..., 1:])
    first = np.searchsorted(depth, centres - length / 2, side="left")
    last = np.searchsorted(depth, centres + length / 2, side="right")
    count = counts.take(last, -1) - counts.take(first, -1)
    return as_array(
        np.where(count > 0, (totals.take(last, -1) - totals.take(first, -1)) / np.maximum(count, 1), np.nan)
    )


def running_mean(depth: Array, values: Array, length: float) -> Array:
    """A running average over a depth window, missing wherever the value itself is."""
    return as_array(np.where(np.isfinite(values), window_mean(depth, values, depth, length), np.nan))


def quantile_trend(depth: Array, values: Array, quantile: float, node_count: int) -> tuple[Array, Array]:
    """Nodes (depth, value) of a broken line with the given share of the samples below it.

    A high quantile follows the upper envelope and ignores excursions below it, however deep.
    Nodes stand at quantiles of depth, so that each has data around it.
    """
    present = np.isfinite(values)
    depth, values = depth[present], values[present]
    stride = max(1, depth.size // 500)
    nodes = np.unique(np.quantile(depth, np.linspace(0, 1, max(1, min(node_count, depth.size // 4 + 1)))))
    depth, values = depth[::stride], values[::stride]
    basis = np.column_stack([np.interp(depth, nodes, row) for row in np.eye(nodes.size)])
    fitted = np.full(nodes.size, np.quantile(values, quantile))
    floor = 1e-5 * (float(np.abs(values).max()) or 1.0)
    ridge = 1e-15 / floor * np.eye(nodes.size)  # a node with no samples beside it stays where it is
    for _ in range(80):  # iteratively reweighted least squares on the pinball loss
        residual = values - basis @ fitted
        weights = np.where(residual > 0, quantile, 1 - quantile) / np.maximum(np.abs(residual), floor)
        weighted = basis.T * weights
        step = np.linalg.solve(weighted @ basis + ridge, weighted @ residual)
        fitted = fitted + step
        if np.abs(step).max() < 5 * floor:
            break
    return as_array(nodes), as_array(fitted)
