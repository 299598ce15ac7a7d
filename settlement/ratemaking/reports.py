"""Tables that are no form of the ordinance: prices, comparisons, the fuel adjustment and an impact."""

from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from django.db.models import Count, F, Q, Sum

from contracts.terms.calendar import add_months, months_between
from contracts.terms.messages import Message, Refused, say
from contracts.terms.services import SERVICES
from settlement.ratemaking import queries
from settlement.ratemaking.models import Impact, ImportPrice, Publication, Study
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.design import Origin
from settlement.rules.ratemaking.fuel import IslandFuel
from settlement.rules.ratemaking.prices import to_sen
from settlement.rules.ratemaking.study import Outcome
from settlement.rules.ratemaking.tables import TOTAL, Cell, Price, Table

HARDEST_HIT = 20
BOUNDS = (-20, -10, -5, -2, 0, 2, 5, 10, 20)
"""Per cent."""

_ORIGINS = {
    Origin.PROPOSED: say("Proposed from cost"),
    Origin.SET: say("Set by the analyst"),
    Origin.DERIVED: say("Follows other prices"),
}
_PRICE_COLUMNS = [say("Price before, with tax"), say("New price, with tax"), say("Rate of change")]
_CHANGE_COLUMNS = [say("At the prices before"), say("At the new prices"), say("Rise or fall"), say("Rate of change")]


def percent(before: Any, after: Any) -> str | None:
    if not before:
        return None
    change = to_sen((Fraction(after) - Fraction(before)) * 100 / abs(Fraction(before)))
    return f"{float(change):+.2f}%"


def prices(outcome: Outcome) -> Table:
    name_of, rows = queries.price_namer(), []
    for key, rate in outcome.proposal.rates.items():
        old = Fraction(outcome.edition.price(*key)) if rate.role.is_listed else None
        cells: list[Cell] = [
            name_of(key),
            None if old is None else Price(old),
            Price(rate.taxed),
            percent(old, rate.taxed),
        ]
        rows.append([*cells, Price(rate.untaxed), rate.quantity, round(rate.revenue()), _ORIGINS[rate.origin]])
    columns = [say("Price before tax"), say("Forecast quantity"), say("Revenue from rates"), say("How it is set")]
    return Table("", say("Proposed prices"), "25", [*_PRICE_COLUMNS, *columns], rows)


def changed_prices(request: Publication | Impact) -> Table:
    name_of, old = queries.price_namer(), queries.from_rows(request.replaced)
    rows: list[list[Cell]] = [
        [name_of(key), Price(Fraction(old[key])), Price(Fraction(new)), percent(old[key], new)]
        for key, new in queries.from_rows(request.prices).items()
        if new != old[key]
    ]
    return Table("", say("Prices that change"), "", _PRICE_COLUMNS, rows)


def filed_bases(study: Study) -> Table:
    filed = study.basis_rows.filter(kind="own").order_by("pk")
    weights: dict[tuple[str, str, str], list[str]] = {}
    for row in filed:
        weights.setdefault((row.split, row.subject, f"{row.filed_date:%Y/%m/%d}"), []).append(
            f"{v.LABELS[row.target]} {row.value:,}"
        )
    rows: list[list[Cell]] = [
        [v.LABELS[split], v.LABELS.get(subject, say("Every item")), " : ".join(parts), day]
        for (split, subject, day), parts in weights.items()
    ]
    return Table("", v.LABELS["own"], "", [say("Applies to"), v.LABELS["ratio"], say("Filed on")], rows)


def comparison(names: tuple[str, str], one: Outcome, other: Outcome) -> list[Table]:
    columns: list[Message | str] = [*names, say("Rise or fall"), say("Rate of change")]

    def row(label: Cell, *key: str) -> list[Cell]:
        return [label, *_change(one.book.yen(*key), other.book.yen(*key))]

    costs = {item: (one.cost_of(item), other.cost_of(item)) for item in v.ITEMS}
    items: list[list[Cell]] = [[v.LABELS[item], *_change(a, b)] for item, (a, b) in costs.items() if a != b]
    name_of, rates = queries.price_namer(), other.proposal.rates
    priced: list[list[Cell]] = [
        [
            name_of(key),
            Price(rate.taxed),
            Price(new.taxed),
            Price(new.taxed - rate.taxed),
            percent(rate.taxed, new.taxed),
        ]
        for key, rate in one.proposal.rates.items()
        if (new := rates.get(key)) and new.taxed != rate.taxed
    ]
    return [
        Table(
            "", v.LABELS["total"], "24", columns, [row(v.LABELS[s], "total", s) for s in v.SIDES], row(TOTAL, "total")
        ),
        Table("", say("Cost items that differ"), "8(1)", columns, items),
        Table("", say("Prices that differ, with tax"), "25", columns, priced),
    ]


