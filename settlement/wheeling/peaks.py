"""Finds the twelve-month peak of many points at once."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache

from msgspec.structs import replace

from contracts.terms.messages import Message
from settlement.metering import queries as metering
from settlement.rules.spans import Calendar, Span
from settlement.rules.usage import MICRO, Gap
from settlement.rules.wheeling.facts import Facts, Peak
from settlement.rules.wheeling.power import NO_HISTORY, Window, last_reduction, peak_windows
from settlement.rules.working import MissingInput
from settlement.wheeling import meters
from settlement.wheeling.sites import Site

LOOKBACK_DAYS = 460
"""Twelve periods are never longer than this."""


def measure(
    wanted: Sequence[tuple[Site, Facts]], calendar: Calendar, recorded: Mapping[tuple[int, date], metering.Recorded]
) -> dict[int, Message]:
    """Set `measured` on each of the facts. Returns the causes, by position, where history is missing."""
    causes = _measure(wanted, calendar, recorded)
    reduced = [
        (position, site, facts, reduction[0])
        for position, (site, facts) in enumerate(wanted)
        if (reduction := last_reduction(site.timeline, facts.span.end)) and reduction[0] > facts.span.first
    ]
    before = [(site, replace(facts, span=replace(facts.span, end=day))) for _, site, facts, day in reduced]
    for index, cause in _measure(before, calendar, recorded).items():
        causes.setdefault(reduced[index][0], cause)
    for _, facts in before:
        for stretch in facts.stretches:
            stretch.measured = facts.measured if stretch.first < facts.span.end else None
    return causes


def _measure(
    wanted: Sequence[tuple[Site, Facts]], calendar: Calendar, recorded: Mapping[tuple[int, date], metering.Recorded]
) -> dict[int, Message]:
    causes: dict[int, Message] = {}
    requests: list[metering.Request] = []
    asked_by: list[tuple[int, Window]] = []
    known: dict[object, list[Window]] = {}
    for position, (site, facts) in enumerate(wanted):
        try:
            windows = _windows(site, facts.span, calendar, known)
        except MissingInput as missing:
            causes[position] = missing.cause
            continue
        power, opening = -1, windows[0].period_date
        day, agreed_kw = last_reduction(site.timeline, facts.span.end) or (date.min, 0)
        for window in windows:
            values = recorded.get((site.point_id, window.period_date))
            # A value recorded for the period of a reduction may come from the days before it.
            if values is None or values[0] is None or window.period_date < day:
                for request in site.metered(window.first, window.end):
                    requests.append(request)
                    asked_by.append((position, window))
                continue
            value = _millionths(values[0])
            if site.measures:
                value = site.measures.ordinary_peak(window, site.measures.recorded_peak(window.first, value))
            if value > power:
                power, opening = value, window.period_date
        facts.measured = Peak(max(power, 0), opening, power >= 0)
        if windows[-1].first == day and agreed_kw * MICRO >= power:
            facts.measured = Peak(int(agreed_kw * MICRO), day, is_agreed=True)

    for (position, window), peak in zip(asked_by, _metered_peaks(wanted, requests), strict=True):
        (site, facts), opening = wanted[position], window.period_date
        if isinstance(peak, Gap):
            causes.setdefault(position, NO_HISTORY(period=opening, day=peak.first_date))
            continue
        power = site.measures.ordinary_peak(window, 2 * peak) if site.measures else 2 * peak
        if facts.measured and power > facts.measured.power:
            facts.measured = Peak(power, opening)
    return causes


def _metered_peaks(wanted: Sequence[tuple[Site, Facts]], requests: list[metering.Request]) -> list[int | Gap]:
    """The days being billed have usually been read already, for their energy."""
    read = {(f.point_id, s.first, s.end): s.usage.peak for _, f in wanted for s in f.stretches if s.usage}
    unread = [request for request in requests if request[:3] not in read]
    answers = iter(meters.peaks(unread, meters.readers_of(site for site, _ in wanted)))
    return [read[request[:3]] if request[:3] in read else next(answers) for request in requests]


def _windows(site: Site, span: Span, calendar: Calendar, known: dict[object, list[Window]]) -> list[Window]:
    """A district's points with no change in the past year all have the same windows."""
    terms = site.timeline[-1]
    if site.calendar or (span.first - terms.start_date).days < LOOKBACK_DAYS:
        return peak_windows(site.timeline, span, site.calendar or calendar)
    key = (terms.district_id, span.period.first, span.end)
    if key not in known:
        known[key] = peak_windows(site.timeline, span, calendar)
    return known[key]


@lru_cache(maxsize=8192)
def _millionths(text: str) -> int:
    return int(Decimal(text) * MICRO)
