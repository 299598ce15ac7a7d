"""A span's wheeling or temporary charge, its standby charge and its excess charge."""

from collections.abc import Sized
from datetime import date
from decimal import Decimal

from msgspec.structs import replace

from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import half_up
from contracts.terms.services import Method, Pricing, Voltage
from settlement.rules.spans import proration
from settlement.rules.usage import whole
from settlement.rules.wheeling.facts import Facts, Stretch, Terms
from settlement.rules.wheeling.flat import flat_lines
from settlement.rules.wheeling.power import contract_power, power_factor
from settlement.rules.wheeling.rates import basic_rate, energy_rates
from settlement.rules.working import KW, KWH, Due, Factor, Line

NO_USE = Factor(phrase("no_use", "Halved, as no electricity was used"), Decimal("0.5"))
SUSPENDED = Factor(phrase("suspended", "Halved while supply was suspended (約款47)"), Decimal("0.5"))
PEAK_SHIFT = phrase("peak_shift", "Peak-shift discount")
STANDBY = {"standby_a": phrase("standby_a", "Standby service A"), "standby_b": phrase("standby_b", "Standby service B")}
EXCESS = phrase("excess", "Excess over contract power")
EXCESS_RATE = phrase("excess.multiplier", "Excess multiplier")
EXCESS_NOTE = phrase("excess.power", "Maximum demand of %(peak)s kW, less contract power of %(power)s kW")


def price(facts: Facts) -> list[Due]:
    """Raises `MissingInput` rather than give some of the span's charges without the others."""
    span, stretches = facts.span, facts.stretches
    groups = [stretches]
    if len(stretches) > 1:
        groups = [[s for s in stretches if s.terms.service.is_temporary == flag] for flag in (False, True)]
    found: list[Due] = []
    excesses: list[tuple[Line, Due]] = []
    for group in filter(None, groups):
        is_used = any(stretch.usage and stretch.usage.is_used for stretch in group)
        kind = "temporary" if group[0].terms.service.is_temporary else "wheeling"
        lines = _fixed_lines(facts, group, is_used=is_used) + _energy_lines(group)
        found.append(_due(facts, kind, group[0].first, group[-1].end, lines))
        for stretch in group:
            if stretch.terms.method == Method.AGREED and (line := _excess_line(facts, stretch, is_used=is_used)):
                excesses.append((line, found[-1]))
    if standby := _standby_lines(stretches, span.period.month_days):
        found.append(_due(facts, "standby", span.first, span.end, standby))
    if excesses:
        line, accompanied = max(excesses, key=lambda pair: pair[0].amount)
        found.append(replace(accompanied, kind="excess", lines=(line,)))
    for amend in facts.amendments:
        found = amend(found)
    return found


def rests_on_kwh_alone(terms: Terms) -> bool:
    """Whether `price` asks nothing of the meter but its whole kWh, and whether anything was used at all."""
    service = terms.service
    is_plain = service.voltage is Voltage.LOW and service.pricing in (Pricing.STANDARD, Pricing.ENERGY_ONLY)
    return is_plain and terms.method != Method.MEASURED


def _due(facts: Facts, kind: str, first: date, end: date, lines: list[Line]) -> Due:
    span = facts.span
    return Due(
        kind,
        span.contract_id,
        facts.number,
        span.period.first,
        first,
        end - DAY,
        span.obligation_date,
        tuple(lines),
        span.reference,
    )


def _dated(lines: list[Line], first: date, end: date, among: Sized) -> list[Line]:
    """Lines show their own days only when the charge has several stretches."""
    return lines if len(among) == 1 else [replace(line, first_date=first, last_date=end - DAY) for line in lines]


def _fixed_lines(facts: Facts, stretches: list[Stretch], *, is_used: bool) -> list[Line]:
    lines = []
    for stretch in stretches:
        service = stretch.terms.service
        if service.has_basic_charge:
            lines += _dated(_basic_lines(facts, stretch, is_used=is_used), stretch.first, stretch.end, stretches)
        elif service.pricing is Pricing.FLAT:
            lines += _dated(flat_lines(stretch, facts.span.period.month_days), stretch.first, stretch.end, stretches)
    return lines


