"""Reprices a point's last twelve periods on other terms, by the rule that bills them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

import numpy as np
from django.db import transaction
from django.db.models import Max
from msgspec.structs import replace

from contracts.applications import workflow
from contracts.applications.models import Application
from contracts.applications.registry import USUAL_ANSWER_TIME
from contracts.core import clock
from contracts.core.models import User
from contracts.imports.bulk import batches
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import DAY, JAPAN, SLOTS, add_months
from contracts.terms.messages import Message, Refused, say
from contracts.terms.periods import Schedule
from contracts.terms.services import SERVICES, Method, Pricing
from settlement.checking.choices import Choice, can_choose, choices, commitments, lock_on
from settlement.metering import queries as metering
from settlement.metering.models import Readings
from settlement.rules.usage import MICRO, units
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Peak, Terms
from settlement.rules.working import MissingInput
from settlement.wheeling.pricing import Pricer

PERIODS = 12
CHUNK_POINTS = 100


@dataclass
class Option:
    choice: Choice
    amount: int | None
    """Yen over the periods. None if they cannot all be priced this way, and `obstacle` says why."""
    saving: int = 0
    obstacle: Message | None = None
    commitments: list[Message] = field(default_factory=list)


class PeakFacts(NamedTuple):
    kw: Decimal
    period_date: date
    half_hour: datetime | None
    """None for a recorded maximum demand."""
    drop_date: date
    """The first day of the first period whose contract power no longer counts it."""


@dataclass
class Advice:
    terms: SupplyTerms
    periods: list[Facts]
    schedule: Schedule | None
    options: list[Option] = field(default_factory=list)
    """The present terms, then the others from the cheapest."""
    obstacle: Message | None = None

    @property
    def first_date(self) -> date:
        return self.periods[0].span.first

    @property
    def last_date(self) -> date:
        return self.periods[-1].span.end - DAY

    @property
    def best(self) -> Option | None:
        return next((option for option in self.options if option.saving > 0), None)

    @property
    def is_complete(self) -> bool:
        return all(option.amount is not None for option in self.options)

    @cached_property
    def change_date(self) -> date:
        """The first metering date that leaves time for a review, so that no period is cut in two."""
        soonest = clock.today() + USUAL_ANSWER_TIME
        days = self.schedule.days if self.schedule else ()
        return next((day.metering_date for day in days if day.metering_date >= soonest), soonest)

    def lock_on(self, option: Option) -> Message | None:
        if self.terms.until_date and self.terms.until_date <= self.change_date:
            return say("These terms end on %(day)s, before a change could take effect.", day=self.terms.until_date)
        return lock_on(self.terms, option.choice, self.change_date)

    @cached_property
    def peak(self) -> PeakFacts | None:
        """The largest of the periods that were priced, or an earlier one that still counts."""
        if not self.periods:
            return None
        found = self.periods[-1].measured or max(map(_own_peak, self.periods), key=lambda peak: peak.power)
        later = [p.first for p in self.schedule.periods if p.first > found.period_date] if self.schedule else []
        drop_date = later[PERIODS - 1] if len(later) >= PERIODS else add_months(found.period_date, PERIODS)
        # Only the asking contract's own days are searched: another retailer's half-hours are not its to see.
        own = [facts for facts in self.periods if facts.span.period.first == found.period_date]
        half_hour = None
        if own and not found.is_recorded and _own_peak(own[0]).power == found.power:
            first, end = own[0].span.first, own[0].span.end
            day, slot = divmod(int(np.argmax(metering.half_hours([self.terms.point_id], first, end))), SLOTS)
            half_hour = datetime.combine(first + day * DAY, time(), JAPAN) + timedelta(minutes=30 * slot)
        return PeakFacts(units(found.power), found.period_date, half_hour, drop_date)


def advise(present: Sequence[SupplyTerms]) -> list[Advice]:
    """For each point's present terms, with their contract and point. Only that contract's periods are priced."""
    pricer, found = Pricer(), []
    for chunk in batches(present, CHUNK_POINTS):
        periods = _periods(pricer, [terms.point_id for terms in chunk])
        for terms in chunk:
            found.append(_advice(terms, periods.get(terms.point_id, []), pricer.schedules.get(terms.district_id)))
    return found


@transaction.atomic
def draft_change(terms: SupplyTerms, key: str, *, by: User) -> Application:
    """Draft the application for the option with that key. Its applicant reads it over and submits it."""
    [advice] = advise([terms])
    if not (option := next((each for each in advice.options[1:] if each.choice.key == key), None)):
        raise Refused(say("That option is no longer on offer. Please choose again."))
    if lock := advice.lock_on(option):
        raise Refused(lock)
    service, method, value = option.choice
    data = {"contract": terms.contract.number, "point_number": terms.point.number, "start_date": advice.change_date}
    data |= {"service": service.code, "method": str(method), "contract_value": value or ""}
    kind = "power_change" if service.code == terms.service else "service_change"
    return workflow.draft(kind, data, party=terms.contract.party, by=by)


def _periods(pricer: Pricer, point_ids: list[int]) -> dict[int, list[Facts]]:
    """Each point's complete periods, back from the newest readings, with the twelve-month peak wherever it is known."""
    newest = Readings.objects.filter(point__among=point_ids).aggregate(day=Max("first_date"))["day"]
    if not newest:
        return {}
    end = min(clock.today() + DAY, add_months(newest, 2))
    first = add_months(end, -PERIODS - 2)
    found = {(f.point_id, f.span.first): f for f in pricer.facts(point_ids, first, end)[0]}
    for facts in pricer.facts(point_ids, first, end, alter=_as_measured)[0]:
        if (key := (facts.point_id, facts.span.first)) in found:
            found[key].measured = facts.measured
    by_point: dict[int, list[Facts]] = {}
    for (point_id, _), facts in sorted(found.items()):
        by_point.setdefault(point_id, []).append(facts)
    return by_point


