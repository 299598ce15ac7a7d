"""Prices together the points that differ only in their kWh, as most homes do.

The rule is still the only source of a charge: it is asked once for each kind of point and number of kWh.
A point that is unusual in any way, or whose charge is to be held, is left to be priced by itself.
"""

from collections.abc import Callable

from settlement.metering import queries as metering
from settlement.rules.spans import Calendar
from settlement.rules.usage import MICRO, Usage, whole
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts
from settlement.rules.working import Due, SharedLines
from settlement.wheeling.sites import Site, StoredSites

Cut = Callable[[Site], list[Facts] | None]
"""A site's spans in range, before any meter is read. None if any is held."""
Group = dict[int, int]
"""Each point's contract, by ID."""
Answers = dict[int | None, tuple[str, SharedLines] | None]
"""The kind and lines of a charge by its kWh, which are None if nothing at all was used."""


def price_alike(stored: StoredSites, calendar: Calendar, cut: Cut) -> tuple[list[Due], list[Site]]:
    """The charges of the plain points, and the other points."""
    plain, others = _plain_groups(stored, calendar, cut)
    totals = iter(metering.totals([(group, facts.span.first, facts.span.end) for group, facts in plain]))
    due: list[Due] = []
    known: dict[object, Answers] = {}
    for group, facts in plain:
        span, (stretch,) = facts.span, facts.stretches
        answers = known.setdefault((stretch.terms.stated, stretch.edition, stretch.days, span.period.month_days), {})
        opening, first, last, obligation = span.period.first, span.first, span.last, span.obligation_date
        for (point_id, contract_id), total in zip(group.items(), totals, strict=False):
            kwh = whole(total) if total else None
            if total >= 0 and (answer := answers.get(kwh) or answers.setdefault(kwh, _ask_the_rule(facts, kwh))):
                kind, lines = answer
                due.append(Due(kind, contract_id, stored.numbers[point_id], opening, first, last, obligation, lines))
            else:
                others.add(point_id)
    return due, stored.sites(others)


def _plain_groups(stored: StoredSites, calendar: Calendar, cut: Cut) -> tuple[list[tuple[Group, Facts]], set[int]]:
    """Groups that have one charge of one stretch, with a member's facts; and the points that are not so simple."""
    groups, others = stored.steady_since(calendar.opening_date)
    by_member, plain = {next(iter(group)): group for group in groups}, []
    for site in stored.sites(by_member):
        found = cut(site) if charges.rests_on_kwh_alone(site.timeline[-1]) else None
        if found is None or sum(len(facts.stretches) for facts in found) > 1:
            others.update(by_member[site.point_id])
        elif found:
            plain.append((by_member[site.point_id], found[0]))
    return plain, others


def _ask_the_rule(facts: Facts, kwh: int | None) -> tuple[str, SharedLines] | None:
    facts.stretches[0].usage = Usage((kwh or 0) * MICRO, 0, 0, is_used=kwh is not None)
    try:
        (due,) = charges.price(facts)
    except Exception:  # Priced by itself, the point meets the same fault and is held with its cause.
        return None
    return due.kind, SharedLines(due.lines)
