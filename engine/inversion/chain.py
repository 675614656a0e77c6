"""One Markov chain. It carries its own random numbers, so it gives the same samples in whichever process it runs."""

from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from engine.inversion.annealing import Target, anneal
from engine.inversion.proposal import Proposal, fit_proposal
from engine.physics.arrays import Array

_TUNING_DRAWS = (500, 1000)
_TUNING_THINNING = 4
_MOST_FITTED = 3000


@dataclass(frozen=True, eq=False)
class Chain:
    point: Array
    proposal: Proposal
    random: np.random.Generator


def start_chain(target: Target, seed: np.random.SeedSequence) -> Chain:
    """Anneal from the chain's own draws of the prior, then tune the moves on samples that are thrown away."""
    random = np.random.default_rng(seed)
    points, _ = anneal(target, random)
    chain = Chain(points[random.integers(len(points))], fit_proposal(points, random), random)
    for count in _TUNING_DRAWS:
        chain, draws = advance(target, chain, count, _TUNING_THINNING)
        points = np.vstack([points, draws])
        chain = retuned(chain, points)
    return chain


def retuned(chain: Chain, samples: Array) -> Chain:
    """With moves fitted to some samples. These must not be counted among the draws that follow."""
    random = deepcopy(chain.random)
    return Chain(chain.point, fit_proposal(samples[:: 1 + len(samples) // _MOST_FITTED], random), random)


def advance(target: Target, chain: Chain, count: int, thinning: int) -> tuple[Chain, Array]:
    """The moves stay fixed, so the draws are those of a true Markov chain."""
    random, draws = deepcopy(chain.random), np.empty((count, chain.point.size))
    target.walk(chain.point.copy(), chain.proposal, thinning, random, draws)
    return Chain(draws[-1].copy(), chain.proposal, random), draws
