"""Prices, reserve plans and baselines (運用規程14, 24, 25). A page, a file and the API all end in `submit`."""

from collections.abc import Iterator
from datetime import date, datetime
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from contracts.core import audit, changes, clock
from contracts.core.models import User
from contracts.register.models import Point
from contracts.register.scope import membership
from contracts.terms.calendar import DAY, JAPAN, SLOTS
from contracts.terms.half_hours import HALF_HOUR, midnight, round_down, when
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.reserve.models import Baseline, Offer, Pattern, PriceSheet, Resource, Span
from settlement.reserve.timeline import Timeline
from settlement.rules.reserve import times
from settlement.rules.reserve.prices import price_problems
from settlement.rules.reserve.resources import Function, Kind, is_primary_only

SUBMITTED = phrase("reserve.submitted", "Submitted for a reserve resource")
LONGEST_SPAN = 35 * DAY

E = TypeVar("E", PriceSheet, Offer, Baseline)


def require_provider(user: User, party_id: int) -> None:
    member = membership(user)
    if not (member and member.can_edit and member.party_id == party_id):
        raise PermissionDenied


@transaction.atomic
def submit(entry: E, *, by: User) -> E:
    """A provider's own submission, under the weekly deadline and the gate."""
    require_provider(by, entry.resource.contract.party_id)
    changes.hold_still()
    entry.recorded_by, entry.recorded_at = by, clock.now()
    _check(entry)
    if isinstance(entry, Baseline):
        _keep_closed_half_hours(entry)
    else:
        _check_gate(entry)
    entry.save()
    audit.log(SUBMITTED, entry, by=by)
    return entry


def store(entry: E) -> E:
    """The operator's feed of what it already holds, to which no deadline applies."""
    _check(entry)
    entry.save()
    return entry


def span_problems(entry: Span, *, is_whole: bool = False) -> Iterator[Message]:
    """`is_whole`: the span must be whole half-hours."""
    resource, ends_at = entry.resource, entry.ends_at
    if ends_at and ends_at <= entry.starts_at:
        yield say("The end must come after the start.")
    if ends_at and ends_at - entry.starts_at > LONGEST_SPAN and is_whole:
        yield say("One entry covers at most 35 days.")
    if is_whole and any(each and round_down(each) != each for each in (entry.starts_at, ends_at)):
        yield say("Start and end on the hour or the half-hour.")
    if not resource.start_date <= _day(entry.starts_at) < resource.until_date:
        yield say("The resource is not under contract on %(day)s.", day=_day(entry.starts_at))


def _check(entry: PriceSheet | Offer | Baseline) -> None:
    if isinstance(entry, Baseline):
        problems = list(_baseline_problems(entry))
    else:
        problems = list(span_problems(entry, is_whole=True)) or list(
            _sheet_problems(entry) if isinstance(entry, PriceSheet) else _offer_problems(entry)
        )
    for problem in problems:
        raise Refused(problem)


def _sheet_problems(sheet: PriceSheet) -> Iterator[Message]:
    if is_primary_only(sheet.resource.products):
        yield say("A resource with primary reserve alone has no prices (運用規程14(1)).")
    yield from price_problems(sheet.resource, sheet.prices, sheet.operating_pattern)


