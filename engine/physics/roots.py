"""Roots of many equations at once."""

from collections.abc import Callable

import numpy as np

from engine.physics.arrays import Array, as_array


def bracketed_root(
    function: Callable[[Array], Array], low: Array, high: Array, at_low: Array, at_high: Array, tolerance: float = 1e-6
) -> Array:
    """Regula falsi with the Anderson–Björck correction. The function changes sign in each bracket; NaN stays NaN."""
    kept, at_kept, latest, at_latest = low, at_low, high, at_high
    with np.errstate(divide="ignore", invalid="ignore"):
        for _ in range(60):
            step = np.where(at_latest == 0, 0.0, at_latest * (latest - kept) / (at_latest - at_kept))
            trial = latest - step
            if not (np.abs(step) > tolerance).any():
                break
            value = function(trial)
            crossed = value * at_latest < 0
            shrink = 1 - value / at_latest
            at_kept = np.where(crossed, at_latest, at_kept * np.where(shrink > 0.1, shrink, 0.5))
            kept, latest, at_latest = np.where(crossed, latest, kept), trial, value
    return as_array(np.where(np.isnan(at_low), np.nan, trial))
