"""What staff record about a site's lines: standby use (約款41(1)) and a change of power factor (約款33(8))."""

from collections.abc import Iterator, Sequence
from functools import partial

from contracts.terms.calendar import DAY
from settlement.rules.special import additions, energy
from settlement.rules.usage import whole, whole_kwh
from settlement.rules.wheeling.facts import Facts
from settlement.rules.working import Line
from settlement.special.models import PowerFactorChange, StandbyUse
from settlement.wheeling.hooks import Reader


def set_power_factor(facts: Facts, changes: Sequence[PowerFactorChange]) -> None:
    period = facts.span.period
    for change in changes:
        is_agreed = change.earlier_percent is None
        if change.start_date < period.end and period.first < (change.days[1] if is_agreed else change.start_date + DAY):
            for stretch in facts.stretches:
                if is_agreed or stretch.first >= change.start_date:
                    stretch.power_factor = change.percent
                elif stretch.power_factor is None:
                    stretch.power_factor = change.earlier_percent


def add_standby_excess(facts: Facts, uses: Sequence[StandbyUse], read: Reader) -> None:
    """Of several uses in a period, the one with the largest amount is charged."""
    if line := max(_excesses(facts, uses, read), key=lambda line: line.amount, default=None):
        facts.amendments += (partial(additions.with_excess, line),)


def _excesses(facts: Facts, uses: Sequence[StandbyUse], read: Reader) -> Iterator[Line]:
    for stretch in facts.stretches:
        for use in uses:
            during = energy.touched(stretch.first, stretch.end, *use.hours)
            if stretch.usage and during.any() and not use.is_excused:
                peak = int(whole_kwh(read(stretch.first, stretch.end))[during].max())
                if line := additions.standby_excess(stretch, use.line, whole(2 * peak)):
                    yield line
