"""Prices receiving points from the stored facts, and stores nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from msgspec.structs import replace

from contracts.register.models import Point, ReceivingTerms
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase
from contracts.terms.services import Voltage
from contracts.terms.tariff import Edition, Tariff
from settlement.balancing import shares
from settlement.balancing.generation.plants import Bill, read_bills
from settlement.balancing.models import PlantDetail
from settlement.balancing.plan_book import PlanBook
from settlement.billing.sources import Outcome
from settlement.ledger.direct import payers
from settlement.metering import queries as metering
from settlement.rules import generation, spans
from settlement.rules.balancing.gaps import Gaps
from settlement.rules.generation import Month, Stretch
from settlement.rules.usage import MICRO, Gap, Usage, units, whole_kwh
from settlement.rules.working import Due, Held, MissingInput
from settlement.wheeling import meters
from settlement.wheeling.hooks import Measures
from settlement.wheeling.pricing import Pricer, SitePower
from settlement.wheeling.sites import measures_of

DEFERRED_SERIES = "generation_deferred"

_SITE_HELD = phrase(
    "generation.site_held", "The contract power of the site's supply point %(point)s is unknown. %(cause)s"
)
_NOTHING = Usage(0, 0, 0, False)
_ORDINARY = PlantDetail()
Plant = ReceivingTerms.Plant


@dataclass
class _Work:
    bill: Bill
    measures: Measures | None
    stretches: list[Stretch] = field(default_factory=list)
    month: Month | None = None
    cause: Message | None = None


def price(tariff: Tariff, point_ids: Collection[int], first: date, end: date) -> Outcome:
    """The charges whose obligation arises from `first` up to `end`, and what is held back."""
    pricer = Pricer(tariff)
    bills, unscheduled = read_bills(point_ids, pricer.schedules, first, end)
    measures = measures_of(point_ids)
    works = [_Work(bill, measures.get(bill.point_id)) for bill in bills]
    # A site's power costs a year of peaks to find, so the plants that pay nothing are sifted out first.
    for work in works:
        _cut(work, tariff, {})
    _read_usage(works)
    works = [work for work in works if work.cause or work.stretches]
    _net_sites([work for work in works if not work.cause and work.bill.site_spans], pricer)

    direct = payers(point_ids)
    outcome = Outcome(held=unscheduled)
    for work in works:
        bill, period_date = work.bill, work.bill.span.period.first
        payer = direct.contract_id(bill.point_id, period_date)
        try:
            if work.cause:
                raise MissingInput(work.cause)
            outcome.due += list(_charges(work, payer))
        except MissingInput as missing:
            sharing = [s.group.contract_id for s in bill.shares if shares.overlaps(s, bill.span.first, bill.span.end)]
            for contract_id in [payer] if payer else dict.fromkeys([bill.span.contract_id, *sharing]):
                outcome.held.append(Held(contract_id, bill.number, missing.cause, period_date))
    return outcome


def _cut(work: _Work, tariff: Tariff, powers: dict[int, list[SitePower]]) -> None:
    bill, work.stretches = work.bill, []
    try:
        pieces = spans.stretches(bill.span, tariff)
    except MissingInput as missing:
        work.cause = missing.cause
        return
    for start, stop, terms, edition in pieces:
        site = powers.get(terms.supply_point_id, [])
        for first, end, _ in spans.split_days(start, stop, [*bill.edges, *((p.first, p.end) for p in site)]):
            stretch = _stretch(bill, first, end, terms, edition)
            stretch.site_kw = next((power.kw for power in site if power.first <= first < power.end), stretch.site_kw)
            work.stretches.append(stretch)
    if not any(stretch.power_share or stretch.energy_share for stretch in work.stretches):
        work.stretches = []


def _stretch(bill: Bill, first: date, end: date, terms: Any, edition: Edition) -> Stretch:
    detail = next((each for each in bill.details if each.holds_on(first)), _ORDINARY)
    pays_power, pays_energy = terms.plant != Plant.TRANSITIONAL, terms.plant in (Plant.GENERAL, Plant.ISLAND)
    return Stretch(
        first,
        end,
        edition,
        terms.volts,
        terms.maximum_kw,
        _NOTHING,
        energy=0,
        rated_kw=terms.rated_kw,
        site_kw=detail.site_kw or 0,
        discount_a=terms.discount_a,
        discount_b=terms.discount_b,
        is_island=terms.plant == Plant.ISLAND,
        has_minimum_discount=detail.has_minimum_discount,
        power_share=int(pays_power) if detail.power_percent is None else detail.power_percent / 100,
        energy_share=int(pays_energy) if detail.energy_percent is None else detail.energy_percent / 100,
        is_suspended=any(start <= first < stop for start, stop in bill.suspended),
        is_excess_excused=detail.is_excess_excused,
    )


def _is_rounded(stretch: Stretch) -> bool:
    return Voltage.of(stretch.volts) is not Voltage.LOW


def _read_usage(works: list[_Work]) -> None:
    """Give each stretch its usage, and keep only those that are charged."""
    works = [work for work in works if work.stretches]
    if not works:
        return
    metered = [(work, stretch) for work in works for stretch in work.stretches if not stretch.is_suspended]
    requests = [(work.bill.point_id, s.first, s.end, _is_rounded(s)) for work, s in metered]
    peaks: dict[int, int] = defaultdict(int)
    readers = meters.readers_for({work.bill.point_id: work.measures for work in works if work.measures})
    unrounded = meters.peaks([(*request[:3], False) for request in requests], readers)
    for (work, stretch), usage, peak in zip(metered, meters.usage(requests, readers), unrounded, strict=True):
        if isinstance(usage, Gap):
            work.cause = work.cause or usage.cause
        elif not isinstance(peak, Gap):
            stretch.usage, stretch.energy = usage, usage.total
            peaks[id(work)] = max(peaks[id(work)], peak)
    opening = [work.bill.span.period.first for work in works]
    recorded = metering.recorded({work.bill.point_id for work in works}, min(opening), max(opening) + DAY)
    for work in works:
        span = work.bill.span
        text = recorded.get((work.bill.point_id, span.period.first), [None])[0]
        recorded_kw = Decimal(text) if text else None
        if recorded_kw and work.measures:
            recorded_kw = units(work.measures.recorded_peak(span.first, int(recorded_kw * MICRO)))
        is_used = any(stretch.usage.is_used for stretch in work.stretches)
        reliefs = [each.relief for each in work.bill.reliefs]
        work.month = Month(span.first, span.end, span.period.month_days, is_used, recorded_kw, reliefs)
        peak_kw = units(2 * peaks[id(work)]) if recorded_kw is None else recorded_kw
        work.stretches = [stretch for stretch in work.stretches if generation.is_charged(stretch, peak_kw)]


def _net_sites(works: list[_Work], pricer: Pricer) -> None:
    """約款22(2): cut the stretches again where their site's contract power changes."""
    needed = [pair for work in works for pair in work.bill.site_spans]
    if not needed:
        return
    dates, site_ids = [span.obligation_date for _, span in needed], {site_id for site_id, _ in needed}
    powers, held = pricer.site_power(site_ids, min(dates), max(dates) + DAY)
    numbers = dict(Point.objects.filter(pk__among=site_ids).values_list("pk", "number"))
    causes = {(hold.subject, hold.contract_id, hold.period_date): hold.cause for hold in held}
    for work in works:
        _cut(work, pricer.tariff, powers)
    _read_usage(works)
    for work in works:
        for site_id, span in work.bill.site_spans:
            if cause := causes.get((numbers[site_id], span.contract_id, span.period.first)):
                work.cause = _SITE_HELD(point=numbers[site_id], cause=cause)


