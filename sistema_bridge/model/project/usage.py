"""How often something is operated, from the usage tables that apply to it."""

from ...core.blocks import operations_per_year
from .shapes import Usage, Used


def _tables(*usages: Usage | None) -> list[Usage]:
    own = ((usage, usage.usage if isinstance(usage, Used) else None) for usage in usages)
    return [table for pair in own for table in pair if table]


def states_usage(usage: Usage) -> bool:
    return any(getattr(table, key) for table in _tables(usage) for key in Usage.__struct_fields__)


def operating_time(*usages: Usage | None) -> tuple[float, float]:
    """Days a year and hours a day; round the clock where nothing is said, which is the worst case."""
    tables = _tables(*usages)
    days = next((table.days_per_year for table in tables if table.days_per_year), 365)
    return days, next((table.hours_per_day for table in tables if table.hours_per_day), 24)


def nop_of(*usages: Usage | None) -> float | None:
    """Operations a year. The first table that has a key wins."""
    days, hours = operating_time(*usages)
    for table in _tables(*usages):
        if table.nop:
            return table.nop
        if table.cycle_seconds:
            return operations_per_year(days, hours, table.cycle_seconds)
        if table.cycles_per_hour:
            return days * hours * table.cycles_per_hour
    return None
