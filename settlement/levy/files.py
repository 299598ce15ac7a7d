"""The operator's feeds of interconnector capacity and use plans, as they stood at each cut-off."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction
from typing import Any, TypeVar

from contracts.files.halfhours import read_days
from contracts.files.layouts import Column, HalfHourLayout
from contracts.files.tables import Choices, Row
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.register.models import Contract
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import phrase, say
from contracts.terms.rounding import MICRO, exact_text
from settlement.levy import services
from settlement.levy.models import Capacity, UsePlan
from settlement.rules.levy import Cutoff

K = TypeVar("K", bound=Hashable)
LONGEST_NAME = 80

_LINE = (Column("line", "連系線"), Column("direction", "方向"), Column("cutoff", "時点"))
_DIRECTIONS = Choices({"forward": ["順方向"], "reverse": ["逆方向"]})
_CUTOFFS = Choices(
    {
        Cutoff.WEEK_BEFORE: ["7日前17時"],
        Cutoff.NOON_BEFORE: ["前日12時"],
        Cutoff.EVENING_BEFORE: ["前日17時"],
        Cutoff.FINAL: ["最終"],
    }
)
_MEASURES = Choices({Capacity.Measure.OPERABLE: ["運用容量"], Capacity.Measure.FREE: ["託送可能量", "空容量"]})


def _snapshots(loading: Loading, read_key: Callable[[Row], K]) -> Iterator[tuple[K, dict[str, Any]]]:
    def key(row: Row) -> tuple[K, str, Cutoff]:
        if len(name := row.text("line")) > LONGEST_NAME:
            raise row.refuse("line", say("Write at most %(most)s characters.", most=LONGEST_NAME))
        direction = _DIRECTIONS.names[row.choice("direction", _DIRECTIONS)]
        return read_key(row), f"{name} {direction}", row.choice("cutoff", _CUTOFFS)

    for (own, line, cutoff), day, values, _ in read_days(loading.table, key):
        texts = [None if value < 0 else exact_text(Fraction(value, MICRO)) for value in values.tolist()]
        yield own, {"line": line, "date": day, "cutoff": cutoff, "half_hours": texts, "loaded_file": loading.record}


def _store_plans(loading: Loading) -> int:
    contracts = lookups.contracts()

    def levy_contract(row: Row) -> Contract:
        named = contracts.get(row, "contract")
        kind = Contract.Kind.CHANGE_LEVY
        if not (found := named if named.kind == kind else named.children.filter(kind=kind).first()):
            raise row.refuse("contract", say("This contract has no change levy contract."))
        return found

    plans = [UsePlan(contract=contract, **fields) for contract, fields in _snapshots(loading, levy_contract)]
    services.store_plans(plans)
    return len(plans)


def _store_capacity(loading: Loading) -> int:
    found = _snapshots(loading, lambda row: row.choice("measure", _MEASURES))
    rows = [Capacity(measure=measure, **fields) for measure, fields in found]
    services.store_capacity(rows)
    return len(rows)


_EXAMPLE = ("架空連系線", "順方向", "7日前17時")
LOADERS = (
    Loader(
        kind="interconnector_plans",
        label=phrase("levy.file.plans", "Interconnector use plans"),
        order=Order.MEASUREMENTS,
        store=_store_plans,
        layout=HalfHourLayout(Column("contract", "契約番号"), *_LINE),
        example=[("K-000001", *_EXAMPLE, "2025/04/07", *[1000] * SLOTS)],
    ),
    Loader(
        kind="interconnector_capacity",
        label=phrase("levy.file.capacity", "Interconnector capacity"),
        order=Order.MEASUREMENTS,
        store=_store_capacity,
        layout=HalfHourLayout(*_LINE, Column("measure", "容量区分")),
        example=[
            (*_EXAMPLE, "運用容量", "2025/04/07", *[600_000] * SLOTS),
            (*_EXAMPLE, "託送可能量", "2025/04/07", *[12_000] * SLOTS),
        ],
    ),
)
