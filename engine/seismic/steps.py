"""A long operation is a generator of the fraction done that returns its result; closing it cancels it."""

from collections.abc import Generator
from typing import TypeVar

Result = TypeVar("Result")
Fractions = Generator[float, None, Result]


def complete(steps: Fractions[Result]) -> Result:
    """Run an operation to its end, with nobody watching."""
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        result: Result = stop.value
        return result


def share(steps: Fractions[Result], low: float, high: float) -> Fractions[Result]:
    """An operation as the part of a larger one that runs from the fraction low to the fraction high."""
    try:
        while True:
            yield low + (high - low) * next(steps)
    except StopIteration as stop:
        result: Result = stop.value
        return result
