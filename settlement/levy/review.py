"""A contract's cuts in a month, and for each whether 要綱6 charges it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from contracts.register.models import Contract
from contracts.terms.calendar import SLOTS, add_months
from contracts.terms.half_hours import HALF_HOUR, instant_of, midnight, when
from contracts.terms.messages import Message, phrase, say
from settlement.levy.models import Capacity, Exemption, UnitPrice, UsePlan
from settlement.rules import levy
from settlement.rules.levy import CUTOFF_LABELS, Cut, Cutoff, Price
from settlement.rules.working import MissingInput

NO_PLAN = phrase("levy.no_plan", "%(line)s, %(time)s: the use plan is missing (%(cutoff)s).")
NO_CAPACITY = phrase("levy.no_capacity", "%(line)s, %(time)s: the capacity is missing (%(cutoff)s).")
NO_PRICE = phrase("levy.no_price", "No unit price for the change levy has been entered for %(day)s.")

NOT_CONGESTED = say("Free capacity was five percent or more")
NOTHING_FREED = say("The cut freed no capacity")

Values = list[Decimal | None]


class Reviewed(NamedTuple):
    cut: Cut
    spared: Message | None
    """Why it is not charged, or None if it is."""


def term(contract: Contract) -> tuple[date, date | None]:
    """要綱5(2): that of the contract that it goes with."""
    parent = contract.parent or contract
    return parent.start_date, parent.end_date


def period(contract: Contract, month: date) -> tuple[date, date]:
    """要綱7, half open. It is empty outside the term."""
    start, end = term(contract)
    return max(month, start), min(add_months(month, 1), end or date.max)


def review(contract: Contract, month: date) -> list[Reviewed]:
    """A day with no plan at all was not used. Capacity is needed only where a cut passes the tolerance."""
    first, end = period(contract, month)
    if not (cuts := list(_cuts(contract, first, end))):
        return []
    exemptions = list(
        contract.levy_exemptions.filter(
            state=Exemption.State.APPROVED, is_revoked=False, starts_at__lt=midnight(end), ends_at__gt=midnight(first)
        )
    )
    rows = Capacity.objects.filter(date__in={cut.day for cut in cuts}, line__in={cut.line for cut in cuts})
    capacity = {(row.line, row.date, row.cutoff, row.measure): row.values for row in rows.order_by("pk")}
    return [Reviewed(cut, _exempted(cut, exemptions) or _harmless(cut, capacity)) for cut in cuts]


def priced(reviewed: list[Reviewed]) -> Iterator[tuple[Cut, Price]]:
    prices = [Price(*row) for row in UnitPrice.objects.values_list("effective_date", "unit_price", "source")]
    for cut, spared in reviewed:
        if not spared:
            if not (held := [price for price in prices if price.effective_date <= cut.day]):
                raise MissingInput(NO_PRICE(day=cut.day))
            yield cut, held[-1]


def _cuts(contract: Contract, first: date, end: date) -> Iterator[Cut]:
    plans: dict[tuple[date, str], dict[str, Values]] = defaultdict(dict)
    for row in UsePlan.objects.filter(contract=contract, date__gte=first, date__lt=end).order_by("pk"):
        plans[row.date, row.line][row.cutoff] = row.values
    for (day, line), at in sorted(plans.items()):
        for code, rule in levy.LEVIES.items():
            for slot in range(SLOTS):
                before, after = (
                    _known(at.get(cutoff), NO_PLAN, line, day, slot, cutoff) for cutoff in (rule.before, rule.after)
                )
                if after < before and (cut := Cut(code, line, day, slot, before, after)).kwh:
                    yield cut


def _exempted(cut: Cut, exemptions: list[Exemption]) -> Message | None:
    starts_at = instant_of(cut.day, cut.slot)
    for each in exemptions:
        is_within = each.starts_at < starts_at + HALF_HOUR and starts_at < each.ends_at
        if is_within and each.line in ("", cut.line) and each.levy in ("", cut.levy):
            return levy.EXEMPTION_LABELS[each.ground]
    return None


def _harmless(cut: Cut, capacity: dict[tuple[str, date, str, str], Values]) -> Message | None:
    def at(cutoff: Cutoff, measure: str) -> Decimal:
        values = capacity.get((cut.line, cut.day, cutoff, measure))
        return _known(values, NO_CAPACITY, cut.line, cut.day, cut.slot, cutoff)

    rule = levy.LEVIES[cut.levy]
    free = at(rule.before, Capacity.Measure.FREE)
    if not levy.is_congested(free=free, operable=at(rule.before, Capacity.Measure.OPERABLE)):
        return NOT_CONGESTED
    return None if at(rule.after, Capacity.Measure.FREE) > free else NOTHING_FREED


def _known(values: Values | None, gap: Message, line: str, day: date, slot: int, cutoff: Cutoff) -> Decimal:
    if values is None or (value := values[slot]) is None:
        raise MissingInput(gap(line=line, time=when(instant_of(day, slot)), cutoff=CUTOFF_LABELS[cutoff]))
    return value
