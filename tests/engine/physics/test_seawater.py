import numpy as np
import pytest

from engine.physics.seawater import hydrostatic_pressure, outside_practical_salinity_scale, water_resistivity


@pytest.mark.parametrize(
    ("salinity", "temperature", "decibar", "expected"),
    [(35, 15, 0, 0.2330), (35, 3, 1300, 0.3102), (35, 17, 1530, 0.2196), (22, 17, 1530, 0.3333)],
)
def test_check_values(salinity, temperature, decibar, expected):
    assert water_resistivity(salinity, temperature, decibar * 1e4) == pytest.approx(expected, abs=5e-5)


def test_beyond_35_degrees_follows_arps():
    assert water_resistivity(35, 80, 0) / water_resistivity(35, 35, 0) == pytest.approx(56.5 / 101.5)


@pytest.mark.parametrize("limit", [2.0, 42.0])
def test_beyond_the_salinity_scale_value_and_slope_are_continuous(limit):
    below, at, above = water_resistivity(limit + np.array([-1e-3, 0, 1e-3]), 10, 0)
    assert (above - at) / (at - below) == pytest.approx(1, abs=2e-3)


def test_extrapolation_is_flagged():
    flags = outside_practical_salinity_scale(np.array([35, 60, 35, 1]), np.array([10, 10, 40, 10]))
    assert flags.tolist() == [False, True, True, True]


def test_a_kilometre_of_seawater():
    assert hydrostatic_pressure(1000) == pytest.approx(10.1043e6)
