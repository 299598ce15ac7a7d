"""変更賦課金要綱: the levy on late cuts to a plan for a congested interconnector. Cited as 要綱6(1)."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import add_months, slot_label
from contracts.terms.messages import Message, phrase, say, verbatim
from contracts.terms.rounding import Exact, exact_text, half_up
from settlement.rules.working import KWH, Line

CONGESTED_BELOW = Fraction(5, 100)
TOLERANCE = Fraction(10, 100)
MOST_NOTES = 6


class Cutoff(StrEnum):
    WEEK_BEFORE = "week_before"
    NOON_BEFORE = "noon_before"
    EVENING_BEFORE = "evening_before"
    FINAL = "final"


CUTOFF_LABELS = {
    Cutoff.WEEK_BEFORE: phrase("levy.week_before", "17:00 seven days before"),
    Cutoff.NOON_BEFORE: phrase("levy.noon_before", "12:00 the day before"),
    Cutoff.EVENING_BEFORE: phrase("levy.evening_before", "17:00 the day before"),
    Cutoff.FINAL: phrase("levy.final", "Final on the day"),
}


class Levy(NamedTuple):
    label: Message
    article: str
    before: Cutoff
    after: Cutoff


LEVIES = {
    "plan": Levy(phrase("levy.plan", "Plan change levy"), "要綱6(1)イ", Cutoff.WEEK_BEFORE, Cutoff.NOON_BEFORE),
    "notice": Levy(phrase("levy.notice", "Notice change levy"), "要綱6(1)ロ", Cutoff.EVENING_BEFORE, Cutoff.FINAL),
}
EXEMPTION_LABELS = {
    "occto": say("An instruction from OCCTO (要綱6(2)イ)"),
    "dispatch": say("A dispatch instruction (要綱6(2)ロ)"),
    "test_run": say("Test running (要綱6(2)ハ)"),
    "river": say("Hydro output that followed the river's flow (要綱6(2)ニ)"),
    "seawater": say("Nuclear output that followed the sea's temperature (要綱6(2)ホ)"),
    "breakdown": say("A generator's breakdown (要綱6(2)ヘ)"),
}

CUT_NOTE = phrase("levy.cut_note", "%(line)s %(time)s: %(before)s - %(after)s - %(tolerance)s = %(kwh)s kWh")
MORE_NOTE = phrase("levy.more_note", "And %(count)s more half-hours, which the portal lists")


class Cut(NamedTuple):
    """A half-hour in which a plan fell by more than the tolerance."""

    levy: str
    line: str
    day: date
    slot: int
    before: Exact
    after: Exact

    @property
    def label(self) -> Message:
        return LEVIES[self.levy].label

    @property
    def time(self) -> str:
        return slot_label(self.slot)

    @property
    def tolerance(self) -> Fraction:
        return Fraction(self.before) * TOLERANCE

    @property
    def kwh(self) -> int:
        """要綱3(1), 6(1): the cut beyond the tolerance, rounded half up."""
        return max(half_up(Fraction(self.before) - Fraction(self.after) - self.tolerance), 0)


class Price(NamedTuple):
    effective_date: date
    unit_price: Decimal
    source: str


def is_congested(*, free: Exact, operable: Exact) -> bool:
    """Exactly 5% is not under it."""
    return Fraction(free) < Fraction(operable) * CONGESTED_BELOW


def obligation_date(month: date) -> date:
    """要綱8(1)."""
    return add_months(month, 1)


def levy_lines(cuts: Iterable[tuple[Cut, Price]]) -> tuple[Line, ...]:
    """A line for each levy and day. The month's sum is truncated once (要綱3(2))."""
    days: dict[tuple[date, str, Price], list[Cut]] = {}
    for cut, price in cuts:
        days.setdefault((cut.day, cut.levy, price), []).append(cut)
    lines = []
    for (day, code, price), found in days.items():
        notes = [_note(cut) for cut in found[:MOST_NOTES]]
        if len(found) > MOST_NOTES:
            notes.append(MORE_NOTE(count=len(found) - MOST_NOTES))
        notes.append(verbatim(price.source))
        levy, kwh = LEVIES[code], sum(cut.kwh for cut in found)
        lines.append(Line(levy.label, levy.article, kwh, KWH, price.unit_price, (), tuple(notes), day, day))
    return tuple(lines)


def sources_of(lines: Iterable[Line]) -> list[str]:
    """Where the lines' unit prices came from, which is each line's last note."""
    return list(dict.fromkeys(str(line.notes[-1]) for line in lines if line.notes))


def _note(cut: Cut) -> Message:
    before, after, tolerance = (f"{Decimal(exact_text(value)):,}" for value in (cut.before, cut.after, cut.tolerance))
    return CUT_NOTE(line=cut.line, time=cut.time, before=before, after=after, tolerance=tolerance, kwh=cut.kwh)
