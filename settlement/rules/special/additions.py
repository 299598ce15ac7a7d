"""What is added to charges once they are priced: discounts taken back, and excess on a standby line."""

from collections.abc import Iterable
from fractions import Fraction

from msgspec.structs import replace

from contracts.terms.messages import phrase
from contracts.terms.rounding import half_up
from settlement.rules.wheeling.charges import EXCESS_RATE, PEAK_SHIFT, STANDBY
from settlement.rules.wheeling.facts import Stretch
from settlement.rules.working import KW, Due, Factor, Line

CLAWBACK = phrase("special.clawback", "Peak-shift discount taken back")
CLAWBACK_NOTE = phrase("special.clawback.note", "The discount ended within a year of its start")
STANDBY_EXCESS = phrase("special.standby_excess", "Excess over contract power (%(service)s)")
STANDBY_NOTE = phrase(
    "special.standby_excess.note", "%(peak)s kW while the standby line was in use, less its power of %(power)s kW"
)


def clawed_back(earlier: Iterable[Due], charges: list[Due]) -> list[Due]:
    """約款19(4)ハ: every discount so far, this month's included, goes onto the month's wheeling charge."""
    lines = tuple(
        replace(
            line,
            label=CLAWBACK,
            article="約款19(4)ハ",
            unit_price=-Fraction(line.unit_price or 0),
            notes=(CLAWBACK_NOTE,),
            first_date=line.first_date or due.first_date,
            last_date=line.last_date or due.last_date,
        )
        for due in (*earlier, *charges)
        for line in due.lines
        if line.label == PEAK_SHIFT
    )
    return [replace(due, lines=due.lines + lines) if due.kind == "wheeling" else due for due in charges]


def standby_excess(stretch: Stretch, line: str, peak_kw: int) -> Line | None:
    """約款41(1): at the standby rate, and with no power factor."""
    power = half_up(getattr(stretch.terms, f"{line}_kw") or 0)
    if not power or peak_kw <= power:
        return None
    rate = stretch.edition.price(line, stretch.terms.service.voltage)
    multiplier = Factor(EXCESS_RATE, stretch.edition.rules["excess_multiplier"])
    note = STANDBY_NOTE(peak=peak_kw, power=power)
    return Line(STANDBY_EXCESS(service=STANDBY[line]), "約款41(1)", peak_kw - power, KW, rate, (multiplier,), (note,))


def with_excess(line: Line, charges: list[Due]) -> list[Due]:
    if any(due.kind == "excess" for due in charges):
        return [replace(due, lines=(*due.lines, line)) if due.kind == "excess" else due for due in charges]
    return [*charges, replace(charges[0], kind="excess", lines=(line,))]


def marked_estimated(charges: list[Due]) -> list[Due]:
    """Standby does not rest on the meter."""
    return [replace(due, is_estimated=due.kind != "standby") for due in charges]
