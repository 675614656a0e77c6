"""Constrained sparse-spike inversion (Lu & McMechan 2004, eq. 3, with q = 2).

With x = ½ ln(impedance), the reflection coefficients are rᵢ = xᵢ − xᵢ₋₁, and each trace minimises

    F = Σ |rᵢ|^p + λ² Σ (dᵢ − (w ∗ r)ᵢ)² + μ Σ (xᵢ − trendᵢ)²

with x − trend between two bounds. The method is ADMM. Its linear step is one banded system for every trace, so it is
factored once and solved for many traces together. p < 1 is reached by reweighting from p = 1, and is a local minimum.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array, as_array

_LANES = 64  # traces solved together
_UNBOUNDED = 1e30


class Problem(NamedTuple):
    weight: float  # λ, for a wavelet whose peak is 1
    power: float = 0.9
    anchor: float = 0.0  # μ
    bounds: tuple[float, float] | None = None
    iterations: int = 120


class Solution(NamedTuple):
    departure: Array  # x − trend
    spikes: Array  # r, with exact zeros


def reflectivity(half_logarithm: Array) -> Array:
    """r along the last axis. It is the inverse tanh of eq. 2's coefficient, and within 2 % of that up to 0.24."""
    return np.diff(half_logarithm, axis=-1, prepend=half_logarithm[..., :1])


def convolve(series: Array, wavelet: Array) -> Array:
    """Along the last axis, keeping its length. The wavelet has an odd length, and is centred."""
    count, half = series.shape[-1], wavelet.size // 2
    size = -(-(count + wavelet.size) // 128) * 128
    return as_array(
        np.fft.irfft(np.fft.rfft(series, size) * np.fft.rfft(wavelet, size), size)[..., half : half + count]
    )


def objective(data: Array, wavelet: Array, spikes: Array, problem: Problem) -> Array:
    """Eq. 3 for each trace."""
    misfit = ((data - convolve(spikes, wavelet)) ** 2).sum(axis=-1)
    return as_array((np.abs(spikes) ** problem.power).sum(axis=-1) + problem.weight**2 * misfit)


@lru_cache(maxsize=8)
def _factors(taps: tuple[float, ...], count: int, stiffness: float, diagonal: float) -> tuple[Array, Array, Array]:
    """Cholesky's L of (WD)ᵀWD + stiffness DᵀD + diagonal: the band left of each row, that of Lᵀ, and 1/Lᵢᵢ."""
    from scipy import linalg, sparse

    half, width = len(taps) // 2, min(len(taps), count - 1)
    lags = [lag for lag in range(-half, half + 1) if abs(lag) < count]
    difference = sparse.diags([1.0, -1.0], [0, -1], (count, count), format="csr")
    forward = sparse.diags([taps[half - lag] for lag in lags], lags, (count, count), format="csr") @ difference
    normal = forward.T @ forward + stiffness * difference.T @ difference
    band = np.array([np.pad(normal.diagonal(lag), (0, lag)) for lag in range(width + 1)])
    band[0] += diagonal
    factor = linalg.cholesky_banded(band, lower=True)
    lower, upper = np.zeros((2, count, -(-width // 4) * 4))
    for lag in range(1, width + 1):
        lower[lag:, lag - 1] = upper[:-lag, lag - 1] = factor[lag, :-lag]
    return lower, upper, 1 / factor[0]


def solve(data: Array, wavelet: Array, trend: Array, problem: Problem) -> Solution:
    """data and trend have a row for each trace. A trace's result does not depend on the others."""
    from engine.inversion.sparse_spike_kernel import iterate

    # The splitting converges fastest with its penalty between the curvature of the misfit and the pull of the spikes.
    stiffness = 15.5 * float(np.sqrt(problem.weight) * np.linalg.norm(wavelet))
    hold = 0.01 * stiffness if problem.bounds else 0.0
    taps = tuple((np.sqrt(2) * problem.weight * wavelet).tolist())
    factors = _factors(taps, data.shape[1], stiffness, 2 * problem.anchor + hold)
    least, most = problem.bounds or (-_UNBOUNDED, _UNBOUNDED)
    departure, spikes = np.empty((2, *data.shape))
    for first in range(0, len(data), _LANES):
        rows = slice(first, first + _LANES)
        known = reflectivity(trend[rows])
        back = 2 * problem.weight**2 * convolve(data[rows] - convolve(known, wavelet), wavelet[::-1])
        pull, known = (np.ascontiguousarray(block.T) for block in (-np.diff(back, axis=1, append=0.0), known))
        found = iterate(
            *factors, pull, known, (stiffness, hold), (least, most), float(problem.power), problem.iterations
        )
        departure[rows], spikes[rows] = np.clip(found[0].T, least, most), found[1].T
    return Solution(departure, spikes)
