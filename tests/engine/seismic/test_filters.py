import numpy as np
import pytest
from pytest import approx
from scipy import signal

from engine.seismic.filters import automatic_gain, band_pass, time_gain
from engine.seismic.spectrum import dominant_period, ghost_notch, mean_spectrum
from tests.sections import pulse

TIMES = 0.002 * np.arange(1000)


def sine(frequency):
    return np.sin(2 * np.pi * frequency * TIMES, dtype=np.float32)[None]


def test_band_pass_keeps_the_band_in_phase_and_halves_its_corners():
    assert band_pass(sine(3) + sine(35) + sine(220), 0.002, 12, 90)[0, 200:800] == approx(
        sine(35)[0, 200:800], abs=0.005
    )
    assert band_pass(sine(12), 0.002, 12, None)[0, 200:800] == approx(sine(12)[0, 200:800] / 2, abs=0.005)
    with pytest.raises(ValueError, match="below the high"):
        band_pass(sine(12), 0.002, 90, 12)


def test_gain_evens_out_decay_and_leaves_a_mute_alone():
    block = sine(31) * np.exp(-2 * TIMES) * (TIMES > 0.5)
    gained = automatic_gain(block, 0.002, 0.2)[0]
    assert not gained[:250].any()
    assert gained[320:900] == approx(np.sqrt(2) * sine(31)[0, 320:900], abs=0.06)
    assert abs(gained).max() < 1.7
    assert time_gain(np.ones((1, 4), np.float32), np.array([-1, 0, 0.25, 4]), 0.5)[0] == approx([0, 0, 0.5, 2])


def test_the_spectrum_of_a_ricker():
    spectrum = mean_spectrum(pulse(TIMES - 1)[None], 0.002)
    ratio = spectrum.frequency[20:400] / 40
    assert spectrum.decibels[20:400] == approx(20 * np.log10(ratio**2 * np.exp(1 - ratio**2)), abs=0.01)
    assert dominant_period(pulse(TIMES - 1)[None], 0.002) == approx(1 / 40, rel=0.1)


@pytest.mark.parametrize("depth", [7.5, 10, 15, None])
def test_the_ghost_notch_gives_the_tow_depth(depth):
    wavelet = pulse(TIMES[:100] - 0.1, 70) - (0.9 * pulse(TIMES[:100] - 0.1 - 2 * depth / 1500, 70) if depth else 0)
    random = np.random.default_rng(0)
    block = signal.fftconvolve(random.normal(size=(60, 400)), wavelet[None], "same") + random.normal(0, 0.05, (60, 400))
    notch = ghost_notch(mean_spectrum(block, 0.002))
    assert notch.tow_depth == approx(depth, rel=0.03) if depth else notch is None


def test_a_dead_block_has_no_notch():
    assert ghost_notch(mean_spectrum(np.zeros((3, 50), np.float32), 0.002)) is None