def fuel(study: Study, island: IslandFuel, sold_kwh: Fraction) -> list[Table]:
    """The basis, and each month of the period that an import price reaches."""
    basis: list[list[Cell]] = [
        [say("Coefficient of %(fuel)s", fuel=v.LABELS[code]), island.coefficient(code)] for code in island.fuels
    ]
    basis += [
        [say("Base mean fuel price"), island.base_price],
        [say("Litres of oil for each kWh sold"), island.litres_per_kwh(sold_kwh) if sold_kwh else None],
    ]
    known, rows = set(ImportPrice.objects.values_list("month", flat=True)), []
    for month in months_between(study.effective_date, study.last_date):
        if add_months(month, -3) in known:
            try:
                actual, adjustments = queries.fuel_adjustment(study, month)
                cells: list[Cell] = [actual, *map(Price, adjustments.values())]
            except Refused as refusal:
                cells = [refusal.message, None, None, None]
            rows.append([f"{month:%Y/%m}", *cells])
    columns = [say("Actual mean fuel price"), *(v.LABELS[side] for side in v.CLASSES)]
    return [
        Table("", say("Basis of the island fuel adjustment"), "32(2)(4)", [say("Value")], basis),
        Table("", say("Island fuel adjustment, yen a kWh"), "32(1)(3)", columns, rows),
    ]


def impact_tables(impact: Impact) -> list[Table]:
    rows, sums = impact.rows.all(), {"old": Sum("before", default=0), "new": Sum("after", default=0)}
    whole = rows.aggregate(**sums)

    def grouped(title: Message, label: Callable[..., Cell], *fields: str) -> Table:
        found = rows.values_list(*fields).annotate(**sums).order_by(F("old") - F("new"), *fields)
        lines = [[label(*key), *_change(old, new)] for *key, old, new in found]
        return Table("", title, "", _CHANGE_COLUMNS, lines, [TOTAL, *_change(whole["old"], whole["new"])])

    def hardest(title: Message, order: Any) -> Table:
        found = rows.filter(after__gt=F("before"), before__gt=0).select_related("party").order_by(order, "subject")
        lines: list[list[Cell]] = [
            [row.subject, row.party.name, _service(row.service), *_change(row.before, row.after)]
            for row in found[:HARDEST_HIT]
        ]
        return Table("", title, "", [say("Party billed"), say("Service billed"), *_CHANGE_COLUMNS], lines)

    return [
        grouped(say("Change by class"), v.LABELS.__getitem__, "side"),
        grouped(say("Change by service"), _service, "service"),
        grouped(say("Change by party"), lambda code, name: f"{code} {name}", "party__code", "party__name"),
        hardest(say("Points with the largest rise in yen"), F("before") - F("after")),
        hardest(say("Points with the steepest rise"), (F("before") - F("after")) * 10000 / F("before")),
    ]


def spread(impact: Impact) -> dict[str, int]:
    """How many points fall in each band of change. A band includes its upper end."""
    up_to = {
        f"to_{i}": Count("pk", filter=Q(scaled__lte=F("before") * (100 + bound))) for i, bound in enumerate(BOUNDS)
    }
    counts = impact.rows.filter(before__gt=0).alias(scaled=F("after") * 100).aggregate(**up_to, every=Count("pk"))
    running = [0, *(counts[name] for name in up_to), counts["every"]]
    labels = [f"{low}～{high}" for low, high in pairwise(["", *(f"{bound}%" for bound in BOUNDS), ""])]
    return {label: high - low for label, (low, high) in zip(labels, pairwise(running), strict=True)}


def _service(code: str) -> Message:
    return SERVICES[code].label if code in SERVICES else v.LABELS[code]


def _change(before: int, after: int) -> list[Cell]:
    return [before, after, after - before, percent(before, after)]
