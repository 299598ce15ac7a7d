"""Working out a group's month, and keeping its half-hours for pages, downloads and the API."""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal

import msgspec

from contracts.core import changes, clock
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import JAPAN, add_months
from settlement.balancing.imbalance import demand, generation, reach, sums
from settlement.balancing.imbalance.account import Account
from settlement.balancing.imbalance.period import Period
from settlement.balancing.imbalance.sums import Sums
from settlement.balancing.models import PriceDay, Statement
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.imbalance import Entry, Flow, charge_lines
from settlement.rules.balancing.plans import Role
from settlement.rules.working import yen

MOST_CHANGED = 5000
_ENERGY_FLOWS = (Flow.SHORTAGE, Flow.SURPLUS, Flow.DISPATCH)


class HalfHour(msgspec.Struct, frozen=True, array_like=True):
    """Whole kWh, and exact yen with tax. What cannot be known yet is None."""

    submitted_kwh: int | None
    plan_kwh: int | None
    actual_kwh: int | None
    shortage_price: Decimal | None
    surplus_price: Decimal | None
    shortage_kwh: int | None = None
    surplus_kwh: int | None = None
    dispatch_kwh: int | None = None
    amount: Decimal | None = None


def work_out(period: Period, group: BalancingGroup, metered: Sums | None = None) -> Account | None:
    """None if the group has nothing to settle: no day in the month, or neither a point nor a plan."""
    account = Account(period, group)
    if not account.slots:
        return None
    if group.contract.kind == Role.REDUCTION:
        if not account.has_plan and not any(each.group_id == group.pk for each in period.baselines):
            return None
        demand.settle_reduction(account)
    else:
        metered = metered or sums.of_group(period, group)
        if not (metered.stays or account.has_plan or any(terms.distributor for terms in account.rates.terms)):
            return None
        metered.report(account.gaps, account.slots)
        account.unmetered.update(metered.other_slots, *(slots for _, slots in metered.named))
        (demand.settle_demand if group.contract.kind == Role.DEMAND else generation.settle_generation)(account, metered)
    account.entries = [entry for entry in account.entries if entry.slot not in account.gaps.slots]
    return account


def keep(account: Account, revision: int, *, is_run: bool = False) -> Statement:
    by_slot: dict[int, list[Entry]] = defaultdict(list)
    for entry in account.entries:
        by_slot[entry.slot].append(entry)
    rows = [_half_hour(account, slot, by_slot[slot]) for slot in account.slots]
    lines = charge_lines(Role(account.group.contract.kind), account.entries)
    values = {
        "first_date": account.first,
        "revision": revision,
        "members": reach.digest(account.period, account.group),
        "worked_at": clock.now(),
        "actual_kwh": sum(row.actual_kwh or 0 for row in rows if row.amount is not None),
        "shortage_kwh": sum(row.shortage_kwh or 0 for row in rows),
        "surplus_kwh": sum(row.surplus_kwh or 0 for row in rows),
        "amounts": {flow.value: yen(lines[flow]) for flow in Flow if flow in lines},
        "missing": account.gaps.cause(),
        "half_hours": msgspec.json.encode(rows).decode(),
    }
    if is_run:
        values["settled_members"] = values["members"]
    return Statement.objects.update_or_create(group=account.group, month=account.period.first, defaults=values)[0]


def current(group: BalancingGroup, month: date) -> Statement | None:
    """The month up to yesterday as the facts now give it. It is worked out again only if they have changed."""
    stored, end = group.statements.filter(month=month).first(), add_months(month, 1)
    if stored and stored.worked_at.astimezone(JAPAN).date() >= min(end, clock.today()):
        changed = changes.after(stored.revision, reaching_before=end).values_list("subject", flat=True).distinct()
        subjects = set(changed[:MOST_CHANGED])
        is_narrow = "" not in subjects and len(subjects) < MOST_CHANGED
        if is_narrow and group not in reach.groups(Period(month), subjects, {group: stored.members}):
            return stored
    revision = changes.current_revision()
    if account := work_out(Period(month, until=clock.today()), group):
        return keep(account, revision)
    group.statements.filter(month=month).delete()
    return None


def half_hours(statement: Statement) -> list[tuple[datetime, HalfHour]]:
    rows = msgspec.json.decode(statement.half_hours, type=list[HalfHour])
    return [(deadlines.start_of(statement.first_date, slot), row) for slot, row in enumerate(rows)]


def _half_hour(account: Account, slot: int, entries: list[Entry]) -> HalfHour:
    known = (
        account.submitted[slot],
        account.plan[slot],
        None if slot in account.unmetered else account.actual[slot],
        account.rates.imbalance(slot, PriceDay.Kind.SHORTAGE).with_tax(slot),
        account.rates.imbalance(slot, PriceDay.Kind.SURPLUS).with_tax(slot),
    )
    if slot in account.gaps.slots:
        return HalfHour(*known)
    kwh, amount = dict.fromkeys(_ENERGY_FLOWS, 0), Decimal(0)
    for entry in entries:
        amount += entry.amount
        if entry.flow in kwh:
            kwh[entry.flow] += entry.kwh
    shortage, surplus, dispatch = kwh.values()
    return HalfHour(*known, shortage, surplus, dispatch, amount)
