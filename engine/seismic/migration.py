"""Kirchhoff time migration of a stacked line."""

from collections.abc import Callable, Iterator

import numpy as np

from engine.physics.arrays import Array
from engine.seismic.traces import Samples

_FINER = 4  # resampling, so that linear interpolation loses little


def migrated_traces(
    values: Samples, times: Array, distance: Array, velocity: Callable[[int], Array], reach: float
) -> Iterator[Array]:
    """Each trace of m(x₀, t₀) = Σ Δx (t₀/t) (2/V) (2πt)^−½ D½ d(x, t), along t² = t₀² + 4(x − x₀)²/V².

    D½ is the half derivative. A plane reflector keeps its amplitude and phase. distance (m) rises; velocity gives a
    trace's RMS velocity (m/s) at each time, and should vary slowly along the line. reach (m) is half the aperture.
    """
    from engine.seismic.migration_kernel import diffraction_sum

    interval, size = float(times[1] - times[0]), 2 * times.size
    shaping = np.sqrt(-2j * np.pi * np.fft.rfftfreq(size, interval))
    widths, prepared = np.gradient(distance), np.empty((0, _FINER * times.size))
    held = range(0)
    for row, at in enumerate(distance):
        first, last = np.searchsorted(distance, [at - reach, at + reach]).tolist()
        if last > held.stop:  # only the traces within a couple of apertures are held
            held = range(first, min(last + max(last - first, 64), distance.size))
            spectrum = np.fft.rfft(values[held.start : held.stop].astype(np.float64), size) * shaping
            fine = _FINER * np.fft.irfft(spectrum, _FINER * size)[:, : _FINER * times.size]
            prepared = np.ascontiguousarray(np.pad(fine.cumsum(axis=1).cumsum(axis=1), ((0, 0), (1, 0))))
        near, block = slice(first, last), prepared[first - held.start : last - held.start]
        yield diffraction_sum(block, interval / _FINER, times, distance[near], widths[near], at, velocity(row), reach)
