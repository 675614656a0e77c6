"""Wavelets for inversion: from the spectrum of the traces, and fitted to the reflectivity at wells."""

from collections.abc import Sequence

import numpy as np

from engine.physics.arrays import Array, as_array


def _taper(half: int) -> Array:
    return as_array(np.sin(np.pi * np.minimum(1 - np.abs(np.arange(-half, half + 1)) / (half + 1), 0.5)) ** 2)


def reshaped(wavelet: Array, phase: float = 0.0, delay: float = 0.0) -> Array:
    """With its phase turned (radians), and delayed by so many samples."""
    size = 8 * wavelet.size
    turn = np.exp(1j * (phase - 2 * np.pi * np.fft.rfftfreq(size) * delay))
    return as_array(np.fft.irfft(np.fft.rfft(wavelet, size) * turn, size)[: wavelet.size])


def zero_phase(block: Array, half: int) -> Array:
    """The wavelet whose power is that of the traces (rows), taking reflectivity to be white. Its peak is 1."""
    size = 2 * max(block.shape[1], 4 * half)
    places = np.arange(block.shape[1]) + 0.5
    ends = np.sin(np.pi / 2 * np.minimum(1, np.minimum(places, places[::-1]) / half)) ** 2
    power = (np.abs(np.fft.rfft(block * ends, size)) ** 2).mean(axis=0)
    lags = np.minimum(np.arange(size), size - np.arange(size))
    smooth = np.fft.rfft(np.fft.irfft(power, size) * np.cos(np.pi / 2 * np.minimum(lags / (2 * half), 1)) ** 2).real
    wavelet = np.roll(np.fft.irfft(np.sqrt(np.maximum(smooth, 0)), size), half)[: 2 * half + 1]
    wavelet = without_mean(wavelet * _taper(half))
    return as_array(wavelet / wavelet[half])


def without_mean(wavelet: Array) -> Array:
    """Seismic traces hold nothing at 0 Hz, and a wavelet that did would let them bend the trend."""
    taper = _taper(wavelet.size // 2)
    return as_array(wavelet - taper * wavelet.sum() / taper.sum())


def convolution_matrix(reflectivity: Array, half: int) -> Array:
    """Times a wavelet of 2 half + 1 samples, it gives the synthetic."""
    return np.lib.stride_tricks.sliding_window_view(np.pad(reflectivity, half), 2 * half + 1)[:, ::-1]


def constant_phase(start: Array, matrix: Array, observed: Array) -> tuple[Array, float]:
    """A wavelet turned by the phase (radians) that fits best, and scaled so that its synthetic has the traces' energy.

    The scale of least squares would shrink with the correlation, and a poor tie would then inflate every contrast.
    """
    pair = np.column_stack([start, without_mean(reshaped(start, np.pi / 2) * _taper(start.size // 2))])
    shares = np.linalg.lstsq(matrix @ pair, observed, rcond=None)[0]
    wavelet = pair @ shares
    gain = np.linalg.norm(observed) / max(float(np.linalg.norm(matrix @ wavelet)), 1e-300)
    return as_array(wavelet * gain), float(np.arctan2(shares[1], shares[0]))


def least_squares(start: Array, matrix: Array, observed: Array) -> Array:
    """Every sample fitted. It is damped toward a first estimate: more at its ends, and the worse that fits."""
    residual, taper = observed - matrix @ start, _taper(start.size // 2)
    damping = start.size * np.mean(residual**2) / (0.3**2 * np.sum(start**2))  # expecting it to change by 30 %
    tapered = matrix * taper
    step = np.linalg.solve(tapered.T @ tapered + (damping + 1e-300) * np.eye(start.size), tapered.T @ residual)
    return without_mean(start + taper * step)


def correlation(first: Array, second: Array) -> float:
    """Pearson's, over the samples that both have. NaN if either is constant."""
    known = np.isfinite(first + second)
    if known.sum() < 3:
        return float("nan")
    a, b = (series[known] - series[known].mean() for series in (first, second))
    size = float(np.linalg.norm(a) * np.linalg.norm(b))
    return float(a @ b) / size if size else float("nan")


def correlation_band(value: float, count: int, wavelet: Array) -> Sequence[float]:
    """± one standard deviation by Fisher's z. Of count samples, one in Σ (autocorrelation)² is independent."""
    alike = np.correlate(wavelet, wavelet, "full") / np.sum(wavelet**2)
    spread = 1 / np.sqrt(max(count / np.sum(alike**2) - 3, 1))
    return [float(np.tanh(np.arctanh(np.clip(value, -0.999999, 0.999999)) + side * spread)) for side in (-1, 1)]
