"""Prices together the points that differ only in their kWh, as most homes do.

The rule is still the only source of a charge: it is asked once for each kind of point and number of kWh.
A point that is unusual in any way, or whose charge is to be held, is left to be priced by itself.
"""

from collections.abc import Callable, Sequence
from datetime import date

from settlement.metering import queries as metering
from settlement.rules.spans import Calendar
from settlement.rules.usage import MICRO, Gap, Usage, whole
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts
from settlement.rules.working import Due, SharedLines
from settlement.wheeling.sites import Site

Cut = Callable[[Site], list[Facts] | None]
"""A site's spans in range, before any meter is read. None if any is held."""


def price_alike(sites: Sequence[Site], calendar: Calendar, cut: Cut) -> tuple[list[Due], list[Site]]:
    """The charges of the plain points, and the other points."""
    groups, others = _group(sites, calendar)
    cuts = []
    for group in groups:
        found = cut(group[0]) if charges.rests_on_kwh_alone(group[0].timeline[-1]) else None
        if found is None or sum(len(facts.stretches) for facts in found) > 1:
            others += group
        elif found:
            cuts.append((group, found[0]))
    requests = []
    for group, facts in cuts:
        first, end = facts.span.first, facts.span.end
        requests += [(site.point_id, first, end, False) for site in group]
    usages = iter(metering.usage(requests))
    due: list[Due] = []
    known: dict[object, dict[tuple[int, bool], tuple[str, SharedLines] | None]] = {}
    for group, facts in cuts:
        span, (stretch,) = facts.span, facts.stretches
        priced = known.setdefault((stretch.terms.stated, stretch.edition, stretch.days, span.period.month_days), {})
        period_date, first, last, obligation = span.period.first, span.first, span.last, span.obligation_date
        for site, usage in zip(group, usages, strict=False):
            if isinstance(usage, Gap):
                others.append(site)
                continue
            key = whole(usage.total), usage.is_used
            if answer := priced.get(key) or priced.setdefault(key, _ask_the_rule(facts, *key)):
                contract_id = site.timeline[-1].contract_id
                due.append(Due(answer[0], contract_id, site.number, period_date, first, last, obligation, answer[1]))
            else:
                others.append(site)
    return due, others


def _group(sites: Sequence[Site], calendar: Calendar) -> tuple[list[list[Site]], list[Site]]:
    """Sites with the same district and terms, which held through every period in range; and the rest.

    One whose supply ended before those periods is in neither.
    """
    groups: dict[object, list[Site]] = {}
    others, opening = [], calendar.opening_date
    for site in sites:
        terms = site.timeline[-1]
        if not (site.measures or site.suspended) and (terms.until_date or date.max) <= opening:
            continue
        if site.measures or site.suspended or terms.until_date or terms.start_date > opening:
            others.append(site)
        else:
            groups.setdefault((terms.district_id, terms.stated), []).append(site)
    return list(groups.values()), others


def _ask_the_rule(facts: Facts, kwh: int, is_used: bool) -> tuple[str, SharedLines] | None:
    facts.stretches[0].usage = Usage(kwh * MICRO, 0, 0, is_used)
    try:
        (due,) = charges.price(facts)
    except Exception:  # Priced by itself, the point meets the same fault and is held with its cause.
        return None
    return due.kind, SharedLines(due.lines)