def _offer_problems(offer: Offer) -> Iterator[Message]:
    resource, kind = offer.resource, Kind(offer.resource.kind)
    if offer.pattern_number and not kind.is_list:
        yield say("Only list patterns have a pattern number (運用規程25(1)(3)).")
    if kind is Kind.GENERATOR_LIST and not offer.pattern_number:
        yield say("A generator list's plan must name its pattern (運用規程25(1)(3)).")
    most_kw = resource.capacity_kw
    if offer.pattern_number:
        for day in (_day(offer.starts_at), _day(offer.ends_at - HALF_HOUR)):
            if not (pattern := _pattern(resource, offer.pattern_number, day)):
                yield say("Pattern %(number)s is not registered for %(day)s.", number=offer.pattern_number, day=day)
                return
            most_kw = min(most_kw, sum(site.kw for site in pattern.sites.all()))
        awards = resource.marketawards.filter(starts_at__lt=offer.ends_at, ends_at__gt=offer.starts_at)
        if awards.exclude(pattern_number=None).exclude(pattern_number=offer.pattern_number).exists():
            yield say("Half-hours cleared in the market must keep the market's pattern (運用規程25(1)(3)).")
    if (offer.up_kw or offer.down_kw) and not kind.cuts_demand:
        yield say("Only demand states amounts of up and down reserve (運用規程25(1)(4), (5)).")
    if (offer.up_kw and not resource.offers_up) or (offer.down_kw and not resource.offers_down):
        yield say("Reserve in a direction that is not contracted is zero (運用規程25(2)).")
    if (offer.overpower_kw or offer.peak_kw) and Function.OVERPOWER not in resource.functions:
        yield say("The resource has no overpower or peak mode (運用規程4(5)).")
    if max(offer.up_kw or 0, offer.down_kw or 0, offer.overpower_kw or 0, offer.peak_kw or 0) > most_kw:
        yield say("The plan offers more than the %(kw)s kW that are registered.", kw=most_kw)
    if any(getattr(offer, f"{n}_kw") and getattr(offer, f"no_{n}") for n in ("up", "down", "overpower", "peak")):
        yield say("Give either an amount or the reason why there is none, and not both (運用規程25(1)).")


def _baseline_problems(baseline: Baseline) -> Iterator[Message]:
    pattern = _pattern(baseline.resource, baseline.pattern_number, baseline.date)
    if not pattern or baseline.date >= baseline.resource.until_date:
        yield say(
            "Pattern %(number)s is not registered for %(day)s.", number=baseline.pattern_number, day=baseline.date
        )
    elif not pattern.sites.filter(point=baseline.point, point__kind=Point.Kind.SUPPLY).exists():
        yield say("%(point)s is not a supply point of this pattern.", point=baseline.point.number)
    if len(baseline.kwh) != SLOTS or all(kwh is None for kwh in baseline.kwh):
        yield say("Give the day's 48 half-hours, of which some may be blank.")


def _check_gate(entry: PriceSheet | Offer) -> None:
    if entry.starts_at < (first_open := times.first_open(entry.recorded_at)):
        raise _gate_closed(first_open)
    for week in times.weeks_in(entry.starts_at, entry.ends_at) if entry.ends_at else ():
        deadline = times.weekly_deadline(week)
        is_late = entry.recorded_at > deadline and not _met_deadline(entry, week)
        if isinstance(entry, Offer):
            entry.is_late = entry.is_late or is_late
        elif is_late:
            text = say(
                "No prices were registered by %(deadline)s, so the default prices hold for the week from %(week)s "
                "(運用規程14(6)).",
                deadline=when(deadline),
                week=week,
            )
            raise Refused(text)
        elif entry.recorded_at < times.week_opens(week):
            opens = times.week_opens(week).date()
            raise Refused(say("Prices for the week from %(week)s are taken from %(day)s.", week=week, day=opens))


def _met_deadline(entry: PriceSheet | Offer, week: date) -> bool:
    in_time = Q(recorded_at__lte=times.weekly_deadline(week)) | Q(loaded_file__isnull=False)
    earlier = type(entry).objects.filter(in_time, resource=entry.resource)
    return earlier.filter(starts_at__lt=midnight(week + times.WEEK), ends_at__gt=midnight(week)).exists()


def _keep_closed_half_hours(baseline: Baseline) -> None:
    """運用規程24(2)(3): a whole day may be sent again, so long as what has passed its gate is unchanged."""
    first_open = times.first_open(baseline.recorded_at)
    timeline = Timeline(baseline.resource, baseline.date, baseline.date + DAY)
    for slot, kwh in enumerate(baseline.kwh):
        if kwh is not None and timeline.instant(slot) < first_open:
            if kwh != timeline.baseline_of(baseline.pattern_number, baseline.point, slot, baseline.measure):
                raise _gate_closed(first_open)
            baseline.kwh[slot] = None


def _gate_closed(first_open: datetime) -> Refused:
    return Refused(
        say(
            "The gate closes an hour before each half-hour. The first that can still change starts at %(time)s "
            "(運用規程14(7), 24).",
            time=when(first_open),
        )
    )


def _pattern(resource: Resource, number: int, day: date) -> Pattern | None:
    return next((pattern for pattern in resource.patterns.filter(number=number) if pattern.holds_on(day)), None)


def _day(instant: datetime) -> date:
    return instant.astimezone(JAPAN).date()
