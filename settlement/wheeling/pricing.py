"""Prices supply points from the stored facts, and stores nothing. Runs, checks and what-ifs all come here."""

import logging
from collections.abc import Callable, Collection, Sequence
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from msgspec.structs import replace

from contracts.register import queries as register
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message
from contracts.terms.rounding import Exact
from contracts.terms.services import Method, Pricing, Voltage
from contracts.terms.tariff import Tariff
from settlement.billing.sources import RULE_FAILED, Outcome
from settlement.metering import queries as metering
from settlement.rules import spans
from settlement.rules.usage import MICRO, Gap, units
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Stretch, Terms
from settlement.rules.wheeling.power import site_kw
from settlement.rules.working import Held, MissingInput
from settlement.wheeling import meters, peaks
from settlement.wheeling.alike import price_alike
from settlement.wheeling.hooks import Measures
from settlement.wheeling.sites import Site, StoredSites, measures_of, read_sites

logger = logging.getLogger(__name__)

LONGEST_POSTPONEMENT = 31 * DAY
POSTPONED = "附則20"
"""In a charge's reference. One issued before it was postponed is so credited, and billed anew on its new date."""


class SitePower(NamedTuple):
    """A supply point's contract power over some days."""

    first: date
    end: date
    obligation_date: date
    kw: Exact


class Pricer:
    """Each call takes a chunk of points and a half-open range of obligation dates, at a fixed number of queries."""

    def __init__(self, tariff: Tariff | None = None) -> None:
        self.tariff = tariff or register.tariff()
        self.schedules = register.schedules()

    def price(self, point_ids: Collection[int], first: date, end: date) -> Outcome:
        """The charges in the order of their point numbers, and what is held back."""
        calendar = spans.Calendar(self.schedules, first, end)

        def cut(site: Site) -> list[Facts] | None:
            found, held = self._cut([site], calendar, postpones=True)
            return None if held else [facts for _, facts in found]

        due, others = price_alike(StoredSites(point_ids), calendar, cut)
        found, held = self.facts_of(others, first, end)
        for facts in found:
            try:
                due += charges.price(facts)
            except MissingInput as missing:
                held += _holds(facts, missing.cause)
            except Exception as error:
                logger.error("Pricing point %s failed: %r", facts.number, error)
                held += _holds(facts, RULE_FAILED(error=repr(error)))
        return Outcome(sorted(due, key=attrgetter("subject")), held)

    def facts(
        self, point_ids: Collection[int], first: date, end: date, *, alter: Callable[[Terms], Terms] | None = None
    ) -> tuple[list[Facts], list[Held]]:
        """What `charges.price` needs for each span whose inputs are all there, and a hold for each other.

        `alter` gives the facts as if the points' terms were different.
        """
        sites = read_sites(point_ids)
        if alter:
            for site in sites:
                site.timeline = [alter(terms) for terms in site.timeline]
        return self.facts_of(sites, first, end)

    def facts_of(self, sites: list[Site], first: date, end: date) -> tuple[list[Facts], list[Held]]:
        calendar = spans.Calendar(self.schedules, first, end)
        found, held = self._cut(sites, calendar, postpones=True)
        causes = _read_usage([facts for _, facts in found], meters.readers_of(sites))
        _read_monthly(found, calendar, causes, measures=lambda terms: terms.service.has_basic_charge)
        for position, (site, facts) in enumerate(found):
            if site.measures and position not in causes:
                try:
                    site.measures.amend(facts, site, site.calendar or calendar, self)
                except MissingInput as missing:
                    causes[position] = missing.cause
        complete, lacking = _sort(found, causes)
        return complete, held + lacking

    def site_power(
        self, point_ids: Collection[int], first: date, end: date
    ) -> tuple[dict[int, list[SitePower]], list[Held]]:
        """約款22(2): contract power by point ID, for the generation charge. It needs no power factor or energy."""
        calendar = spans.Calendar(self.schedules, first, end)
        found, held = self._cut(read_sites(point_ids), calendar, postpones=False)
        causes: dict[int, Message] = {}
        _read_monthly(found, calendar, causes, measures=lambda terms: terms.service.pricing != Pricing.FLAT)
        for position, (site, facts) in enumerate(found):
            if site.measures and position not in causes:
                site.measures.set_power(facts)
        complete, lacking = _sort(found, causes)
        powers: dict[int, list[SitePower]] = {}
        for facts in complete:
            powers.setdefault(facts.point_id, []).extend(
                SitePower(s.first, s.end, facts.span.obligation_date, site_kw(s, facts.measured))
                for s in facts.stretches
            )
        return powers, held + lacking

    def special_spans(self, point_ids: Collection[int], first: date, end: date) -> dict[int, list[spans.Span]]:
        """For the points with measures, whose terms and district do not tell: whom they bill, for which days."""
        if not (special := list(measures_of(point_ids))):
            return {}
        wider = spans.Calendar(self.schedules, first - LONGEST_POSTPONEMENT, end)
        return {
            site.point_id: [
                each
                for span in _special_spans(site, site.measures, wider, first, postpones=True)
                for each in (span, *site.measures.others(span))
            ]
            for site in read_sites(special)
            if site.measures
        }

    def _cut(
        self, sites: list[Site], calendar: spans.Calendar, *, postpones: bool
    ) -> tuple[list[tuple[Site, Facts]], list[Held]]:
        found, held = [], []
        wider = None
        for site in sites:
            for contract_id, cause in calendar.unscheduled(site.timeline):
                held.append(Held(contract_id, site.number, cause))
            if site.measures:
                wider = wider or spans.Calendar(self.schedules, calendar.first - LONGEST_POSTPONEMENT, calendar.end)
                in_range = _special_spans(site, site.measures, wider, calendar.first, postpones=postpones)
            else:
                in_range = calendar.spans(site.timeline)
            for span in in_range:
                try:
                    stretches = [Stretch(*piece) for piece in spans.stretches(span, self.tariff)]
                except MissingInput as missing:
                    held.append(Held(span.contract_id, site.number, missing.cause, span.period.first))
                    continue
                if site.suspended:
                    stretches = [
                        Stretch(first, end, stretch.terms, stretch.edition, is_suspended)
                        for stretch in stretches
                        for first, end, is_suspended in spans.split_days(stretch.first, stretch.end, site.suspended)
                    ]
                facts = Facts(site.point_id, site.number, span, stretches)
                if site.measures:
                    facts.other_contract_ids = tuple(other.contract_id for other in site.measures.others(span))
                    site.measures.prepare(facts)
                found.append((site, facts))
        return found, held


