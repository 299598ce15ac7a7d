"""Reading plans: what counted at each gate, and what 別表7 makes of it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import chain, compress
from typing import NamedTuple

from contracts.register.models import BalancingGroup
from contracts.terms.calendar import SLOTS, days_between
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import MICRO, half_up
from settlement.balancing.models import Plan, ReportedEnergy
from settlement.rules.balancing import plans
from settlement.rules.balancing.plans import OPPOSITE, OWN, Counted, Item, Key, Role, Values

NO_PLAN = phrase("balancing.no_plan", "No plan from %(group)s")
NO_RESULT = phrase("balancing.no_result", "No cleared or confirmed quantity for the trade with %(code)s")
NO_RATIO = phrase("balancing.no_ratio", "Every group of the contract planned zero, so its deemed plan cannot be shared")


class Trade(NamedTuple):
    key: Key
    own: Values
    other: Values
    """The counterparty's plan or the cleared quantity. None until the operator has loaded the day's results."""


class Settled(NamedTuple):
    submitted: Values
    plan: Values
    """After 別表7."""
    unknown: list[tuple[Message, int]]
    """Why `plan` is None in a half-hour."""


class PlanBook:
    """Every group's plans for a half-open range of days, read as they are asked for."""

    def __init__(self, first: date, end: date) -> None:
        self.first, self.end = first, end
        self.days = days_between(first, end)
        self.size = len(self.days) * SLOTS
        self._counted: dict[int, Counted] = {}
        self._settled: dict[int, Settled] = {}
        self._reported: dict[int, dict[tuple[str, str], Values]] = {}

    @cached_property
    def groups(self) -> dict[str, BalancingGroup]:
        return {group.code: group for group in BalancingGroup.objects.select_related("contract").order_by("pk")}

    def counted(self, group: BalancingGroup) -> Counted:
        if group.pk not in self._counted:
            versions = defaultdict(list)
            for plan in Plan.objects.filter(group=group, date__gte=self.first, date__lt=self.end).order_by("pk"):
                versions[plan.date].append(plan.version)
            days = [plans.at_the_gate(versions[day]) for day in self.days]
            keys = sorted({key for day in days for key in day.series})
            blank = [None] * SLOTS
            self._counted[group.pk] = Counted(
                {key: list(chain.from_iterable(day.series.get(key, blank) for day in days)) for key in keys},
                [flag for day in days for flag in day.is_checked],
            )
        return self._counted[group.pk]

    def series(self, group: BalancingGroup, key: Key = OWN) -> Values:
        """Whole kWh as submitted before each gate, and None where there is none."""
        return self.counted(group).series.get(key) or [None] * self.size

    def reported(self, group: BalancingGroup, kind: str, code: str) -> Values:
        """Millionths of a kWh."""
        return self._all_reported(group).get((kind, code)) or [None] * self.size

    def trades(self, group: BalancingGroup) -> Iterator[Trade]:
        """Each trade that the group planned or that cleared for it, beside the other side's figure."""
        cleared = {Key(Item(kind), code) for kind, code in self._all_reported(group) if kind in OPPOSITE}
        for key in sorted(cleared | {key for key in self.counted(group).series if key.item in OPPOSITE}):
            other: Values
            if counterparty := self.groups.get(key.code):
                other = [kwh or 0 for kwh in self.series(counterparty, Key(OPPOSITE[key.item], group.code))]
            else:
                loaded = self._days_with_results[plans.is_exchange(key.code)]
                other = [
                    half_up(Fraction(micro or 0, MICRO)) if self.days[slot // SLOTS] in loaded else None
                    for slot, micro in enumerate(self.reported(group, key.item, key.code))
                ]
            yield Trade(key, self.series(group, key), other)

    def balanced_with(self, group: BalancingGroup) -> list[BalancingGroup]:
        """A generation contract's groups balance as one (別表7(1)); any other group stands alone."""
        if group.contract.kind != Role.GENERATION:
            return [group]
        return [each for each in self.groups.values() if each.contract_id == group.contract_id]

    def settled(self, group: BalancingGroup) -> Settled:
        if group.pk not in self._settled:
            self._settle(Role(group.contract.kind), self.balanced_with(group))
        return self._settled[group.pk]

    def part(self, group: BalancingGroup, key: Key) -> Values:
        """A plant's or a baseline's plan, moved in step with the group's where 別表7 changes that."""
        submitted, plan, _ = self.settled(group)
        peers = [values for other, values in self.counted(group).series.items() if other.item is key.item]
        parts: Values = []
        for slot, (part, before, after) in enumerate(zip(self.series(group, key), submitted, plan, strict=True)):
            if part is None or before is None or after is None:
                parts.append(None)
            elif after == before or (not before and key.item is Item.PLANT):
                parts.append(part)
            elif before:
                parts.append(half_up(Fraction(part * after, before)))
            else:
                parts.append(after if sum(values[slot] is not None for values in peers) == 1 else None)
        return parts

    def _settle(self, role: Role, groups: list[BalancingGroup]) -> None:
        results = [Settled(self.series(group), list(self.series(group)), []) for group in groups]
        flags = [self.counted(group).is_checked for group in groups]
        trades = [list(self.trades(group)) for group in groups] if any(map(any, flags)) else []
        for group, result in zip(groups, results, strict=True):
            no_plan = NO_PLAN(group=group.code)
            result.unknown.extend((no_plan, slot) for slot, kwh in enumerate(result.submitted) if kwh is None)
        for slot in sorted({slot for each in flags for slot in compress(range(self.size), each)}):
            if present := [index for index, result in enumerate(results) if result.submitted[slot] is not None]:
                submitted = [results[index].submitted[slot] or 0 for index in present]
                shares = _deemed(role, submitted, [trade for index in present for trade in trades[index]], slot)
                for position, index in enumerate(present):
                    results[index].plan[slot] = None if isinstance(shares, Message) else shares[position]
                    if isinstance(shares, Message):
                        results[index].unknown.append((shares, slot))
        self._settled.update(zip((group.pk for group in groups), results, strict=True))

    def _all_reported(self, group: BalancingGroup) -> dict[tuple[str, str], Values]:
        if group.pk not in self._reported:
            found = self._reported[group.pk] = {}
            for row in group.reported.filter(date__gte=self.first, date__lt=self.end).order_by("pk"):
                start = (row.date - self.first).days * SLOTS
                found.setdefault((row.kind, row.code), [None] * self.size)[start : start + SLOTS] = row.values
        return self._reported[group.pk]

    @cached_property
    def _days_with_results(self) -> dict[bool, set[date]]:
        """For the exchange, and for the interconnectors: once a day's results are in, an absent trade is zero."""
        rows = ReportedEnergy.objects.filter(date__gte=self.first, date__lt=self.end, kind__in=list(OPPOSITE))
        days: dict[bool, set[date]] = {True: set(), False: set()}
        for day, code in rows.values_list("date", "code").distinct():
            days[plans.is_exchange(code)].add(day)
        return days


def _deemed(role: Role, submitted: list[int], trades: list[Trade], slot: int) -> list[int] | Message:
    totals = dict.fromkeys(OPPOSITE, 0)
    for key, own, other in trades:
        if other[slot] is None and own[slot]:
            return NO_RESULT(code=key.code)
        totals[key.item] += plans.agreed_trade(key.code, own[slot] or 0, other[slot] or 0)
    return plans.apportion(plans.deemed_plan(role, sum(submitted), totals), submitted) or NO_RATIO
