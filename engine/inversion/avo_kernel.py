"""The compiled AVO posterior, and the moves of metropolis.py compiled for it.

Rpp is unchanged when all four velocities, or both densities, are scaled together. Where the prior leaves such a scale
free it is integrated out: the chain moves in ratios to Vp1 or ρ1, whose prior weight is ∫ sⁿ⁻¹ ds over the scales s
that the bounds allow, for n scaled values. `expand` then draws the scale exactly.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from engine.inversion import metropolis
from engine.inversion.metropolis import compiled
from engine.inversion.proposal import Proposal
from engine.physics.arrays import Array, Indices

_FASTEST_SHEAR = 3**0.5 / 2
_ZERO, _ONE = np.float32(0), np.float32(1)
Singles = NDArray[np.float32]


class AvoData(NamedTuple):
    """A model is Vp1, Vs1, ρ1, Vp2, Vs2, ρ2, then hydrate, gas, porosity, clay and the porosity step."""

    rays: Singles  # rows of sin² θ, cos θ, the observed coefficient and 1/σ; padded with columns of no weight
    least_cosine: float  # squared
    whitening: Singles  # W, where W Wᵀ is the inverse of the covariance; empty if that is diagonal
    bounds: Array  # low and high of each value of a model
    free: Indices  # the places in a model of a point's coordinates
    velocity_count: int  # n of each scale, or 0 if it is not integrated out
    density_count: int
    density_increases: bool
    line: tuple[float, float, float]  # slope, and the least and greatest Vs1 − slope × Vp1
    table: Array  # [layer, saturation, porosity, clay, property]; empty unless the unknowns are saturations
    table_ends: Array  # [layer, axis, first or last]; the saturation axis is even in the square root
    model: Array  # scratch, holding the fixed values
    residual: Singles  # scratch
    whitened: Singles  # scratch


@njit(inline="always")
def _terms(p2: Any, cosine: Any, slowness: Any, shear_cosine: Any, layers: tuple[Any, ...]) -> tuple[Any, Any]:
    """The top and bottom of Zoeppritz's Rpp as physics.zoeppritz writes it, in units of Vp1 and ρ1."""
    vs1, vs2, density, d, fluids = layers
    b, c, upper_cosine = density - d * p2, _ONE + d * p2, np.sqrt(_ONE - vs1 * vs1 * p2)
    f = b * upper_cosine * vs2 + fluids + c * vs1 * shear_cosine
    h = (b - _ONE) * vs1 * p2 - d * upper_cosine * p2 * slowness
    odd, even = cosine * (b * f - d * shear_cosine * h), c * slowness * f + (b - _ONE) * vs2 * h
    return odd - even, odd + even


@njit(inline="always")
def _root(square: Any) -> complex:
    size = np.sqrt(abs(square))
    return complex(size if square > 0 else _ZERO, _ZERO if square > 0 else size)


@njit(inline="always")
def _square(value: Any) -> Any:
    return value * value


