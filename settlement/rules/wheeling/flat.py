"""The three flat-rate services, which have no meter."""

from collections import Counter
from fractions import Fraction
from math import ceil

from contracts.terms.equipment import Load, parse_equipment
from contracts.terms.messages import phrase
from settlement.rules.spans import proration
from settlement.rules.wheeling.facts import Stretch
from settlement.rules.wheeling.power import contract_power
from settlement.rules.working import DAYS, ITEMS, Factor, Line

LAMPS = phrase("flat.lamps", "Lamp charge, %(watts)s W")
APPLIANCES = phrase("flat.appliances", "Small appliance charge, %(watts)s VA")
DAILY = phrase("flat.daily", "Daily charge (%(service)s)")
STEPS = phrase("flat.steps", "Charged for each %(size)s VA or part of it")
CAPACITY = phrase("flat.capacity", "Total capacity of %(watts)s VA")
DAYS_SUPPLIED = phrase("flat.days", "Days supplied")


def flat_lines(stretch: Stretch, month_days: int) -> list[Line]:
    service = stretch.terms.service
    prices = stretch.edition.prices[service.code]
    article, label = f"{service.article}c", DAILY(service=service.label)
    if not service.is_lighting:
        power = contract_power(stretch.terms, None)
        return [
            Line(label, article, power.quantity, power.unit, prices["daily"], (Factor(DAYS_SUPPLIED, stretch.days),))
        ]
    loads = parse_equipment(stretch.terms.equipment)
    if service.is_temporary:
        watts = sum(load.watts for load in loads)
        item, steps = _daily_band(watts)
        return [Line(label, article, stretch.days, DAYS, prices[item], steps, (CAPACITY(watts=watts),))]
    lines = []
    for load, count in Counter(loads).items():
        item, steps = _monthly_band(load)
        factors = (*steps, *proration(stretch.days, month_days))
        label = (LAMPS if load.is_lamp else APPLIANCES)(watts=load.watts)
        lines.append(Line(label, f"{service.article}d", count, ITEMS, prices[item], factors))
    return lines


def _monthly_band(load: Load) -> tuple[str, tuple[Factor, ...]]:
    """約款19(3)イ(イ)d."""
    kind, tops = ("lamp", (10, 20, 40, 60, 100)) if load.is_lamp else ("appliance", (50, 100))
    if top := next((top for top in tops if load.watts <= top), None):
        return f"{kind}_{top}", ()
    return f"{kind}_each_100", _steps(load.watts, 100)


def _daily_band(watts: int) -> tuple[str, tuple[Factor, ...]]:
    """約款20(3)イ(イ)c."""
    if watts <= 100:
        return "daily_50" if watts <= 50 else "daily_100", ()
    if watts <= 500:
        return "daily_each_100", _steps(watts, 100)
    return ("daily_1000", ()) if watts <= 1000 else ("daily_each_1000", _steps(watts, 1000))


def _steps(watts: int, size: int) -> tuple[Factor, ...]:
    return (Factor(STEPS(size=size), ceil(Fraction(watts, size))),)
