"""Synthetic gathers."""

import numpy as np

from engine.model.line import Line


def gather_lines(random: np.random.Generator) -> list[Line]:
    return []
