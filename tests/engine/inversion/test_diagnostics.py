import numpy as np
import pytest
from scipy import signal, stats

from engine.inversion.credibility import joint_density, shortest_interval
from engine.inversion.diagnostics import diagnose


def noise(*shape):
    return np.random.default_rng(3).standard_normal(shape)


@pytest.mark.parametrize("memory", [0.0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregression(memory):
    found = diagnose(signal.lfilter([1], [1, -memory], noise(1, 4, 20000)))
    assert found.effective_samples[0] == pytest.approx(80000 * (1 - memory) / (1 + memory), rel=0.1)
    assert found.rhat[0] < 1.005


@pytest.mark.parametrize(
    "spoil",
    [
        lambda draws: draws + np.array([0, 0, 0, 0.6])[:, None],
        lambda draws: draws * np.array([1, 1, 1, 2])[:, None],
        lambda draws: draws + np.linspace(0, 1, 1000),
        lambda draws: 0 * draws,
    ],
    ids=["one is shifted", "one is wider", "all drift", "none moves"],
)
def test_rhat_notices(spoil):
    assert diagnose(spoil(noise(1, 4, 1000))).rhat[0] > 1.01


def test_chens_test_is_the_two_sample_distance():
    draws = noise(1, 3, 400).round(1)
    expected = stats.ks_2samp(draws[0, ::2].ravel(), draws[0, 1]).statistic
    assert diagnose(draws).marginal_difference[0] == pytest.approx(expected)


def test_a_short_chain_is_refused():
    with pytest.raises(ValueError, match="cannot be judged"):
        diagnose(noise(1, 4, 10))


def test_the_shortest_interval_of_an_exponential_starts_at_zero():
    values = np.random.default_rng(0).exponential(size=50000)
    assert shortest_interval(values, 0.9) == pytest.approx((0, np.log(10)), abs=0.03)


@pytest.mark.parametrize("share", [0.5, 0.75, 0.9, 0.99])
def test_the_contours_of_a_gaussian_are_circles(share):
    x, y = noise(2, 12000)
    across, up = joint_density(x, 100 * y).contour(share)
    assert np.nanmedian(np.hypot(across, up / 100)) == pytest.approx(np.sqrt(-2 * np.log(1 - share)), rel=0.04)
