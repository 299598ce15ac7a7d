"""Names the likely cause of a wrong amount, by making each usual mistake and seeing which gives that amount."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace as replace_fields
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import TAX_PERCENT
from contracts.terms.services import Pricing, Voltage
from contracts.terms.tariff import Edition, Tariff
from settlement.billing.kinds import KINDS
from settlement.metering import queries as metering
from settlement.rules.usage import MICRO, Usage, whole
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Peak, Stretch
from settlement.rules.wheeling.power import average_power_factor
from settlement.rules.working import Due, MissingInput

OLD_PRICES = phrase("check.old_prices", "Old prices: those of %(day)s were used after a revision.")
EARLY_PRICES = phrase("check.early_prices", "The prices of %(day)s were used before they took effect.")
LOST_PEAK = phrase("check.lost_peak", "A lost peak: contract power was taken as %(used)s kW, not %(right)s kW.")
HIGH_PEAK = phrase("check.high_peak", "Too high a peak: contract power was taken as %(used)s kW, not %(right)s kW.")
POWER_FACTOR = phrase("check.power_factor", "A wrong power factor: %(used)s%% was used, not %(right)s%%.")
WRONG_DAYS = phrase("check.wrong_days", "Wrong days: it was billed as %(used)s days, not %(right)s.")
WRONG_DIVISOR = phrase("check.wrong_divisor", "Wrong days: proration divided by %(used)s days, not %(right)s.")
SWAPPED = phrase("check.swapped", "Day and night were swapped.")
OLD_TERMS = phrase("check.old_terms", "The change of terms on %(day)s was not applied from that day.")
DOUBLED = phrase("check.doubled", "Billed twice: the amount is double.")
LEFT_OUT = phrase("check.left_out", "This was left out: %(kind)s.")
TAX = phrase("check.tax", "Consumption tax was left out or added twice.")
ROUNDING = phrase("check.rounding", "Rounding: each charge is truncated once, at its total (約款6(6)).")
UNEXPLAINED = phrase("check.unexplained", "None of the usual mistakes gives this amount.")

Trial = tuple[Message, Facts]


def likely_cause(billed: int, dues: list[Due], periods: list[Facts], tariff: Tariff) -> Message:
    """`periods` are the facts behind the wheeling charges among `dues`."""
    expected = sum(due.amount for due in dues)
    if billed == 2 * expected:
        return DOUBLED
    for facts in periods:
        wanted = _amount(facts) + billed - expected
        for cause, mistaken in _trials(facts, wanted, tariff):
            if _amount(mistaken) == wanted:
                return cause
    for due in dues:
        if len(dues) > 1 and billed == expected - due.amount:
            return LEFT_OUT(kind=KINDS[due.kind].label)
    if abs(billed - expected) <= sum(len(due.lines) for due in dues):
        return ROUNDING
    lower, higher = sorted((billed, expected))
    return TAX if abs(lower * (100 + TAX_PERCENT) - higher * 100) < 2 * (100 + TAX_PERCENT) else UNEXPLAINED


def _trials(facts: Facts, wanted: int, tariff: Tariff) -> Iterator[Trial]:
    """Mistakes with one possible result come first, since a search can hit the amount by chance."""
    yield from _other_prices(facts, tariff)
    yield from _swapped(facts)
    yield from _own_peak(facts)
    yield from _other_terms(facts)
    yield from _other_days(facts)
    yield from _other_power_factor(facts, wanted)
    yield from _other_peak(facts, wanted)


def _amount(facts: Facts) -> int:
    try:
        return sum(due.amount for due in charges.price(facts))
    except MissingInput:
        return -1


def _each_stretch(facts: Facts, change: Callable[[Stretch], Stretch]) -> Facts:
    return replace(facts, stretches=[change(stretch) for stretch in facts.stretches])


def _other_prices(facts: Facts, tariff: Tariff) -> Iterator[Trial]:
    latest = facts.stretches[-1].edition.effective_date
    for edition in reversed(tariff.editions):
        cause = OLD_PRICES if edition.effective_date < latest else EARLY_PRICES
        stretches = [replace(stretch, edition=edition) for stretch in facts.stretches]
        if cause is OLD_PRICES or edition.prices != facts.stretches[0].edition.prices:
            yield cause(day=edition.effective_date), replace(facts, stretches=stretches)


def _swapped(facts: Facts) -> Iterator[Trial]:
    """Swapping the prices and swapping the energy can round differently."""

    def energy(stretch: Stretch) -> Stretch:
        usage = stretch.usage
        return replace(stretch, usage=usage and replace(usage, daytime=usage.total - usage.daytime))

    def prices(edition: Edition) -> Edition:
        swapped = {
            service: {**items, "daytime": items["night"], "night": items["daytime"]} if "night" in items else items
            for service, items in edition.prices.items()
        }
        return replace_fields(edition, prices=swapped)

    if any(stretch.terms.service.pricing is Pricing.TIME_OF_USE for stretch in facts.stretches):
        editions = {stretch.edition: prices(stretch.edition) for stretch in facts.stretches}
        yield SWAPPED, _each_stretch(facts, lambda stretch: replace(stretch, edition=editions[stretch.edition]))
        yield SWAPPED, _each_stretch(facts, energy)


def _own_peak(facts: Facts) -> Iterator[Trial]:
    own = max((2 * stretch.usage.peak for stretch in facts.stretches if stretch.usage), default=0)
    if facts.measured:
        yield _with_peak(facts, own if facts.recorded_kw is None else int(facts.recorded_kw * MICRO))


def _other_peak(facts: Facts, wanted: int) -> Iterator[Trial]:
    if facts.measured:
        powers = range(0, 3 * facts.measured.power + 10 * MICRO, MICRO)
        yield _with_peak(facts, MICRO * bisect_left(powers, wanted, key=lambda p: _amount(_with_peak(facts, p)[1])))


def _with_peak(facts: Facts, power: int) -> Trial:
    assert facts.measured
    cause = LOST_PEAK if power < facts.measured.power else HIGH_PEAK
    peak = Peak(power, facts.span.period.first)
    return cause(used=_kw(power), right=_kw(facts.measured.power)), replace(facts, measured=peak)


def _kw(power: int) -> int | str:
    return "0.5" if power <= MICRO // 2 else whole(power)


def _other_power_factor(facts: Facts, wanted: int) -> Iterator[Trial]:
    def at(percent: int) -> Facts:
        return replace(facts, active_kwh=Decimal(percent), reactive_kvarh=Decimal(100**2 - percent**2).sqrt())

    if facts.active_kwh is not None and facts.reactive_kvarh is not None:
        percents = range(100, 49, -1)
        used = 100 - bisect_left(percents, wanted, key=lambda percent: _amount(at(percent)))
        yield POWER_FACTOR(used=used, right=average_power_factor(facts.active_kwh, facts.reactive_kvarh)), at(used)


def _other_terms(facts: Facts) -> Iterator[Trial]:
    first, last = facts.stretches[0], facts.stretches[-1]
    if first.terms != last.terms and (first.usage is None) == (last.usage is None):
        for terms in (first.terms, last.terms):
            stretches = [replace(stretch, terms=terms) for stretch in facts.stretches]
            yield OLD_TERMS(day=last.terms.start_date), replace(facts, stretches=stretches)


def _other_days(facts: Facts) -> Iterator[Trial]:
    """A day too many or too few at either end, no proration, or another month's days as the divisor."""
    span, period = facts.span, facts.span.period
    days = (span.end - span.first).days
    ranges = [(period.first, period.end), (span.first, span.end + DAY), (span.first, span.end - DAY)]
    ranges += [(span.first - DAY, span.end), (span.first + DAY, span.end)]
    moved = [(end - first, each) for first, end in ranges if (each := _moved(facts, first, end))]
    for length, mistaken in moved:
        yield WRONG_DAYS(used=length.days, right=days), mistaken
    for divisor in range(28, 32):
        mistaken = replace(facts, span=replace(span, period=period._replace(month_days=divisor)))
        yield WRONG_DIVISOR(used=divisor, right=period.month_days), mistaken
    metered = [stretch for _, each in moved for stretch in each.stretches if stretch.usage]
    requests = [(facts.point_id, s.first, s.end, s.terms.service.voltage is not Voltage.LOW) for s in metered]
    for stretch, usage in zip(metered, metering.usage(requests), strict=True):
        if isinstance(usage, Usage):
            stretch.usage = usage
    for length, mistaken in moved:
        yield WRONG_DAYS(used=length.days, right=days), mistaken
        if len(facts.stretches) == 1:
            basic_as_before = replace(facts.stretches[0], usage=mistaken.stretches[0].usage)
            yield WRONG_DAYS(used=length.days, right=days), replace(facts, stretches=[basic_as_before])


def _moved(facts: Facts, first: date, end: date) -> Facts | None:
    stretches = [replace(stretch) for stretch in facts.stretches]
    stretches[0].first, stretches[-1].end = first, end
    return replace(facts, stretches=stretches) if all(stretch.days > 0 for stretch in stretches) else None
