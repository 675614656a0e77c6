"""Least squares with two unknowns in each of many cells, and some parameters that all the cells share.

Each cell's unknowns are projected out of its residuals, so the cost is linear in the number of cells.
"""

from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array, as_array

_RIDGE = 1e-2  # keeps a cell solvable when an unknown has no effect; it damps steps, and pulls toward nothing


def cell_covariance(slopes: Array) -> Array:
    """(JᵀJ)⁻¹ for whitened slopes[..., measurement, 2]."""
    first, second = slopes[..., 0], slopes[..., 1]
    a, b, d = (first * first).sum(-1) + _RIDGE, (first * second).sum(-1), (second * second).sum(-1) + _RIDGE
    return as_array(np.stack([np.stack([d, -b], -1), np.stack([-b, a], -1)], -2) / (a * d - b * b)[..., None, None])


def cell_step(slopes: Array, residuals: Array) -> Array:
    """The Gauss–Newton change in each cell's two unknowns, with the shared parameters held."""
    pull = (slopes * residuals[..., None]).sum(-2)
    return as_array((cell_covariance(slopes) * pull[..., None, :]).sum(-1))


def contrasts(slopes: Array) -> Array:
    """For each cell, the projection onto the residuals that no choice of its unknowns can remove."""
    return as_array(np.eye(slopes.shape[-2]) - slopes @ cell_covariance(slopes) @ np.swapaxes(slopes, -1, -2))


class SharedStep(NamedTuple):
    shared: Array  # the new values
    covariance: Array


def shared_step(slopes: Array, shared_slopes: Array, residuals: Array, shared: Array) -> SharedStep:
    """One Gauss–Newton step of parameters whose prior is a standard normal, with every cell free to follow."""
    seen = (contrasts(slopes) @ shared_slopes).reshape(-1, shared.size)
    covariance = np.linalg.inv(seen.T @ seen + np.eye(shared.size))
    return SharedStep(shared + covariance @ (seen.T @ residuals.ravel() - shared), as_array(covariance))