def _special_spans(
    site: Site, measures: Measures, wider: spans.Calendar, first: date, *, postpones: bool
) -> list[spans.Span]:
    """The spans of a point whose periods (附則8) or obligation dates (附則20) may not be its district's."""
    if schedules := measures.schedules(site.timeline, wider.schedules):
        site.calendar = spans.Calendar(schedules, wider.first, wider.end)
    found = []
    for span in (site.calendar or wider).spans(site.timeline):
        day = measures.obligation_date(span.obligation_date) if postpones else span.obligation_date
        if first <= day < wider.end:
            reference = span.reference if day == span.obligation_date else f"{POSTPONED} {span.reference}".strip()
            found.append(replace(span, obligation_date=day, reference=reference))
    return found


def _sort(found: Sequence[tuple[Site, Facts]], causes: dict[int, Message]) -> tuple[list[Facts], list[Held]]:
    complete = [facts for position, (_, facts) in enumerate(found) if position not in causes]
    return complete, [hold for position, cause in causes.items() for hold in _holds(found[position][1], cause)]


def _holds(facts: Facts, cause: Message) -> list[Held]:
    contract_ids = (facts.span.contract_id, *facts.other_contract_ids)
    return [Held(contract_id, facts.number, cause, facts.span.period.first) for contract_id in contract_ids]


def _read_usage(found: Sequence[Facts], readers: meters.Readers) -> dict[int, Message]:
    """Give each metered stretch its usage. Returns the causes, by position, where readings are missing."""
    metered = [
        (position, stretch, (facts.point_id, stretch.first, stretch.end, stretch.terms.service.voltage != Voltage.LOW))
        for position, facts in enumerate(found)
        for stretch in facts.stretches
        if stretch.terms.service.pricing is not Pricing.FLAT and not stretch.is_suspended
    ]
    causes: dict[int, Message] = {}
    for (position, stretch, _), usage in zip(metered, meters.usage([row[2] for row in metered], readers), strict=True):
        if isinstance(usage, Gap):
            causes.setdefault(position, usage.cause)
        else:
            stretch.usage = usage
    return causes


def _read_monthly(
    found: Sequence[tuple[Site, Facts]],
    calendar: spans.Calendar,
    causes: dict[int, Message],
    *,
    measures: Callable[[Terms], bool],
) -> None:
    """Add recorded values and twelve-month peaks, and add to `causes` where history is missing."""
    measured, needing = [], set()
    for position, (_, facts) in enumerate(found):
        for stretch in facts.stretches:
            if stretch.terms.method == Method.MEASURED and measures(stretch.terms):
                measured.append(position)
                needing.add(position)
                break
            if stretch.terms.service.voltage is not Voltage.LOW:
                needing.add(position)
    point_ids = {found[position][1].point_id for position in needing}
    recorded = metering.recorded(point_ids, calendar.first - peaks.LOOKBACK_DAYS * DAY, calendar.end)
    for position in needing:
        site, facts = found[position]
        if values := recorded.get((facts.point_id, facts.span.period.first)):
            facts.recorded_kw, facts.active_kwh, facts.reactive_kvarh = (Decimal(v) if v else None for v in values)
            if site.measures and facts.recorded_kw:
                facts.recorded_kw = units(site.measures.recorded_peak(facts.span.first, int(facts.recorded_kw * MICRO)))
    for index, cause in peaks.measure([found[position] for position in measured], calendar, recorded).items():
        causes.setdefault(measured[index], cause)
