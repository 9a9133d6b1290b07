"""Checks on numbers going in, and comparison of numbers coming out."""

import math

HOURS_PER_YEAR = 8760


class InvalidValue(ValueError):
    """An input that no formula may be given. The message names it."""


def positive(name: str, value: float, at_most: float = 1e30) -> float:
    # The outer bounds keep every product and reciprocal in the formulas finite and above zero.
    if not (math.isfinite(value) and value >= 1e-30):
        raise InvalidValue(f"{name} must be a finite number above zero, not {value!r}")
    if value > at_most:
        raise InvalidValue(f"{name} must be at most {at_most:g}, not {value!r}")
    return value


def share(name: str, value: float) -> float:
    if not 0 <= value <= 1:
        raise InvalidValue(f"{name} must be a fraction from 0 to 1, not {value!r}")
    return value


def settled(value: float) -> float:
    """The value without float noise, to compare with a class limit.

    Twelve digits are far more than any input has, so this is no rounding of the result.

    >>> settled(0.9899999999999999) >= 0.99
    True
    """
    return float(f"{value:.12g}")
