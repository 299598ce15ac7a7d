"""A point's half-hours, from its meters and from what was agreed in their place (約款30, 31, 附則7, 8)."""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

import numpy as np
from django.db.models import QuerySet

from contracts.register.models import ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import days_between
from contracts.terms.half_hours import round_down
from contracts.terms.messages import Message, phrase
from contracts.terms.periods import Schedule
from contracts.terms.rounding import exact_text, half_up
from contracts.terms.services import SERVICES, Method, Voltage
from settlement.metering import queries as stored
from settlement.rules.spans import split_days
from settlement.rules.special import energy
from settlement.rules.special.energy import Values
from settlement.rules.usage import MICRO
from settlement.special.models import Estimate, Meter, MeterDay, RegisterReading

METER_NOTE = phrase("special.meter", "Meter %(serial)s, with a multiplier of %(multiplier)s")
LOSS_NOTE = phrase(
    "special.meter.loss", "Meter %(serial)s is at another voltage, and corrected by %(percent)s%% (附則7)"
)
SPREAD_NOTE = phrase(
    "special.meter.spread", "Meter %(serial)s has no half-hours, so its energy is spread evenly (附則8)"
)
ESTIMATE_NOTE = phrase(
    "special.estimate", "Readings from %(first)s to %(last)s rest on an agreed %(kwh)s kWh (別表8): %(working)s"
)


@dataclass
class Metering:
    point_id: int
    meters: list[Meter] = field(default_factory=list)
    estimates: list[Estimate] = field(default_factory=list)
    """The approved ones, oldest first. A later one wins."""

    def read(self, first: date, end: date) -> Values:
        return self.with_estimates(first, end)[0]

    def measured(self, first: date, end: date) -> Values:
        total, is_listed = self.summed(Meter.BILLING, first, end)
        return total if is_listed.all() else np.where(is_listed, total, self._readings(first, end))

    def summed(self, roles: Iterable[str], first: date, end: date) -> tuple[Values, energy.Mask]:
        """The sum of the meters with these roles, and the half-hours in which there was any."""
        total = energy.blank(first, end, 0)
        is_listed = total > 0
        for meter in self.meters:
            if meter.role in roles and (in_place := _in_place(meter, first, end)).any():
                total = energy.added(total, np.where(in_place, self._of(meter, first, end), 0))
                is_listed |= in_place
        return total, is_listed

    def with_estimates(self, first: date, end: date) -> tuple[Values, list[Estimate]]:
        """An estimate fills gaps, and stands for the readings that it discarded until different ones arrive."""
        measured = self.measured(first, end)
        values, source = measured.copy(), energy.blank(first, end)
        for position, estimate in enumerate(self.estimates):
            start, stop = max(first, estimate.first_date), min(end, estimate.days[1])
            if start < stop:
                here, there = energy.rows(first, start, stop), energy.rows(estimate.first_date, start, stop)
                stands = measured[here] < 0
                if estimate.discarded:
                    stands[np.equal(digests(measured[here]), estimate.discarded[there])] = True
                values[here][stands], source[here][stands] = spread(estimate)[there][stands], position
        return values, [self.estimates[position] for position in np.unique(source[source >= 0]).tolist()]

    def notes(self, first: date, end: date, estimates: Iterable[Estimate]) -> Iterator[Message]:
        for meter in self.meters:
            if meter.role in Meter.BILLING and _in_place(meter, first, end).any():
                yield METER_NOTE(serial=meter.serial, multiplier=exact_text(meter.multiplier))
                if meter.loss_percent:
                    yield LOSS_NOTE(serial=meter.serial, percent=exact_text(meter.loss_percent))
                if meter.role == Meter.Role.REGISTER:
                    yield SPREAD_NOTE(serial=meter.serial)
        for each in estimates:
            yield ESTIMATE_NOTE(first=each.first_date, last=each.last_date, kwh=each.kwh, working=each.working)

    def corrected(self, day: date, power: int) -> int:
        """A recorded maximum demand is already in kW, so it takes 附則7's correction and no multiplier."""
        in_place = (m for m in self.meters if m.role in Meter.BILLING and m.days[0] <= day < m.days[1])
        return half_up(power * next((meter.correction for meter in in_place), Fraction(1)))

    def schedules(self, district_ids: Iterable[int], usual: Mapping[int, Schedule]) -> dict[int, Schedule] | None:
        """附則8(1)イ: a period that had a meter without half-hours closes on the 検針日, not the 計量日."""
        stays = [meter.days for meter in self.meters if meter.role == Meter.Role.REGISTER]
        if not stays:
            return None
        found = {}
        for district_id in usual.keys() & set(district_ids):
            days, opening = [], date.min
            for day in usual[district_id].days:
                is_read = any(start <= day.reading_date and opening < stop for start, stop in stays)
                days.append(day._replace(metering_date=day.reading_date) if is_read else day)
                opening = days[-1].metering_date
            found[district_id] = Schedule(days)
        return found

    def _readings(self, first: date, end: date) -> Values:
        return stored.half_hours([self.point_id], first, end)[0]

    def _of(self, meter: Meter, first: date, end: date) -> Values:
        ratio = Fraction(meter.multiplier) * meter.correction
        if meter.role == Meter.Role.REGISTER:
            return _from_dials(meter, ratio, first, end)
        own = MeterDay.objects.filter(meter=meter)
        raw = self._readings(first, end) if meter.role == Meter.Role.POINT else loaded_days(own, first, end)
        return energy.scaled(raw, ratio)


