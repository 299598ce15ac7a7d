"""Which points a group has, on which days, and where each one's half-hours come from."""

from collections.abc import Callable, Collection, Iterator
from datetime import date
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Q, QuerySet

from contracts.core.database import fetch_rows
from contracts.register.models import BalancingGroup, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import MICRO, parse_exact
from contracts.terms.services import SERVICES, Pricing, Voltage
from settlement.balancing import shares
from settlement.balancing.imbalance.period import Period
from settlement.metering import queries as metering
from settlement.metering.packing import MISSING, Integers
from settlement.rules.balancing.energy import flat_rate_kwh
from settlement.rules.balancing.plans import Role
from settlement.rules.spans import split_days
from settlement.rules.usage import whole_kwh

NO_LOSS = ""
NO_READING = phrase("balancing.no_reading", "No reading at %(point)s")
NO_PERIOD = phrase("balancing.no_period", "No reading days to spread the flat-rate energy of %(point)s over")

_FLAT = {code for code, service in SERVICES.items() if service.pricing is Pricing.FLAT}
_VOLTAGES = {code: service.voltage for code, service in SERVICES.items()}


class Stay(NamedTuple):
    """A point's consecutive days in one group."""

    point_id: int
    group_id: int | None
    first: date
    end: date
    loss: str
    """The voltage whose loss rate applies."""
    is_rounded: bool
    read: Callable[[], Integers] | None = None
    """Gives the month's slots, where they are not simply the meter's."""
    lacks: Message = NO_READING


def terms_of(period: Period, group: BalancingGroup) -> QuerySet[Any]:
    model = ReceivingTerms if group.contract.kind == Role.GENERATION else SupplyTerms
    named = Q(group=group) | Q(group=None) if period.first_groups[group.contract_id] == group.pk else Q(group=group)
    return model.objects.filter(named, in_force(*period.days_of(group)), contract=group.contract_id)


def by_terms(period: Period, terms: QuerySet[Any]) -> list[Stay]:
    """Each point in the group that its terms name, with its own meter."""
    is_supply = terms.model is SupplyTerms
    priced = ("service", "district_id", "equipment", "contract_value") if is_supply else ("volts",)
    rows = terms.filter(in_force(period.first, period.until))
    stays = []
    for point_id, contract_id, group_id, start, until, kind, *flat in fetch_rows(
        rows.values_list("point_id", "contract_id", "group_id", "start_date", "until_date", *priced)
    ):
        voltage = _VOLTAGES[kind] if is_supply else Voltage.of(kind)
        days = max(start, period.first), min(until or period.until, period.until)
        group_id = group_id or period.first_groups.get(contract_id)
        stay = Stay(point_id, group_id, *days, voltage if is_supply else NO_LOSS, voltage is not Voltage.LOW)
        stays.append(
            stay._replace(read=partial(_flat, period, kind, *flat), lacks=NO_PERIOD) if kind in _FLAT else stay
        )
    return stays


def of_group(period: Period, group: BalancingGroup, points: Q | None = None) -> list[Stay]:
    """The group's stays, after shared plants and restated points have been divided. `points` filters the terms."""
    terms = terms_of(period, group)
    divided = period.shares.keys() | period.restated.keys()
    stays = [stay for stay in by_terms(period, terms.filter(points or Q())) if stay.point_id not in divided]
    if divided:
        stays += _divided(period, terms.model.objects.filter(points or Q(), point__among=divided))
    first, end = period.days_of(group)
    mine = (stay for stay in stays if stay.group_id == group.pk and stay.first < end and first < stay.end)
    if (first, end) == (period.first, period.until):
        return list(mine)
    return [stay._replace(first=max(stay.first, first), end=min(stay.end, end)) for stay in mine]


def at_sites(period: Period, point_ids: Collection[int]) -> list[Stay]:
    """Supply points' stays, in whichever groups they are."""
    return list(_divided(period, SupplyTerms.objects.filter(point__among=point_ids)))


def _divided(period: Period, terms: QuerySet[Any]) -> Iterator[Stay]:
    contracts = {group.pk: group.contract_id for group in period.book.groups.values()}
    for whole in by_terms(period, terms):
        for stay in _restated(period, whole, contracts.get(whole.group_id or 0)):
            sharing = period.shares.get(stay.point_id, [])
            ranges = [(share.start_date, share.end_date or date.max) for share in sharing]
            for first, end, is_shared in split_days(stay.first, stay.end, ranges):
                piece = stay._replace(first=first, end=end)
                if not is_shared:
                    yield piece
                for group_id in [share.group_id for share in sharing if share.holds_on(first)]:
                    read = partial(_share, period, stay, group_id)
                    yield piece._replace(group_id=group_id, read=read, lacks=shares.NO_SHARE)


def _restated(period: Period, stay: Stay, contract_id: int | None) -> Iterator[Stay]:
    if stay.point_id not in period.restated:
        yield stay
    for _, taker, read in period.restated.get(stay.point_id, ()):
        group_id = stay.group_id if taker in (None, contract_id) else period.first_groups.get(taker or 0)
        yield stay._replace(group_id=group_id, read=read, lacks=NO_READING)


def _share(period: Period, stay: Stay, group_id: int) -> Integers:
    metered = (stay.read() if stay.read else metering.half_hours([stay.point_id], period.first, period.end)).reshape(-1)
    sharing = period.shares[stay.point_id]
    rounded = whole_kwh(metered) if stay.is_rounded else metered
    return shares.divide(period.book, sharing[0].point.number, sharing, rounded, stay.is_rounded)[group_id]


def _flat(period: Period, service: str, district_id: int, equipment: str, value: str | None) -> Integers:
    """別表8(1) and (3): each metering period's deemed energy, spread evenly over its half-hours."""
    values = np.full(period.size, MISSING)
    schedule = period.schedules.get(district_id)
    for metered in schedule.covering(period.first, period.end) if schedule else ():
        kwh = flat_rate_kwh(SERVICES[service], equipment, parse_exact(value or 0), metered.reading_date)
        slots = period.slots(metered.first, metered.end)
        values[slots.start : slots.stop] = (2 * kwh * MICRO // (metered.month_days * SLOTS) + 1) // 2
    return values
