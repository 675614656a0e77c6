"""Pore water: pressure, resistivity and salt content."""

import numpy as np

from engine.physics.arrays import Array, Flags, Numbers, as_array

GRAVITY = 9.81
WATER_DENSITY = 1030.0
SEAWATER_SALINITY = 35.0
SEAWATER_CHLORINITY = 559.0  # mM, at salinity 35

_SALINITY_RANGE = (2.0, 42.0)
_TEMPERATURE_RANGE = (-2.0, 35.0)
_ARPS_OFFSET = 21.5  # °C
_PASCAL_PER_DECIBAR = 1e4


def hydrostatic_pressure(depth_below_sea_level: Numbers) -> Array:
    """Pressure in Pa under a column of seawater, not counting the atmosphere."""
    return as_array(WATER_DENSITY * GRAVITY * depth_below_sea_level)


def salinity_from_chlorinity(chlorinity: Numbers) -> Array:
    """Practical salinity from chlorinity in mM, for water with the ion ratios of seawater."""
    return as_array(chlorinity * SEAWATER_SALINITY / SEAWATER_CHLORINITY)


def water_resistivity(salinity: Numbers, temperature: Numbers, pressure: Numbers) -> Array:
    """Rw in ohm·m from practical salinity, °C and Pa, by PSS-78 (Fofonoff 1985).

    PSS-78 holds for salinity 2–42 and −2 to 35 °C. Beyond that, Rw follows Arps's rule in
    temperature, Rw ∝ 1 / (T + 21.5), and the power law in salinity that is tangent at the limit.
    """
    import gsw

    salinity = as_array(np.where(as_array(salinity) > 0, salinity, np.nan))
    temperature = as_array(np.where(as_array(temperature) > -_ARPS_OFFSET, temperature, np.nan))
    inside_salinity = np.clip(salinity, *_SALINITY_RANGE)
    inside_temperature = np.clip(temperature, *_TEMPERATURE_RANGE)
    decibar = as_array(pressure) / _PASCAL_PER_DECIBAR
    conductivity = gsw.C_from_SP(inside_salinity, inside_temperature, decibar)
    if np.any((salinity < _SALINITY_RANGE[0]) | (salinity > _SALINITY_RANGE[1])):
        step = 1.001
        exponent = np.log(gsw.C_from_SP(inside_salinity * step, inside_temperature, decibar) / conductivity)
        conductivity = conductivity * (salinity / inside_salinity) ** (exponent / np.log(step))
    return as_array(10.0 / conductivity * (inside_temperature + _ARPS_OFFSET) / (temperature + _ARPS_OFFSET))


def outside_practical_salinity_scale(salinity: Array, temperature: Array) -> Flags:
    """Where water_resistivity extrapolates."""
    return (
        (salinity < _SALINITY_RANGE[0])
        | (salinity > _SALINITY_RANGE[1])
        | (temperature < _TEMPERATURE_RANGE[0])
        | (temperature > _TEMPERATURE_RANGE[1])
    )
