"""The columns of each file, and what they hold."""

from dataclasses import dataclass

from sbrp_core.inputs.cells import Clock, Number, Parser
from sbrp_core.model.settings import RANGES


@dataclass(frozen=True)
class Column:
    name: str
    parser: Parser | None = None
    """None for text."""
    required: bool = True


def _optional(name: str, parser: Parser | None = None) -> Column:
    return Column(name, parser, required=False)


def _position(prefix: str = "") -> tuple[Column, ...]:
    metres = Number(-1e8, 1e8)
    return (
        _optional(f"{prefix}lat", Number(-90, 90)),
        _optional(f"{prefix}lon", Number(-180, 180)),
        _optional(f"{prefix}x", metres),
        _optional(f"{prefix}y", metres),
    )


_MONEY = Number(0, 1e12)
_MINUTES = Number(0, 1e6)

COLUMNS = {
    "stops": (
        Column("stop_id"),
        _optional("name"),
        *_position(),
        Column("students", Number(0, 100_000, whole=True)),
        Column("school_id"),
        _optional("max_ride_min", Number(*RANGES["max_ride_min"])),
    ),
    "schools": (
        Column("school_id"),
        _optional("name"),
        *_position(),
        Column("earliest", Clock()),
        Column("latest", Clock()),
    ),
    "fleet": (
        Column("vehicle_type"),
        Column("count", Number(0, 1e6, whole=True)),
        Column("capacity", Number(1, 100_000, whole=True)),
        Column("fixed_cost", _MONEY),
        Column("cost_per_hour", _MONEY),
        Column("depot_id"),
        *_position(),
        _optional("end_depot_id"),
        *_position("end_"),
    ),
    "times": (
        Column("from"),
        Column("to"),
        Column("minutes", _MINUTES),
        _optional("low", _MINUTES),
        _optional("high", _MINUTES),
    ),
}

PLAN_COLUMNS = (
    Column("bus"),
    Column("vehicle_type"),
    Column("order", Number(0, 1e9, whole=True)),
    Column("kind"),
    Column("place_id"),
    _optional("students", Number(0, 100_000, whole=True)),
    _optional("time", Clock(within_day=False)),
)

RULE_COLUMNS = frozenset({"max_ride_min", "end_depot_id", "low", "high", "students", "time"})
"""Optional columns that carry a rule, which a slip in the header must not switch off."""