def _charges(work: _Work, payer: int | None) -> Iterator[Due]:
    bill, span = work.bill, work.bill.span
    assert work.month
    is_deferred = any(relief.defers(bill.obligation_date) for relief in work.month.reliefs)
    for (contract_id, code), stretches in _by_payer(work).items():
        excess = generation.excess_line(work.month, stretches)
        found = {
            "generation": generation.charge_lines(work.month, stretches),
            "generation_excess": (excess,) if excess else (),
        }
        for kind, lines in found.items():
            if lines:
                yield Due(
                    kind,
                    payer or contract_id,
                    bill.number,
                    span.period.first,
                    span.first,
                    span.end - DAY,
                    bill.obligation_date,
                    lines,
                    # Where another pays, two contracts' spans in one period need telling apart.
                    " ".join(filter(None, (code, span.reference, _start(bill) if payer or code else ""))),
                    DEFERRED_SERIES if is_deferred else "",
                    is_estimated=bool(work.measures and work.measures.is_estimated(span.first, span.end)),
                )


def _start(bill: Bill) -> str:
    return "" if bill.span.first == bill.span.period.first else f"{bill.span.first:%Y/%m/%d}"


def _by_payer(work: _Work) -> dict[tuple[int, str], list[Stretch]]:
    """約款22(2)ロ: a shared plant has a charge for each group, by contract ID and BG code."""
    bill, found = work.bill, defaultdict(list)
    for stretch in work.stretches:
        sharing = [share for share in bill.shares if share.holds_on(stretch.first)]
        if not sharing:
            found[bill.span.contract_id, ""].append(stretch)
            continue
        energy = dict.fromkeys((share.group_id for share in sharing), 0)
        if stretch.usage.total:
            days, read = (stretch.first, stretch.end), work.measures and work.measures.reader
            metered = (read(*days) if read else metering.half_hours([bill.point_id], *days)).reshape(-1)
            gaps, book = Gaps(stretch.first), PlanBook(stretch.first, stretch.end)
            is_rounded = _is_rounded(stretch)
            parts = shares.divide(book, bill.number, sharing, whole_kwh(metered) if is_rounded else metered, is_rounded)
            gaps.add(shares.NO_SHARE(point=bill.number), np.flatnonzero(parts[sharing[0].group_id] < 0).tolist())
            if cause := gaps.cause():
                raise MissingInput(cause)
            energy = {group_id: int(values.sum()) for group_id, values in parts.items()}
        total_kw = sum(Fraction(share.contracted_kw) for share in sharing)
        for share in sharing:
            if not share.is_exempt:
                ratio = Fraction(share.contracted_kw) / total_kw * Fraction(stretch.power_share)
                part = replace(stretch, power_share=ratio, energy=energy[share.group_id])
                found[share.group.contract_id, share.group.code].append(part)
    return found
