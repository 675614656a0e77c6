import numpy as np
import pytest
from scipy.optimize import minimize

from engine.inversion.sparse_spike import Problem, convolve, objective, reflectivity, solve
from engine.seismic.wavelet_fitting import reshaped
from engine.seismic.wavelets import ricker

WAVELET = reshaped(ricker(30, 0.004).values, 0.5)
MATRIX = np.column_stack([np.convolve(spike, WAVELET, "same") for spike in np.eye(90)])
SPIKES = np.zeros(90)
SPIKES[[25, 40, 62]] = 0.08, -0.15, 0.07
DATA = (MATRIX @ SPIKES + np.random.default_rng(0).normal(0, 0.003, 90))[None]
FLAT = np.zeros((1, 90))


def test_convolution_is_numpys_and_its_reverse_is_its_adjoint():
    assert convolve(SPIKES, WAVELET) == pytest.approx(MATRIX @ SPIKES)
    assert convolve(DATA[0], WAVELET[::-1]) == pytest.approx(MATRIX.T @ DATA[0])


def test_at_p_1_it_reaches_the_minimum_that_a_general_optimiser_finds():
    def cost(halves):
        residual = MATRIX @ (halves[:90] - halves[90:]) - DATA[0]
        slope = 2 * 64 * MATRIX.T @ residual
        return halves.sum() + 64 * residual @ residual, np.concatenate([1 + slope, 1 - slope])

    peer = minimize(cost, np.zeros(180), jac=True, bounds=[(0, None)] * 180, options={"ftol": 1e-14})
    problem = Problem(8.0, power=1.0, iterations=400)
    assert objective(DATA, WAVELET, solve(DATA, WAVELET, FLAT, problem).spikes, problem) == pytest.approx(
        peer.fun, 1e-4
    )


def test_p_below_1_is_sparser_and_lowers_its_own_objective():
    problem = Problem(8.0)
    found, convex = (solve(DATA, WAVELET, FLAT, own).spikes for own in (problem, problem._replace(power=1.0)))
    assert found[0] == pytest.approx(SPIKES, abs=0.012) and np.count_nonzero(found) < np.count_nonzero(convex)
    assert objective(DATA, WAVELET, found, problem) < objective(DATA, WAVELET, convex, problem)


def test_bounds_hold_and_do_better_than_clipping():
    problem = Problem(8.0, power=1.0, anchor=0.1, bounds=(-0.04, 0.04))
    found = solve(DATA, WAVELET, FLAT, problem).departure
    clipped = np.clip(solve(DATA, WAVELET, FLAT, problem._replace(bounds=None)).departure, -0.04, 0.04)
    costs = [objective(DATA, WAVELET, reflectivity(own), problem) for own in (found, clipped)]
    assert np.abs(found).max() == pytest.approx(0.04) and costs[0] < 0.95 * costs[1]


def test_a_trace_does_not_depend_on_its_neighbours():
    block = np.vstack([np.random.default_rng(1).normal(0, 0.05, (70, 90)), DATA])
    together = solve(block, WAVELET, np.zeros(block.shape), Problem(8.0)).departure
    assert together[-1] == pytest.approx(solve(DATA, WAVELET, FLAT, Problem(8.0)).departure[0], abs=1e-8)
