"""Prices supply points from the stored facts, and stores nothing. Runs, checks and what-ifs all come here."""

import logging
from collections.abc import Callable, Collection, Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from contracts.register import queries as register
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message
from contracts.terms.rounding import Exact
from contracts.terms.services import Method, Pricing, Voltage
from contracts.terms.tariff import Tariff
from settlement.billing.sources import RULE_FAILED, Outcome
from settlement.metering import queries as metering
from settlement.rules import spans
from settlement.rules.usage import Gap
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Stretch, Terms
from settlement.rules.wheeling.power import site_kw
from settlement.rules.working import Held, MissingInput
from settlement.wheeling import peaks
from settlement.wheeling.sites import Site, read_sites

logger = logging.getLogger(__name__)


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

    def price(
        self, point_ids: Collection[int], first: date, end: date, *, alter: Callable[[Terms], Terms] | None = None
    ) -> Outcome:
        """The charges, and what is held back. `alter` prices the points as if their terms were different."""
        found, held = self.facts(point_ids, first, end, alter=alter)
        due = []
        for facts in found:
            try:
                due += charges.price(facts)
            except MissingInput as missing:
                held.append(_held(facts, missing.cause))
            except Exception as error:
                logger.error("Pricing point %s failed: %r", facts.number, error)
                held.append(_held(facts, RULE_FAILED(error=repr(error))))
        return Outcome(due, held)

    def facts(
        self, point_ids: Collection[int], first: date, end: date, *, alter: Callable[[Terms], Terms] | None = None
    ) -> tuple[list[Facts], list[Held]]:
        """What `charges.price` needs for each span whose inputs are all there, and a hold for each other."""
        sites = read_sites(point_ids)
        if alter:
            for site in sites:
                site.timeline = [alter(terms) for terms in site.timeline]
        calendar = spans.Calendar(self.schedules, first, end)
        found, held = self._cut(sites, calendar)
        causes = _read_usage([facts for _, facts in found])
        return _read_monthly(found, calendar, causes, held, measures=lambda terms: terms.service.has_basic_charge)

    def site_power(
        self, point_ids: Collection[int], first: date, end: date
    ) -> tuple[dict[int, list[SitePower]], list[Held]]:
        """約款22(2): contract power by point ID, for the generation charge. It needs no power factor or energy."""
        calendar = spans.Calendar(self.schedules, first, end)
        found, held = self._cut(read_sites(point_ids), calendar)
        complete, held = _read_monthly(found, calendar, {}, held, measures=lambda t: t.service.pricing != Pricing.FLAT)
        powers: dict[int, list[SitePower]] = {}
        for facts in complete:
            powers.setdefault(facts.point_id, []).extend(
                SitePower(s.first, s.end, facts.span.obligation_date, site_kw(s.terms, s.measured or facts.measured))
                for s in facts.stretches
            )
        return powers, held

    def _cut(self, sites: list[Site], calendar: spans.Calendar) -> tuple[list[tuple[Site, Facts]], list[Held]]:
        found, held = [], []
        for site in sites:
            for contract_id, cause in calendar.unscheduled(site.timeline):
                held.append(Held(contract_id, site.number, cause))
            for span in calendar.spans(site.timeline):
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
                found.append((site, Facts(site.point_id, site.number, span, stretches)))
        return found, held


def _held(facts: Facts, cause: Message) -> Held:
    return Held(facts.span.contract_id, facts.number, cause, facts.span.period.first)


def _read_usage(found: Sequence[Facts]) -> dict[int, Message]:
    """Give each metered stretch its usage. Returns the causes, by position, where readings are missing."""
    metered = [
        (position, stretch, (facts.point_id, stretch.first, stretch.end, stretch.terms.service.voltage != Voltage.LOW))
        for position, facts in enumerate(found)
        for stretch in facts.stretches
        if stretch.terms.service.pricing is not Pricing.FLAT and not stretch.is_suspended
    ]
    causes: dict[int, Message] = {}
    for (position, stretch, _), usage in zip(metered, metering.usage([row[2] for row in metered]), strict=True):
        if isinstance(usage, Gap):
            causes.setdefault(position, usage.cause)
        else:
            stretch.usage = usage
    return causes


def _read_monthly(
    found: Sequence[tuple[Site, Facts]],
    calendar: spans.Calendar,
    causes: dict[int, Message],
    held: list[Held],
    *,
    measures: Callable[[Terms], bool],
) -> tuple[list[Facts], list[Held]]:
    """Add recorded values and twelve-month peaks, and sort the spans into the complete and the held."""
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
        facts = found[position][1]
        if values := recorded.get((facts.point_id, facts.span.period.first)):
            facts.recorded_kw, facts.active_kwh, facts.reactive_kvarh = (Decimal(v) if v else None for v in values)
    for index, cause in peaks.measure([found[position] for position in measured], calendar, recorded).items():
        causes.setdefault(measured[index], cause)
    complete = [facts for position, (_, facts) in enumerate(found) if position not in causes]
    return complete, held + [_held(found[position][1], cause) for position, cause in causes.items()]
