"""Simulated annealing of a population, and the best fit by simplex refinement."""

from typing import Protocol

import numpy as np

from engine.inversion.proposal import Proposal
from engine.physics.arrays import Array

POPULATION = 256
_MOVES = 6
_MOST_STAGES = 150
_COOLINGS = 0.5 ** np.arange(0, 12, 0.5)
_SIMPLEX_STARTS = 4


class Target(Protocol):
    """A posterior. The last three methods are the kernels of metropolis.py, compiled for it."""

    def draw_prior(self, count: int, random: np.random.Generator) -> Array: ...

    def sweep(
        self, points: Array, misfits: Array, coolness: float, moves: int, random: np.random.Generator
    ) -> None: ...

    def walk(
        self, point: Array, proposal: Proposal, thinning: int, random: np.random.Generator, out: Array
    ) -> None: ...

    def descend(self, corners: Array, most_steps: int) -> tuple[int, float]: ...


def anneal(target: Target, random: np.random.Generator, population: int = POPULATION) -> tuple[Array, Array]:
    """Draws from the prior, cooled until they are roughly a sample of the posterior; and their misfits.

    Each stage cools as far as leaves half the population effective, resamples it, and moves it.
    """
    points, misfits, coolness = target.draw_prior(population, random), np.empty(population), 0.0
    target.sweep(points, misfits, 0.0, 0, random)
    for _ in range(_MOST_STAGES):
        excess = misfits - misfits.min()
        ordered = np.sort(excess)  # several times faster than np.median on so few
        median = (ordered[(population - 1) // 2] + ordered[population // 2]) / 2
        steps = min(1 - coolness, 30 / (median + 1e-12)) * _COOLINGS
        weights = np.exp(-np.minimum(np.outer(steps, excess), 200))
        gentle = weights.sum(axis=1) ** 2 >= 0.5 * population * (weights**2).sum(axis=1)
        gentle[-1] = True
        chosen = int(np.argmax(gentle))
        coolness, cumulative = coolness + steps[chosen], np.cumsum(weights[chosen])
        places = (np.arange(population) + random.random()) / population * cumulative[-1]
        points = points[np.searchsorted(cumulative[:-1], places)]
        done = coolness > 1 - 1e-9
        target.sweep(points, misfits, coolness, _MOVES * (1 + done), random)
        if done:
            break
    return points, misfits


def best_fit(target: Target, random: np.random.Generator) -> tuple[Array, float]:
    """The point of least misfit within the prior's support, and that misfit (Chen 2006, 5.2.2)."""
    points, misfits = anneal(target, random)
    best, least = points[np.argmin(misfits)], float(misfits.min())
    # A simplex can collapse against a bound, so it is started afresh from its best corner.
    for _ in range(_SIMPLEX_STARTS):
        corners = np.vstack([best, points[random.choice(POPULATION, points.shape[1], replace=False)]])
        corner, least = target.descend(corners, 1000)
        best = corners[corner]
    return best, least
