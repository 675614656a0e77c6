import numpy as np
import pytest

from engine.seismic.migration import migrated_traces

TIMES, DISTANCE, VELOCITY = 0.8 + 0.004 * np.arange(200), 12.5 * np.arange(161), 1600.0


def section(arrival):
    square = (np.pi * 25 * (TIMES - arrival[:, None])) ** 2
    return (1 - 2 * square) * np.exp(-square)


def migrate(values):
    return np.array(list(migrated_traces(values, TIMES, DISTANCE, lambda _: np.full(200, VELOCITY), 900.0)))


def test_a_diffraction_collapses_to_its_apex():
    values = section(np.hypot(1.0, 2 * (DISTANCE - 1000) / VELOCITY))
    energy = migrate(values) ** 2
    trace, sample = np.unravel_index(np.argmax(energy), energy.shape)
    assert trace == 80 and TIMES[sample] == pytest.approx(1.0, abs=0.005)
    assert energy[76:85, 40:61].sum() > 0.9 * energy.sum() and np.sum(values[76:85] ** 2) < 0.1 * np.sum(values**2)


def test_a_flat_reflector_keeps_its_amplitude_and_phase():
    values = section(np.full(161, 1.1))
    assert migrate(values)[80] == pytest.approx(values[80], abs=0.04)


def test_a_dipping_reflector_steepens():
    dip = np.radians(12)
    arrival = 1.1 + 2 * np.sin(dip) * (DISTANCE - 1000) / VELOCITY
    assert migrate(section(arrival))[80] == pytest.approx(section(arrival / np.cos(dip))[80], abs=0.15)
