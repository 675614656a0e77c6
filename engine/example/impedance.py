"""A synthetic Blake Ridge-like line for impedance inversion."""

import numpy as np

from engine.model.session import Session


def with_impedance_example(session: Session, random: np.random.Generator) -> Session:
    return session