def _basic_lines(facts: Facts, stretch: Stretch, *, is_used: bool) -> list[Line]:
    terms, service = stretch.terms, stretch.terms.service
    rate = basic_rate(service, terms.method, stretch.edition)
    halving = (SUSPENDED,) if stretch.is_suspended else () if is_used else (NO_USE,)
    share = halving + proration(stretch.days, facts.span.period.month_days)
    factors = rate.factors
    if service.voltage is not Voltage.LOW:
        factors += (power_factor(facts, stretch, is_used=not halving),)
    lines = []
    for quantity, unit, notes, label, own in stretch.portions or (
        contract_power(terms, stretch.measured or facts.measured),
    ):
        # A portion's own halving is not added to the whole charge's.
        applied = factors + share if halving else factors + own + share
        lines.append(Line(label or rate.label, rate.article, quantity, unit, rate.price, applied, notes))
    if terms.peak_shift_kw:
        discount = -stretch.edition.price("peak_shift", service.voltage)
        lines.append(Line(PEAK_SHIFT, "約款19(4)", half_up(terms.peak_shift_kw), KW, discount, share))
    return lines


def _energy_lines(stretches: list[Stretch]) -> list[Line]:
    """約款31(8): rounded once for each service and edition. At night it is whatever the daytime leaves."""
    groups: dict[object, list[Stretch]] = {}
    for stretch in stretches:
        if stretch.usage:
            groups.setdefault((stretch.terms.service, stretch.edition), []).append(stretch)
    lines = []
    for group in groups.values():
        total = daytime = 0
        notes: tuple[Message, ...] = ()
        for stretch in group:
            usage = stretch.billed or stretch.usage
            assert usage
            total, daytime, notes = total + usage.total, daytime + usage.daytime, notes + stretch.energy_notes
        rates = energy_rates(group[0].terms.service, group[0].edition)
        quantities = (whole(total),) if len(rates) == 1 else (whole(daytime), whole(total) - whole(daytime))
        priced = [Line(r.label, r.article, kwh, KWH, r.price) for r, kwh in zip(rates, quantities, strict=True)]
        if notes:
            priced[0] = replace(priced[0], notes=tuple({note.to_json(): note for note in notes}.values()))
        lines += _dated(priced, group[0].first, group[-1].end, groups)
    return lines


def _standby_lines(stretches: list[Stretch], month_days: int) -> list[Line]:
    """約款21(3): due whether or not anything was used, and with no power factor."""
    lines = []
    for stretch in stretches:
        terms = stretch.terms
        for name, kw in (("standby_a", terms.standby_a_kw), ("standby_b", terms.standby_b_kw)):
            if kw:
                rate = stretch.edition.price(name, terms.service.voltage)
                line = Line(STANDBY[name], "約款21(3)", half_up(kw), KW, rate, proration(stretch.days, month_days))
                lines += _dated([line], stretch.first, stretch.end, stretches)
    return lines


def _excess_line(facts: Facts, stretch: Stretch, *, is_used: bool) -> Line | None:
    """約款41(1), for agreed power above low voltage. It is not prorated."""
    terms = stretch.terms
    if not stretch.usage or terms.service.voltage is Voltage.LOW or not terms.service.has_basic_charge:
        return None
    peak = whole(2 * stretch.usage.peak) if facts.recorded_kw is None else half_up(facts.recorded_kw)
    power = half_up(contract_power(terms, None).quantity) + stretch.backup_kw
    if peak <= power:
        return None
    rate = basic_rate(terms.service, terms.method, stretch.edition)
    multiplier = Factor(EXCESS_RATE, stretch.edition.rules["excess_multiplier"])
    factors = (*rate.factors, power_factor(facts, stretch, is_used=is_used), multiplier)
    line = Line(EXCESS, "約款41(1)", peak - power, KW, rate.price, factors, (EXCESS_NOTE(peak=peak, power=power),))
    return _dated([line], stretch.first, stretch.end, facts.stretches)[0]
