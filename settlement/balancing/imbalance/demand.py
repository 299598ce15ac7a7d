"""Demand groups (約款24, 31(10), (22), (23)) and demand response groups (約款25, 31(14), (24), (25))."""

from collections.abc import Iterator

import numpy as np

from contracts.terms.messages import phrase
from contracts.terms.rounding import MICRO
from settlement.balancing.imbalance import members, sums
from settlement.balancing.imbalance.account import Account
from settlement.balancing.imbalance.members import NO_LOSS, Stay
from settlement.balancing.imbalance.sums import Sums
from settlement.balancing.models import Baseline
from settlement.rules.balancing.demand_response import Response, respond
from settlement.rules.balancing.plans import Item, Key

_NO_BASELINE = phrase("balancing.no_baseline", "No baseline or settled reduction plan for %(code)s of %(group)s")
_NO_SITES = phrase("balancing.no_sites", "A reduction is planned, but for no registered baseline with a supplied site")
_MIXED = phrase("balancing.mixed_sites", "The sites of baseline %(code)s are in more than one demand group")


def settle_demand(account: Account, metered: Sums) -> None:
    period = account.period
    metered.add(NO_LOSS, account.distributed() + account.instructed())
    for baseline in period.baselines:
        stays = members.at_sites(period, [point.pk for point in baseline.points.all()])
        if any(stay.group_id == account.group.pk for stay in stays):
            _count_reduction(account, metered, baseline, stays)
    account.actual = period.whole_kwh(metered.energy, account.first, account.end)
    made_up = {slot for _, slot, _ in account.curtailments()}
    for slot in account.slots:
        account.enter_imbalance(slot, account.actual[slot] - (account.plan[slot] or 0), is_made_up=slot in made_up)


def _count_reduction(account: Account, metered: Sums, baseline: Baseline, stays: list[Stay]) -> None:
    """31(10)ロ: where an aggregator planned a reduction, the formula stands in for the sites' own energy."""
    period = account.period
    sites = sums.of_stays(period, stays)
    groups = {day: {stay.group_id for stay in stays if stay.first <= day < stay.end} for day in period.book.days}
    mine = {slot for slot in account.slots if account.group.pk in groups[period.day(slot)]}
    is_replaced, counted = np.zeros(period.size, dtype=bool), np.zeros(period.size, dtype=np.int64)
    for slot, response in _responses(account, baseline, sites, mine):
        if len(groups[period.day(slot)]) > 1:
            account.gaps.add(_MIXED(code=baseline.code), [slot])
        is_replaced[slot], counted[slot] = True, response.retailer_demand * MICRO
    for loss, values in sites.energy.items():
        metered.add(loss, -values * is_replaced)
    metered.add(NO_LOSS, counted)


def settle_reduction(account: Account) -> None:
    """Each baseline's shortage and surplus count on their own: one site's does not offset another's."""
    period, covered = account.period, set()
    for baseline in period.baselines:
        if baseline.group_id == account.group.pk:
            stays = members.at_sites(period, [point.pk for point in baseline.points.all()])
            supplied = {slot for stay in stays for slot in period.slots(stay.first, stay.end) if slot in account.slots}
            for slot, response in _responses(account, baseline, sums.of_stays(period, stays), supplied):
                covered.add((slot, baseline.code))
                account.actual[slot] += response.delivered
                account.enter_imbalance(slot, response.shortage - response.surplus)
    planned = {
        key.code: values
        for key, values in period.book.counted(account.group).series.items()
        if key.item is Item.REDUCTION
    }
    active = {slot for slot, _ in covered}
    for slot in set(account.slots) - account.gaps.slots:
        is_lost = any(values[slot] and (slot, code) not in covered for code, values in planned.items())
        if (account.plan[slot] or 0) > 0 and (is_lost or slot not in active):
            account.gaps.add(_NO_SITES, [slot])
        account.enter_imbalance(slot, 0)


def _responses(account: Account, baseline: Baseline, sites: Sums, within: set[int]) -> Iterator[tuple[int, Response]]:
    """The half-hours for which a reduction was planned. With no plan at all, none was."""
    period, group, book = account.period, baseline.group, account.period.book
    key = Key(Item.REDUCTION, baseline.code)
    submitted, plan = book.series(group, key), book.part(group, key)
    levels = book.series(group, Key(Item.BASELINE, baseline.code))
    demand = period.whole_kwh(sites.energy, account.first, account.end)
    point_ids = {point.pk for point in baseline.points.all()}
    called = [each.energy.reshape(-1) for each in period.instructed if each.point_id in point_ids and not each.problem]
    days = period.slots(baseline.start_date, baseline.end_date)
    slots = [
        s for s in sorted(within) if s in days and submitted[s] is not None and (plan[s] is None or (plan[s] or 0) > 0)
    ]
    sites.report(account.gaps, set(slots))
    for slot in slots:
        level, kwh = levels[slot], plan[slot]
        if level is None or kwh is None:
            account.gaps.add(_NO_BASELINE(code=baseline.code, group=group.code), [slot])
        else:
            is_capped, is_instructed = baseline.method == Baseline.Method.CAPPED, any(each[slot] for each in called)
            yield (
                slot,
                respond(
                    demand=demand[slot], baseline=level, plan=kwh, is_capped=is_capped, is_instructed=is_instructed
                ),
            )
