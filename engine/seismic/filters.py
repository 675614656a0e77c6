"""Display filters for a block with a row for each trace. Each returns a new block; times are in seconds."""

import numpy as np

from engine.physics.arrays import Array, as_array
from engine.seismic.traces import Samples

_ORDER = 4


def band_response(frequencies: Array, low: float | None, high: float | None) -> Array:
    """A fourth-order Butterworth filter run forward and backward: ½ at each corner (Hz), and 48 dB an octave."""
    response = np.ones(frequencies.size)
    if low:
        response *= 1 - 1 / (1 + (frequencies / low) ** (2 * _ORDER))
    if high:
        response /= 1 + (frequencies / high) ** (2 * _ORDER)
    return response


def band_pass(block: Samples, interval: float, low: float | None, high: float | None) -> Samples:
    """Zero-phase band-pass between two corners (Hz); None or 0 leaves that side open.

    The ends are felt for about two periods of the lowest corner, so read that much more than is shown.
    """
    from scipy import fft

    if low and high and low >= high:
        raise ValueError("The low corner of a band-pass must be below the high one.")
    samples = block.shape[-1]
    if not block.size or not (low or high):
        return block.copy()
    ringing = int(4 / ((low or high or 1.0) * interval))  # zeros, so that the end does not wrap onto the start
    length = fft.next_fast_len(samples + min(ringing, 4 * samples), real=True)
    spectrum = fft.rfft(block, length) * band_response(fft.rfftfreq(length, interval), low, high).astype(np.float32)
    return np.ascontiguousarray(fft.irfft(spectrum, length)[..., :samples], dtype=np.float32)


def running_sum(values: Array, half: int) -> Array:
    """The sum over `half` places on each side along the last axis, with zeros beyond the ends."""
    half = min(half, values.shape[-1])
    totals = np.cumsum(np.pad(values, [(0, 0)] * (values.ndim - 1) + [(half + 1, half)]), axis=-1)
    return as_array(totals[..., 2 * half + 1 :] - totals[..., : values.shape[-1]])


def automatic_gain(block: Samples, interval: float, window: float) -> Samples:
    """Each sample over the RMS of a centred window. Zeros are left out, so the edge of a mute does not flare."""
    half = max(round(window / interval / 2), 1)
    squares = as_array(block) ** 2
    energy = np.maximum(running_sum(squares, half), squares)  # rounding can lose a faint sample after a loud one
    live = running_sum(as_array(block != 0), half)
    gain = np.sqrt(np.divide(live, energy, out=np.zeros(block.shape), where=energy > 0))
    return np.asarray(block * gain, dtype=np.float32)


def time_gain(block: Samples, times: Array, power: float) -> Samples:
    """Each sample times (t / 1 s)^power; a power of 1 corrects spherical spreading in water. Zero until time 0."""
    gain = np.power(times, power, out=np.full(times.size, float(power == 0)), where=times > 0)
    return np.asarray(block * gain.astype(np.float32), dtype=np.float32)