def loaded_days(rows: QuerySet[Any], first: date, end: date) -> Values:
    values = energy.blank(first, end)
    for day, half_hours in rows.filter(date__gte=first, date__lt=end).values_list("date", "half_hours"):
        values[(day - first).days] = half_hours
    return values


def digests(values: Values) -> list[int]:
    return [zlib.crc32(day.astype("<i8").tobytes()) for day in values]


def spread(estimate: Estimate) -> Values:
    by_day = None if estimate.daytime_kwh is None else estimate.daytime_kwh * MICRO
    return energy.spread(*estimate.days, estimate.kwh * MICRO, by_day, is_rounded=estimate.is_rounded)


def terms_during(point_id: int, first: date, end: date) -> list[SupplyTerms | ReceivingTerms]:
    during = in_force(first, end)
    supply = list(SupplyTerms.objects.filter(during, point=point_id).order_by("start_date"))
    return [*(supply or ReceivingTerms.objects.filter(during, point=point_id).order_by("start_date"))]


def is_rounded(terms: SupplyTerms | ReceivingTerms) -> bool:
    voltage = SERVICES[terms.service].voltage if isinstance(terms, SupplyTerms) else Voltage.of(terms.volts)
    return voltage is not Voltage.LOW


def daily_sizes(timeline: Sequence[SupplyTerms | ReceivingTerms], first: date, end: date) -> list[Decimal]:
    """The contract size on each day, with 10 A as 1 kW. Zero where none is stated."""

    def size(day: date) -> Decimal:
        terms = next((t for t in timeline if t.start_date <= day < (t.until_date or date.max)), None)
        if isinstance(terms, SupplyTerms):
            return (terms.contract_value or Decimal(0)) / (10 if terms.method == Method.AMPERE else 1)
        return terms.maximum_kw if terms else Decimal(0)

    return [size(day) for day in days_between(first, end)]


def _in_place(meter: Meter, first: date, end: date) -> energy.Mask:
    """The half-hour of a change is the new meter's. A meter with a dial is changed between whole days."""
    if meter.role == Meter.Role.REGISTER:
        mask = energy.blank(first, end) > 0
        mask[energy.rows(first, *meter.days)] = True
        return mask
    return energy.touched(first, end, round_down(meter.installed_at), meter.removed_at and round_down(meter.removed_at))


def _from_dials(meter: Meter, ratio: Fraction, first: date, end: date) -> Values:
    values = energy.blank(first, end)
    for before, after in pairwise(meter.dials.order_by("date")):
        start, stop = max(first, before.date), min(end, after.date)
        if start < stop:
            between = _between(meter.point_id, before, after, ratio)
            values[energy.rows(first, start, stop)] = between[energy.rows(before.date, start, stop)]
    return values


def _between(point_id: int, before: RegisterReading, after: RegisterReading, ratio: Fraction) -> Values:
    """附則8(2)イ, ロ: divided by days × contract size where that changed, and then spread evenly."""
    timeline = terms_during(point_id, before.date, after.date)
    if not timeline:
        return energy.blank(before.date, after.date)
    sizes = daily_sizes(timeline, before.date, after.date)
    ranges = [(t.start_date, t.until_date or date.max) for t in timeline] if all(sizes) and len(set(sizes)) > 1 else []
    pieces = [(a, b) for a, b, _ in split_days(before.date, after.date, ranges)]
    weights = [sum(sizes[energy.rows(before.date, a, b)]) or 1 for a, b in pieces]
    total, rounds = half_up(Fraction(after.total - before.total) * ratio * MICRO), is_rounded(timeline[0])
    if before.daytime is None or after.daytime is None:
        parts = zip(pieces, energy.apportion(total, weights), strict=True)
        return np.concatenate([energy.spread(*days, part, None, is_rounded=rounds) for days, part in parts])
    by_day = half_up(Fraction(after.daytime - before.daytime) * ratio * MICRO)
    with_daytime = [w if energy.daytime(*days).any() else 0 for w, days in zip(weights, pieces, strict=True)]
    by_day = by_day if any(with_daytime) else 0
    bands = zip(pieces, energy.apportion(by_day, with_daytime), energy.apportion(total - by_day, weights), strict=True)
    return np.concatenate([energy.spread(*days, day + night, day, is_rounded=rounds) for days, day, night in bands])
