"""Compiled moves for any posterior of up to a dozen unknowns.

A posterior is a compiled function `score(point, data)` that returns the log prior and the misfit E, where the
likelihood is exp(−E); the log prior is −inf outside the support. Numba cannot cache a kernel that takes a function, so
these are inlined into thin cached wrappers, as in avo_kernel.py. Numba does not see edits to this file from there:
touch the wrappers after one.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit

from engine.inversion.proposal import COMPONENTS, Proposal
from engine.physics.arrays import Array

Score = Callable[[Array, Any], tuple[float, float]]
Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(allocates: bool = False) -> Callable[[Kernel], Kernel]:
    """Serial, cached and free of the interpreter lock. A kernel that allocates nothing needs no reference counts.

    There is no fastmath: with it, a kernel just compiled and the same one from the cache round differently, so a seed
    would not give the same samples in every process.
    """
    inner = {} if allocates else {"_nrt": False}
    options: dict[str, Any] = {"nogil": True, "cache": True, "error_model": "numpy", **inner}
    return cast(Callable[[Kernel], Kernel], njit(**options))


@njit(inline="always")
def sweep(
    score: Score, data: Any, points: Array, misfits: Array, coolness: float, moves: int, random: np.random.Generator
) -> None:
    """Metropolis steps for each member of a population, at a temperature of 1 / coolness, and its misfit afterward.

    A step is a multiple of the difference of two members as they stood at the start, so it shrinks as they cool.
    """
    count, size = points.shape
    start, trial = points.copy(), np.empty(size)
    for member in range(count):
        prior, misfit = score(start[member], data)
        for _ in range(moves):
            first, second, length = int(random.random() * count), int(random.random() * count), random.random()
            for axis in range(size):
                trial[axis] = points[member, axis] + (0.03 + length**2) * (start[first, axis] - start[second, axis])
            new_prior, new_misfit = score(trial, data)
            if prior - new_prior + coolness * (new_misfit - misfit) < random.standard_exponential():
                prior, misfit = new_prior, new_misfit
                for axis in range(size):
                    points[member, axis] = trial[axis]
        misfits[member] = misfit


@njit(inline="always")
def _eighth(value: float) -> float:
    square = value * value
    return (square * square) * (square * square)


@compiled()
def mixture_density(point: Array, centre: Array, quadratic: Array, heights: Array, spare: Array) -> float:
    """Up to a constant factor. Each component falls off as a quadratic to the power −8."""
    spare[0], row = 1.0, 1
    for first in range(point.size):
        offset = point[first] - centre[first]
        for second in range(first + 2):
            spare[row] = offset * (point[second] - centre[second]) if second <= first else offset
            row += 1
    total = 0.0
    # Four components at a time, which keeps the sums in registers and independent of each other.
    for start in range(0, COMPONENTS, 4):
        a = b = c = d = 0.0
        for term in range(row):
            value, coefficients = spare[term], quadratic[term]
            a, b = a + value * coefficients[start], b + value * coefficients[start + 1]
            c, d = c + value * coefficients[start + 2], d + value * coefficients[start + 3]
        total += heights[start] / _eighth(a) + heights[start + 1] / _eighth(b)
        total += heights[start + 2] / _eighth(c) + heights[start + 3] / _eighth(d)
    return total


@njit(inline="always")
def walk(
    score: Score, data: Any, point: Array, proposal: Proposal, thinning: int, random: np.random.Generator, out: Array
) -> None:
    """Metropolis–Hastings from a point, keeping every `thinning`th state.

    In turn: a step along one rotated axis (Chen 2006, 5.2.2), two jumps drawn from the mixture, a step shaped like one
    of its components, and two more jumps. Jumps cross the posterior at once; steps explore where the mixture is poor.
    """
    size = point.size
    centre, axes, cumulative, means, roots, quadratic, heights, freedom = proposal
    here, trial, normal, spare = point.copy(), np.empty(size), np.empty(size), np.empty(len(quadratic))
    prior, misfit = score(here, data)
    level, density, turn = prior - misfit, -1.0, 0
    for row in range(out.shape[0]):
        for _ in range(thinning):
            jump = turn % 3 != 0
            if turn == 0:
                chosen, length = int(random.random() * size), 3 * random.random() * random.standard_normal()
                for axis in range(size):
                    trial[axis] = here[axis] + length * axes[chosen, axis]
            else:
                chosen, share = 0, random.random()
                for component in range(COMPONENTS - 1):
                    chosen += cumulative[component] < share
                length = np.sqrt(freedom / (2 * random.standard_gamma(freedom / 2))) if jump else 2 * random.random()
                for axis in range(size):
                    normal[axis] = length * random.standard_normal()
                    value = means[chosen, axis] if jump else here[axis]
                    for other in range(axis + 1):
                        value += roots[chosen, axis, other] * normal[other]
                    trial[axis] = value
            turn = (turn + 1) % 6
            prior, misfit = score(trial, data)
            if prior == -np.inf:
                continue
            gain, new_density = prior - misfit - level, -1.0
            if jump:
                if density < 0:
                    density = mixture_density(here, centre, quadratic, heights, spare)
                new_density = mixture_density(trial, centre, quadratic, heights, spare)
                gain += np.log(density / new_density)
            if -gain < random.standard_exponential():
                level, density = prior - misfit, new_density
                for axis in range(size):
                    here[axis] = trial[axis]
        for axis in range(size):
            out[row, axis] = here[axis]


@njit(inline="always")
def descend(score: Score, data: Any, corners: Array, most_steps: int) -> tuple[int, float]:
    """Nelder and Mead's downhill simplex on the misfit, within the support. Gives the best corner and its misfit."""
    count, size = corners.shape
    values, centre, trial = np.empty(count), np.empty(size), np.empty(size)
    for corner in range(count):
        values[corner] = score(corners[corner], data)[1]
    best = 0
    for step in range(most_steps + 1):
        best, worst, second = 0, 0, -np.inf
        for corner in range(count):
            best = corner if values[corner] < values[best] else best
            worst = corner if values[corner] >= values[worst] else worst
        if step == most_steps or values[worst] - values[best] < 1e-6 * (1 + values[best]):
            break
        for corner in range(count):
            second = max(second, values[corner]) if corner != worst else second
        for axis in range(size):
            centre[axis] = -corners[worst, axis] / size
            for corner in range(count):
                centre[axis] += corners[corner, axis] / size
        # Reflect the worst corner; then stretch it if it has become the best, or draw it in if it is still the worst.
        factor = -1.0
        for attempt in range(2):
            for axis in range(size):
                trial[axis] = centre[axis] + factor * (corners[worst, axis] - centre[axis])
            value = score(trial, data)[1]
            if value < values[worst]:
                values[worst] = value
                for axis in range(size):
                    corners[worst, axis] = trial[axis]
            elif factor == 0.5:
                for corner in range(count):
                    for axis in range(size):
                        corners[corner, axis] = (corners[corner, axis] + corners[best, axis]) / 2
                    values[corner] = score(corners[corner], data)[1]
            if attempt == 0 and values[best] < value < second:
                break
            factor = 2.0 if value <= values[best] else 0.5
    return best, values[best]
