"""Credibility intervals and regions of a sample."""

from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array, as_array

_CELLS = 96
Limits = tuple[float, float]


def shortest_interval(values: Array, share: float) -> Limits:
    """The smallest interval that holds a share of the samples: Chen's credibility interval (Chen 2006, 5.2.2)."""
    ordered = np.sort(values)
    span = min(int(share * ordered.size), ordered.size - 1)
    first = int(np.argmin(ordered[span:] - ordered[: ordered.size - span]))
    return float(ordered[first]), float(ordered[first + span])


class JointDensity(NamedTuple):
    """A smoothed histogram. Its cells are even in the normal scores of each quantity, so that they follow a long tail
    and a sharp edge alike.
    """

    x: Array  # the middles of the cells
    y: Array
    density: Array  # [x, y]
    at_samples: Array

    def level(self, share: float) -> float:
        """The density above which that share of the samples lies."""
        return float(np.quantile(self.at_samples, 1 - share))

    def at(self, x: Array, y: Array) -> Array:
        """By bilinear interpolation. Off the grid it is that of the rim, which is zero."""
        across, up = np.interp(x, self.x, np.arange(_CELLS)), np.interp(y, self.y, np.arange(_CELLS))
        i, j = np.minimum(across.astype(int), _CELLS - 2), np.minimum(up.astype(int), _CELLS - 2)
        u, v, cells = across - i, up - j, self.density
        return as_array(
            (1 - u) * ((1 - v) * cells[i, j] + v * cells[i, j + 1])
            + u * ((1 - v) * cells[i + 1, j] + v * cells[i + 1, j + 1])
        )

    def contour(self, share: float) -> tuple[Array, Array]:
        """The edge of the smallest region that holds a share, by marching squares, as segments parted by NaN."""
        excess, nodes = self.density - self.level(share), self.x[:, None] + 1j * self.y
        corners = (np.s_[:-1, :-1], np.s_[1:, :-1], np.s_[1:, 1:], np.s_[:-1, 1:])
        values, places = (np.stack([grid[corner] for corner in corners], axis=-1) for grid in (excess, nodes))
        next_values, next_places = np.roll(values, -1, axis=-1), np.roll(places, -1, axis=-1)
        crossed = (values > 0) != (next_values > 0)
        fraction = values[crossed] / (values[crossed] - next_values[crossed])
        # A cell is crossed on two sides or on four, so its crossings pair off in order.
        ends = (places[crossed] + fraction * (next_places[crossed] - places[crossed])).reshape(-1, 2)
        line = np.column_stack([ends, np.full(len(ends), complex(np.nan, np.nan))]).ravel()
        return line.real, line.imag


def joint_density(x: Array, y: Array) -> JointDensity:
    """Of two quantities that both vary."""
    shares = 1 / (1 + np.exp(-1.7 * np.linspace(-4.5, 4.5, _CELLS + 1)))  # close to the normal distribution
    width = 0.8 * x.size ** (-1 / 6) * _CELLS / 9  # Scott's rule, in cells, narrowed for skewed posteriors
    blur = np.exp(-0.5 * ((np.arange(_CELLS)[:, None] - np.arange(_CELLS)) / width) ** 2)
    edges = []
    for values in (x, y):
        raw = np.quantile(values, shares)
        widths = blur @ np.diff(raw) / blur.sum(axis=1) + 1e-9 * np.ptp(raw)  # noisy widths would make ragged contours
        smooth = np.concatenate([[0.0], np.cumsum(widths)])
        edges.append(raw[0] + smooth / smooth[-1] * np.ptp(raw))
    counts = np.histogram2d(x, y, edges)[0]
    areas = np.outer(blur @ np.diff(edges[0]), blur @ np.diff(edges[1]))
    density = blur @ counts @ blur / areas / x.size
    density[[0, -1]] = density[:, [0, -1]] = 0.0  # closes the contours
    middles = [(side[1:] + side[:-1]) / 2 for side in edges]
    found = JointDensity(middles[0], middles[1], density, np.empty(0))
    # A sample's own share of the density is left out, or the outer contours would be drawn too tight.
    own = found._replace(density=1 / areas / x.size).at(x, y)
    return found._replace(at_samples=np.maximum(found.at(x, y) - own, 0.0))
