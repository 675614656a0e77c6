"""The phase boundary of methane hydrate in seawater (Tishchenko et al. 2005, eq. 24).

It is a fit above freezing only.
"""

import numpy as np

from engine.physics.arrays import Array, Numbers, as_array

_KELVIN = 273.15
TEMPERATURE_RANGE = (-2.0, 40.0)  # °C, searched for the boundary


def dissociation_pressure(temperature: Numbers, salinity: Numbers) -> Array:
    """In Pa, from °C and ‰. The terms nearly cancel, so it needs double precision."""
    t = as_array(temperature) + _KELVIN
    log = np.log(t)
    fresh = -1.6444866e3 - 0.1374178 * t + 5.4979866e4 / t + 2.64118188e2 * log
    linear = 1.1178266e4 + 7.67420344 * t - 4.515213e-3 * t**2 - 2.04872879e5 / t - 2.17246046e3 * log
    square = 1.70484431e2 + 0.118594073 * t - 7.0581304e-5 * t**2 - 3.09796169e3 / t - 33.2031996 * log
    return as_array(1e6 * np.exp(fresh + salinity * linear + salinity**2 * square))


def boundary_temperature(pressure: Numbers, salinity: float) -> Array:
    """The °C above which hydrate melts at a pressure in Pa; NaN outside the range of the fit."""
    temperatures = np.linspace(*TEMPERATURE_RANGE, 841)
    logs = np.log(dissociation_pressure(temperatures, salinity))
    # Far from its data the fit turns back on itself; only the rising part around 10 °C is used.
    falling = np.flatnonzero(np.diff(logs) <= 0)
    middle = int(np.searchsorted(temperatures, 10.0))
    part = slice(max(falling[falling < middle], default=-1) + 1, min(falling[falling >= middle], default=840) + 1)
    return as_array(np.interp(np.log(np.maximum(pressure, 1.0)), logs[part], temperatures[part], np.nan, np.nan))


def base_of_stability(depth: Array, temperature: Array, pressure: Array, salinity: float) -> float:
    """The first depth at which a profile crosses the boundary; NaN if it starts outside or never crosses."""
    margin = boundary_temperature(pressure, salinity) - temperature
    first = int(np.argmax(~(margin > 0)))
    if first == 0:
        return float("nan")
    return float(
        depth[first - 1] + (depth[first] - depth[first - 1]) * margin[first - 1] / (margin[first - 1] - margin[first])
    )
