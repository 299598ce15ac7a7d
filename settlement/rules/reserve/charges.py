"""A provider's month: the three charges, their two taxes and their two classes of document (運用規程39-43)."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import TAX_PERCENT, exact_text
from settlement.rules.reserve.energy import Priced
from settlement.rules.reserve.prices import StopCase
from settlement.rules.reserve.startups import Start
from settlement.rules.working import KWH, YEN, Factor, Line, MissingInput, yen

UP, DOWN, STARTUP, CONDENSER = "reserve_up", "reserve_down", "reserve_startup", "reserve_condenser"

UP_ENERGY = phrase("reserve.up_energy", "%(resource)s: up energy, band %(band)s (%(column)s)")
DOWN_ENERGY = phrase("reserve.down_energy", "%(resource)s: down energy, band %(band)s (%(column)s)")
SCARCITY_ENERGY = phrase("reserve.scarcity_energy", "%(resource)s: scarcity energy (V4)")
PLANNED_START = phrase("reserve.planned_start", "%(resource)s: start in the plan (V3)")
INSTRUCTED_START = phrase("reserve.instructed_start", "%(resource)s: start under instruction (V3)")
CONDENSER_COST = phrase("reserve.condenser_cost", "%(resource)s: running as a condenser")
BAND_NOTE = phrase("reserve.band_note", "Band from %(kwh)s kWh; half-hours: %(count)s")
START_NOTE = phrase("reserve.start_note", "Started at %(time)s after %(hours)s hours; case from %(case)s hours")
DEFAULT_NOTE = phrase("reserve.default_note", "At the default price, as no other was registered (運用規程14(6))")
STARTS = phrase("reserve.starts", "starts")
PAID_OUT = Factor(phrase("reserve.paid_out", "paid by the operator"), -1)
FRACTION = phrase("reserve.fraction", "Fraction of a yen dropped")
REVENUE_TAX = phrase("reserve.revenue_tax", "Revenue levy equivalent")
BUSINESS_TAX = phrase("reserve.business_tax", "Business tax equivalent")
TAX_NOTE = phrase("reserve.tax_note", "Amount x %(percent)s%% / (100%% - %(percent)s%%), truncated")
CONSUMPTION_TAX = phrase("reserve.consumption_tax", "Consumption tax equivalent")
CLASS_NOTE = phrase("reserve.class_note", "This charge's share of %(tax)s yen: 10%% of the document's %(base)s yen")
NO_TAX_RATE = phrase("reserve.no_tax_rate", "The operator's business tax rate has not been entered (運用規程41(2)).")

_TAXES = {REVENUE_TAX.code, BUSINESS_TAX.code, CONSUMPTION_TAX.code}


class Taxed(NamedTuple):
    kind: str
    is_purchase: bool
    lines: tuple[Line, ...]


def energy_lines(resource: str, items: Iterable[Priced], *, is_up: bool) -> list[Line]:
    """One line for each band and price, however many half-hours it took."""
    energy: Counter[Priced] = Counter()
    count: Counter[Priced] = Counter()
    for item in items:
        if item.is_up == is_up:
            energy[item._replace(kwh=0)] += item.kwh
            count[item._replace(kwh=0)] += 1
    lines = []
    for item in sorted(energy):
        notes = [DEFAULT_NOTE] if item.is_default else []
        if item.column == "V4":
            label = SCARCITY_ENERGY(resource=resource)
        else:
            label = (UP_ENERGY if is_up else DOWN_ENERGY)(resource=resource, band=item.band, column=item.column)
            notes.insert(0, BAND_NOTE(kwh=item.from_kwh, count=count[item]))
        article, factors = ("運用規程39(1)イ", (PAID_OUT,)) if is_up else ("運用規程39(1)ロ", ())
        lines.append(Line(label, article, energy[item], KWH, item.price, factors, tuple(notes)))
    return lines


def start_line(resource: str, case: StopCase, start: Start, *, is_planned: bool, day: date, time: str) -> Line:
    """The provider gives back a start that it planned, and is paid for one that it was told to make."""
    label, factors = (PLANNED_START, ()) if is_planned else (INSTRUCTED_START, (PAID_OUT,))
    hours = exact_text(Fraction(start.stopped, 2)) + ("" if start.is_known else "+")
    note = START_NOTE(time=time, hours=hours, case=case.from_hours)
    return Line(label(resource=resource), "運用規程39(2)", 1, STARTS, case.v3, factors, (note,), day, day)


def condenser_line(resource: str, amount: int, basis: Message) -> Line:
    return Line(
        CONDENSER_COST(resource=resource), "運用規程39(3)", amount, YEN, None, (PAID_OUT,), (basis,), stated=amount
    )


def resources_in(lines: Iterable[Line]) -> set[str]:
    """The codes of the resources that a charge's lines are for."""
    return {str(values["resource"]) for line in lines if "resource" in (values := line.label.values or {})}


def business_tax(amount: int, percent: Decimal) -> int:
    """運用規程41(2). The tax falls on revenue that includes it, so the amount is grossed up."""
    return int(amount * Fraction(percent) / (100 - Fraction(percent)))


def with_taxes(
    charges: dict[str, list[Line]], *, provider_percent: Decimal | None, operator_percent: Decimal | None
) -> Iterator[Taxed]:
    """Each kind's lines are those of all the provider's resources, and are truncated together.

    Business tax is truncated for each charge, and consumption tax once for each class of document (運用規程42, 43).
    """
    amounts = {kind: amount for kind, lines in charges.items() if (amount := yen(lines))}
    for is_purchase in (True, False):
        own = {kind: amount for kind, amount in amounts.items() if (amount < 0) == is_purchase}
        if own and not is_purchase and operator_percent is None:
            raise MissingInput(NO_TAX_RATE)
        percent = (provider_percent if is_purchase else operator_percent) or Decimal()
        base = abs(sum(amount + business_tax(amount, percent) for amount in own.values()))
        so_far = 0
        for kind, amount in own.items():
            lines = [*charges[kind], *_fraction(charges[kind])]
            levy = business_tax(amount, percent)
            if percent:
                label = REVENUE_TAX if is_purchase else BUSINESS_TAX
                lines.append(_tax_line(label, "運用規程41(2)", amount, levy, TAX_NOTE(percent=exact_text(percent))))
            share = _consumption_tax(so_far + amount + levy) - _consumption_tax(so_far)
            so_far += amount + levy
            note = CLASS_NOTE(tax=_consumption_tax(base), base=base)
            lines.append(_tax_line(CONSUMPTION_TAX, "運用規程42", amount + levy, share, note))
            yield Taxed(kind, is_purchase, tuple(lines))


def before_taxes(lines: Iterable[Line]) -> int:
    """運用規程44(8): what late interest runs on."""
    return yen(line for line in lines if line.label.code not in _TAXES)


def _consumption_tax(base: int) -> int:
    return int(Fraction(base * TAX_PERCENT, 100))


def _fraction(lines: Sequence[Line]) -> list[Line]:
    dropped = yen(lines) - sum((line.amount for line in lines), Fraction())
    return [Line(FRACTION, "運用規程43(3)", abs(dropped), YEN, None, stated=dropped)] if dropped else []


def _tax_line(label: Message, article: str, base: int, tax: int, note: Message) -> Line:
    return Line(label, article, abs(base), YEN, None, notes=(note,), stated=tax)