@compiled()
def misfit(
    model: Array, rays: Singles, least_cosine: float, whitening: Singles, residual: Singles, whitened: Singles
) -> float:
    """E = ½ rᵀ C⁻¹ r (Chen 2006, eq. 5.3), for the real part of Rpp.

    Square roots set the cost, so Rpp is in single precision. Its error is far below that of any data.
    """
    shear1, shear2, density = model[1] / model[0], model[4] / model[0], model[5] / model[2]
    vs2, d = np.float32(shear2), np.float32(2 * (density * shear2 * shear2 - shear1 * shear1))
    layers = np.float32(shear1), vs2, np.float32(density), d, np.float32(shear1 + shear2 == 0)
    excess = np.float32((model[0] / model[3]) ** 2 - 1)
    if excess + least_cosine > 1e-6:
        for ray in range(residual.size):
            p2, cosine = rays[0, ray], rays[1, ray]
            top, bottom = _terms(p2, cosine, np.sqrt(excess + cosine * cosine), np.sqrt(_ONE - vs2 * vs2 * p2), layers)
            residual[ray] = top / bottom - rays[2, ray]
    else:
        for ray in range(residual.size):
            p2, cosine = rays[0, ray], rays[1, ray]
            over, under = _terms(p2, cosine, _root(excess + cosine * cosine), _root(_ONE - vs2 * vs2 * p2), layers)
            real = (over.real * under.real + over.imag * under.imag) / (
                under.real * under.real + under.imag * under.imag
            )
            residual[ray] = real - rays[2, ray]
    # No loop over the rays carries a sum, so each is vectorised without its arithmetic being reordered.
    for ray in range(residual.size):
        whitened[ray] = residual[ray] * rays[3, ray]
    for row in range(0, whitening.shape[0], 4):
        a, b, c, e = residual[row], residual[row + 1], residual[row + 2], residual[row + 3]
        for ray in range(residual.size):
            upper = a * whitening[row, ray] + b * whitening[row + 1, ray]
            whitened[ray] += upper + (c * whitening[row + 2, ray] + e * whitening[row + 3, ray])
    first = second = third = fourth = _ZERO
    for quarter in range(residual.size // 4):
        first += _square(whitened[4 * quarter])
        second += _square(whitened[4 * quarter + 1])
        third += _square(whitened[4 * quarter + 2])
        fourth += _square(whitened[4 * quarter + 3])
    return float(np.float64((first + second) + (third + fourth))) / 2


@njit(inline="always")
def _cell(value: float, first: float, last: float, nodes: int) -> tuple[int, float]:
    place = (value - first) / (last - first) * (nodes - 1)
    index = max(0, min(int(place), nodes - 2))
    return index, place - index


@compiled()
def _look_up(model: Array, table: Array, ends: Array) -> None:
    """Fill the elastic values from the rock's, by trilinear interpolation."""
    for layer in range(2):
        i, u = _cell(np.sqrt(model[6 + layer]), ends[layer, 0, 0], ends[layer, 0, 1], table.shape[1])
        j, v = _cell(model[8] + layer * model[10], ends[layer, 1, 0], ends[layer, 1, 1], table.shape[2])
        k, w = _cell(model[9], ends[layer, 2, 0], ends[layer, 2, 1], table.shape[3])
        for part in range(3):
            value = 0.0
            for corner in range(8):
                di, dj, dk = corner >> 2, corner >> 1 & 1, corner & 1
                weight = (u if di else 1 - u) * (v if dj else 1 - v) * (w if dk else 1 - w)
                value += weight * table[layer, i + di, j + dj, k + dk, part]
            model[3 * layer + part] = value


@njit(inline="always")
def _power(value: float, count: int) -> float:
    """For counts of 2 to 4."""
    return value * value * (value if count > 2 else 1.0) * (value if count > 3 else 1.0)


@compiled()
def _place(point: Array, data: AvoData) -> tuple[float, float, float, float]:
    """Put a point into data.model. Gives the allowed range of the velocity scale and of the density scale, each raised
    to its n; one that is not integrated out gives (0, 1), and a point outside the prior gives zeros.
    """
    model, bounds, outside = data.model, data.bounds, (0.0, 0.0, 0.0, 0.0)
    for axis in range(point.size):
        if not point[axis] > 0 and data.free[axis] < 10:
            return outside
        model[data.free[axis]] = point[axis]
    if data.table.size:
        for index in range(6, 11):
            if not bounds[index, 0] <= model[index] <= bounds[index, 1]:
                return outside
        _look_up(model, data.table, data.table_ends)
        return 0.0, 1.0, 0.0, 1.0
    if model[1] >= _FASTEST_SHEAR * model[0] or model[4] >= _FASTEST_SHEAR * model[3]:
        return outside
    if data.density_increases and model[2] > model[5]:
        return outside
    slow, fast = 0.0, 1e30
    for index in range(5):
        if index != 2 and model[index] > 0:
            slow, fast = max(slow, bounds[index, 0] / model[index]), min(fast, bounds[index, 1] / model[index])
    slope, least, greatest = data.line
    gap = model[1] - slope * model[0] + 1e-200
    slow, fast = max(slow, min(least / gap, greatest / gap)), min(fast, max(least / gap, greatest / gap))
    light = max(bounds[2, 0] / model[2], bounds[5, 0] / model[5])
    heavy = min(bounds[2, 1] / model[2], bounds[5, 1] / model[5])
    if not (slow < fast if data.velocity_count else slow - 1e-12 <= 1 <= fast + 1e-12):
        return outside
    if not (light < heavy if data.density_count else light - 1e-12 <= 1 <= heavy + 1e-12):
        return outside
    slow, fast = (
        (_power(slow, data.velocity_count), _power(fast, data.velocity_count)) if data.velocity_count else (0.0, 1.0)
    )
    light, heavy = (light * light, heavy * heavy) if data.density_count else (0.0, 1.0)
    return slow, fast, light, heavy


@compiled()
def _score(point: Array, data: AvoData) -> tuple[float, float]:
    slow, fast, light, heavy = _place(point, data)
    if fast == 0:
        return -np.inf, np.inf
    found = misfit(data.model, data.rays, data.least_cosine, data.whitening, data.residual, data.whitened)
    return np.log((fast - slow) * (heavy - light)), found


@compiled(allocates=True)
def expand(data: AvoData, points: Array, shares: Array, out: Array) -> None:
    """Whole models from points, with the two scales at the given quantiles of their conditional distributions."""
    for row in range(points.shape[0]):
        slow, fast, light, heavy = _place(points[row], data)
        speed = (slow + shares[row, 0] * (fast - slow)) ** (1 / data.velocity_count) if data.velocity_count else 1.0
        weight = np.sqrt(light + shares[row, 1] * (heavy - light)) if data.density_count else 1.0
        for index in range(out.shape[1]):
            out[row, index] = data.model[index] * (weight if index == 2 or index == 5 else speed)


@compiled(allocates=True)
def sweep(
    data: AvoData, points: Array, misfits: Array, coolness: float, moves: int, random: np.random.Generator
) -> None:
    metropolis.sweep(_score, data, points, misfits, coolness, moves, random)


@compiled(allocates=True)
def walk(
    data: AvoData, point: Array, proposal: Proposal, thinning: int, random: np.random.Generator, out: Array
) -> None:
    metropolis.walk(_score, data, point, proposal, thinning, random, out)


@compiled(allocates=True)
def descend(data: AvoData, corners: Array, most_steps: int) -> tuple[int, float]:
    return metropolis.descend(_score, data, corners, most_steps)
