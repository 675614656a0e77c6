"""Tests of convergence. Draws are indexed [quantity, chain, draw].

R-hat and the effective sample size are the rank-normalised, split forms that ArviZ computes.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from engine.physics.arrays import Array, Indices, as_array

FEWEST_DRAWS = 20


class Diagnosis(NamedTuple):
    """One value for each quantity."""

    effective_samples: Array  # the least of the bulk and the 5 % and 95 % tails
    rhat: Array  # the greater of the bulk and the folded
    marginal_difference: Array


def diagnose(draws: Array) -> Diagnosis:
    quantities, chains, length = draws.shape
    if chains < 2 or length < FEWEST_DRAWS:
        raise ValueError(f"Convergence cannot be judged from fewer than 2 chains of {FEWEST_DRAWS} draws.")
    half = length // 2
    flat = draws[:, :, : 2 * half].reshape(quantities, -1)
    total, split = flat.shape[1], (2 * chains, half)
    # Chen's two independent samples are the even chains and the odd ones.
    odd = np.repeat(np.arange(chains) % 2 == 1, 2 * half)
    shares = np.where(odd, 1 / odd.sum(), -1 / (~odd).sum())
    found = np.empty((3, quantities))
    for index, values in enumerate(flat):
        order = np.argsort(values)
        ordered = values[order]
        scores, ends = _normal_scores(ordered, order)
        folded = np.abs(values - ordered[total // 2])
        folded_order = np.argsort(folded)
        series = [scores, values <= ordered[total // 20], values < ordered[-1 - total // 20]]
        found[:, index] = (
            effective_sample_size(as_array(series).reshape(3, *split)).min(),
            max(
                rhat(scores.reshape(split)), rhat(_normal_scores(folded[folded_order], folded_order)[0].reshape(split))
            ),
            np.abs(np.cumsum(shares[order])[ends]).max(),
        )
    return Diagnosis(*found)


@cache
def _normal_table() -> tuple[Array, Array]:
    scores = np.linspace(-6, 6, 2401)
    return np.array([math.erfc(-score / math.sqrt(2)) / 2 for score in scores.tolist()]), scores


def _normal_scores(ordered: Array, order: Indices) -> tuple[Array, Indices]:
    """Normal quantiles of the ranks, ties sharing one; and where each run of ties ends among the ordered values."""
    ends = np.append(np.flatnonzero(ordered[1:] != ordered[:-1]), ordered.size - 1)
    counts = np.diff(ends, prepend=-1)
    ranks = ends + 1 - (counts - 1) / 2
    scores = np.empty(ordered.size)
    scores[order] = np.repeat(np.interp((ranks - 0.375) / (ordered.size + 0.25), *_normal_table()), counts)
    return scores, ends


def rhat(chains: Array) -> float:
    """√(pooled variance / variance within chains), for chains[chain, draw]. Chains that never move give 99."""
    length, within = chains.shape[1], float(chains.var(axis=1, ddof=1).mean())
    between = float(chains.mean(axis=1).var(ddof=1))
    return min(math.sqrt((length - 1) / length + between / within), 99.0) if within > 0 else 99.0


def effective_sample_size(series: Array) -> Array:
    """Draws over the autocorrelation time, by Geyer's initial monotone sequence, for series[..., chain, draw]."""
    chains, length = series.shape[-2:]
    means = series.mean(axis=-1, keepdims=True)
    padded = min(factor << max(0, math.ceil(math.log2(2 * length / factor))) for factor in (2, 3, 5))
    spectrum = np.fft.rfft(series - means, padded)
    covariance = np.fft.irfft((spectrum.real**2 + spectrum.imag**2).mean(axis=-2), padded)[..., :length] / length
    pooled = covariance[..., :1] + means.var(axis=-2, ddof=1)
    correlation = 1 - (covariance[..., :1] * length / (length - 1) - covariance) / np.maximum(pooled, 1e-300)
    correlation[..., 0] = 1
    pairs = correlation[..., : length // 2 * 2].reshape(*correlation.shape[:-1], -1, 2).sum(axis=-1)
    time = 2 * np.maximum(np.minimum.accumulate(pairs, axis=-1), 0).sum(axis=-1) - 1
    return as_array(chains * length / np.maximum(time, 1.0))
