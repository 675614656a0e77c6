"""Seeded seismic sections whose events are known exactly."""

from types import SimpleNamespace

import numpy as np

from engine.seismic.traces import TracesInMemory

INTERVAL = 0.002


def pulse(delay, frequency=40.0):
    square = (np.pi * frequency * delay) ** 2
    return (1 - 2 * square) * np.exp(-square)


def ringing(delay, frequency=40.0):
    """Its next cycles are three quarters as high as its peak: an invitation to skip one."""
    return np.cos(2 * np.pi * frequency * delay) * np.exp(-0.29 * (frequency * delay) ** 2)


def section(events, samples, noise=0.0, seed=0, shape=pulse):
    """Events are (time on each trace, amplitude). The noise is in the signal's band, where it does most harm."""
    count = len(events[0][0])
    values = np.zeros((count, samples))
    for time, amplitude in events:
        columns = np.rint(time / INTERVAL).astype(int)[:, None] + np.arange(-45, 46)
        wave = np.reshape(amplitude, (-1, 1)) * shape(columns * INTERVAL - time[:, None])
        inside = (columns >= 0) & (columns < samples)
        values[np.nonzero(inside)[0], columns[inside]] += wave[inside]
    if noise:
        white = np.fft.rfft(np.random.default_rng(seed).normal(size=values.shape))
        band = np.fft.irfft(white * abs(np.fft.rfft(pulse(np.arange(-30, 31) * INTERVAL), samples)), samples)
        values += noise * band / band.std()
    return TracesInMemory(values, INTERVAL)


def marine_line(
    seed,
    bsr=-0.4,
    delay=0.3,
    water=1.2,
    slope=0.05,
    rough=0.0,
    dip=0.25,
    strata=0.07,
    noise=0.03,
    dead=0.0,
    polarity=1,
    muted=False,
    direct=None,
    patchy=False,
    thickening=0.0,
    samples=1500,
    count=300,
    shape=pulse,
):
    """Amplitudes are relative to the seafloor's; slope, dip and thickening are in seconds over the whole line."""
    random = np.random.default_rng(seed)
    along = np.linspace(0, 1, count)
    smooth = water + slope * along + 0.015 * np.sin(7 * along + seed)
    seafloor = smooth + rough * np.convolve(random.normal(size=count + 3), np.full(4, 0.5), "valid")
    present = np.sin(14 * along + seed) > 0 if patchy else np.full(count, bsr != 0)
    base = smooth + delay + thickening * along
    events = [(seafloor, 1.0), (2 * seafloor, -0.22), (base, bsr * present)]
    for depth in np.cumsum(random.uniform(0.012, 0.05, 55)) - abs(dip):
        time = smooth + depth + dip * along
        events.append((time, random.normal(0, strata) * (time > seafloor + 0.025)))
    if direct == "wave":
        events += [(np.full(count, 0.07), 3.0), (np.full(count, 0.17), 0.8)]
    traces = section(events, samples, noise, seed, shape)
    if direct == "noise":
        traces.values += 2 * random.normal(size=traces.values.shape) * np.exp(-traces.times / 0.08)
    if muted:
        traces.values[traces.times < seafloor[:, None] - 0.06] = 0
    live = random.random(count) >= dead
    traces.values *= polarity * 740 * live[:, None]
    return SimpleNamespace(traces=traces, seafloor=seafloor, bsr=np.where(present & live, base, np.nan), live=live)