def _as_measured(terms: Terms) -> Terms:
    if not can_choose(terms.service):
        return terms
    standard = (s for s in SERVICES.values() if s.voltage is terms.service.voltage and s.pricing is Pricing.STANDARD)
    return replace(terms, service=next(standard), method=Method.MEASURED)


def _own_peak(facts: Facts) -> Peak:
    if facts.recorded_kw is not None:
        return Peak(int(facts.recorded_kw * MICRO), facts.span.period.first, True)
    return Peak(max((2 * s.usage.peak for s in facts.stretches if s.usage), default=0), facts.span.period.first)


def _advice(terms: SupplyTerms, periods: list[Facts], schedule: Schedule | None) -> Advice:
    now = Choice.of(terms)
    if not can_choose(now.service):
        return Advice(terms, [], schedule, obstacle=say("A flat-rate or temporary service has nothing to compare."))
    if any(facts.other_contract_ids or any(s.portions for s in facts.stretches) for facts in periods):
        obstacle = say("A site with split supply, backup or the storage measure has terms that are agreed one by one.")
        return Advice(terms, [], schedule, obstacle=obstacle)
    usable = [
        facts
        for facts in periods
        if facts.span.contract_id == terms.contract_id
        and all(can_choose(s.terms.service) and s.terms.service.voltage is now.service.voltage for s in facts.stretches)
        and _price([facts], terms, now).amount is not None
    ]
    year = [facts for facts in usable if facts.span.period.first > add_months(usable[-1].span.period.first, -PERIODS)]
    advice = Advice(terms, year[-PERIODS:], schedule)
    if not advice.periods:
        advice.obstacle = say("No metering period has all of its readings yet.")
        return advice
    peak_kw = units(max(_own_peak(facts).power for facts in advice.periods))
    present, *others = (_price(advice.periods, terms, choice) for choice in choices(terms, peak_kw))
    for option in others:
        option.commitments = list(commitments(now, option.choice))
        if option.amount is not None and present.amount is not None:
            option.saving = present.amount - option.amount
    advice.options = [present, *sorted(others, key=lambda option: (option.amount is None, -option.saving))]
    return advice


def _price(periods: list[Facts], present: SupplyTerms, choice: Choice) -> Option:
    """Every period on the one set of terms, at the prices of its own time."""
    peak_shift_kw = present.peak_shift_kw if choice.service.has_basic_charge else None
    stated = Terms(0, 0, date.min, None, *choice, present.standby_a_kw, present.standby_b_kw, peak_shift_kw)
    amount = 0
    for facts in periods:
        if choice.method == Method.MEASURED and not facts.measured:
            cause = say("The 12-month peak of the period from %(day)s is not known.", day=facts.span.period.first)
            return Option(choice, None, obstacle=cause)
        try:
            dues = charges.price(replace(facts, stretches=[replace(each, terms=stated) for each in facts.stretches]))
        except MissingInput as missing:
            return Option(choice, None, obstacle=missing.cause)
        amount += sum(due.amount for due in dues)
    return Option(choice, amount)
