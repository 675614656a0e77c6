"""The moves of a chain, fitted to samples: rotated axes, and a mixture of Student's t distributions."""

from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array

COMPONENTS = 16
MOST_UNKNOWNS = 12  # the tails fall as the 16th power of distance, which leaves 4 degrees of freedom here
_ROUNDS = 12
_BROAD_SHARE = 0.04  # of jumps come from one component that is wider than the whole sample
_BORROWED = 3.0  # samples' worth of the mean covariance, which keeps a small component from collapsing


class Proposal(NamedTuple):
    centre: Array
    axes: Array  # rows are the principal axes, each one standard deviation long
    cumulative: Array  # weights of the components
    means: Array
    roots: Array  # lower-triangular square roots of their scale matrices
    quadratic: Array  # 1 + distance² / freedom of each, as coefficients of the terms of `_terms`
    heights: Array
    freedom: float


def _terms(offsets: Array) -> Array:
    """Rows of 1; x0², x0; x1·x0, x1², x1; and so on, for offsets[axis, sample]."""
    rows = [np.ones(offsets.shape[1])]
    for first, offset in enumerate(offsets):
        rows += [*(offset * offsets[: first + 1]), offset]
    return np.array(rows)


def _term_places(size: int) -> tuple[list[int], list[int]]:
    """Where each term lies in the outer product of (x, 1) with itself."""
    pairs = [(size, size), *((first, second) for first in range(size) for second in (*range(first + 1), size))]
    return [first for first, _ in pairs], [second for _, second in pairs]


def _squared_distance(means: Array, covariances: Array) -> Array:
    """Mahalanobis's, as coefficients[term, component]."""
    count, size = means.shape
    shift = np.concatenate([np.broadcast_to(np.eye(size), (count, size, size)), -means[:, :, None]], axis=2)
    form = shift.transpose(0, 2, 1) @ np.linalg.solve(covariances, shift)
    first, second = _term_places(size)
    return np.ascontiguousarray((form[:, first, second] * np.where(np.equal(first, second), 1.0, 2.0)).T)


def fit_proposal(samples: Array, random: np.random.Generator) -> Proposal:
    """By expectation–maximisation of a Gaussian mixture, whose components are then given heavier tails."""
    count, size = samples.shape
    if size > MOST_UNKNOWNS:
        raise ValueError(f"The sampler takes at most {MOST_UNKNOWNS} unknowns.")
    centre = samples.mean(axis=0)
    offsets = samples - centre
    whole = offsets.T @ offsets / count
    whole += np.diag(1e-9 * np.diag(whole) + (1e-9 * centre) ** 2 + 1e-40)
    terms, (first, second), fitted = _terms(offsets.T), _term_places(size), COMPONENTS - 1
    means = offsets[random.integers(count, size=fitted)]
    covariances, weights = np.tile(0.1 * whole, (fitted, 1, 1)), np.ones(fitted)
    moments = np.empty((fitted, size + 1, size + 1))
    for _ in range(_ROUNDS):
        coefficients = -0.5 * _squared_distance(means, covariances)
        coefficients[0] += np.log(weights) - 0.5 * np.linalg.slogdet(covariances)[1]
        levels = (coefficients.T @ terms).astype(np.float32)
        shares = np.exp(np.maximum(levels - levels.max(axis=0), -40))
        moments[:, first, second] = moments[:, second, first] = (shares / shares.sum(axis=0)) @ terms.T
        weights = moments[:, size, size].copy()
        means = moments[:, size, :size] / weights[:, None]
        scatter = moments[:, :size, :size] - weights[:, None, None] * means[:, :, None] * means[:, None, :]
        usual = scatter.sum(axis=0) / count + 1e-5 * whole
        covariances = (scatter + _BORROWED * usual) / (weights[:, None, None] + _BORROWED)

    weights = np.append((1 - _BROAD_SHARE) * weights / weights.sum(), _BROAD_SHARE)
    means, covariances = np.vstack([means, np.zeros(size)]), np.concatenate([covariances, [2 * whole]])
    freedom, roots = 16.0 - size, np.linalg.cholesky(covariances)
    quadratic = _squared_distance(means, covariances) / freedom
    quadratic[0] += 1
    # The axes are those of the correlation matrix, so that they do not depend on the units.
    spread = np.sqrt(np.diag(whole))
    variances, directions = np.linalg.eigh(whole / np.outer(spread, spread))
    axes = np.ascontiguousarray((directions * np.sqrt(np.abs(variances))).T * spread)
    heights = weights / (np.diagonal(roots, axis1=1, axis2=2) / spread).prod(axis=1)
    return Proposal(centre, axes, np.cumsum(weights), means + centre, roots, quadratic, heights, freedom)
