"""PFH of the basic subsystem architectures. Rates are dangerous failures an hour, times are hours."""

import bisect

from ..quantities import settled


def pfh_b(rate1: float, rate2: float, beta: float, t1: float) -> float:
    """Two channels without diagnosis.

    >>> f"{pfh_b(5.84e-7, 5.84e-7, 0.1, 125_000):.2e}"  # Schneider Electric, Machine Safety Guide
    '9.29e-08'
    """
    return (1 - beta) ** 2 * (rate1 * rate2) * t1 + beta * (rate1 + rate2) / 2


def pfh_c(rate: float, dc: float) -> float:
    """One channel with diagnosis, where the fault handling never fails."""
    return rate * (1 - dc)


def pfh_c_general(rate: float, dc: float, handling_rate: float, beta: float, t1: float) -> float:
    """One channel with diagnosis, where the fault handling can fail (2021; recalled, unconfirmed)."""
    common = beta * min(rate, handling_rate)
    return rate - dc * (rate - common) * max(0.0, 1 - (handling_rate - common) * t1 / 2)


def pfh_d(rate1: float, rate2: float, dc1: float, dc2: float, beta: float, t1: float, t2: float) -> float:
    """Two channels with diagnosis.

    >>> f"{pfh_d(4e-7, 8e-7, 0.99, 0.99, 0.05, 125_000, 0.25):.2e}"  # ISO/TR 23849, B1/B2
    '3.04e-08'
    """
    exposure = (dc1 + dc2) * t2 / 2 + (2 - (dc1 + dc2)) * t1 / 2
    return (1 - beta) ** 2 * (rate1 * rate2) * exposure + beta * (rate1 + rate2) / 2


def architectural_limit(sff: float, hft: int) -> int:
    """The highest SIL for a safe failure fraction and hardware fault tolerance; 0 is not allowed.

    >>> architectural_limit(0.27, 1)
    1
    """
    return min(3, bisect.bisect_right((0.6, 0.9, 0.99), settled(sff)) + hft)
