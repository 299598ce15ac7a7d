"""約款54: power that is given up within a year of being set is charged more, back to the day that it was set."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.rounding import exact_text
from contracts.terms.services import Service, Voltage
from contracts.terms.tariff import Edition
from settlement.rules.wheeling.rates import BASIC
from settlement.rules.working import ITEMS, Factor, Line

_SURCHARGE = phrase("early_ending.surcharge", "Surcharge on: %(charge)s")
_ISSUED = phrase("early_ending.issued", "As billed on %(number)s")
_SHARE = phrase("early_ending.share", "%(part)s given up out of %(whole)s (kW or kVA)")
_RATE = phrase("early_ending.rate", "Surcharge rate")


class Step(NamedTuple):
    """Days with one contract power. A size of None is not stated: it is measured, or the service has none."""

    first: date
    end: date
    size: Fraction | None
    service: Service | None = None
    reduced_to: Fraction | None = None
    """The measured power that was agreed down to on the first day."""


class Layer(NamedTuple):
    """Days on which the power above `floor`, and up to `ceiling` if there is one, is being given up too soon."""

    step: Step
    floor: Fraction
    ceiling: Fraction | None


class Issued(NamedTuple):
    label: Message
    number: str
    first: date
    end: date
    lines: Sequence[Line]


def layers(
    steps: Sequence[Step],
    day: date,
    year_ago: date,
    *,
    left: Fraction,
    kept: Fraction = Fraction(0),
    enlarged_date: date | None = None,
) -> list[Layer]:
    """What falls to `left` on `day` without having lasted since `year_ago`. Steps are in order, under any retailer.

    `kept` is power known to have been used for a year (約款54(2)). `enlarged_date` is when a site with measured
    power enlarged its equipment (約款54(1)イ(ハ)), which its terms do not show.
    """
    unbroken: list[Step] = []
    since = day
    for step in reversed([step for step in steps if step.first < day and step.end > year_ago]):
        if step.end < since or step.size == 0:
            break
        unbroken.append(step._replace(end=since))
        since = step.first
    floor = max(left, kept)
    if enlarged_date and enlarged_date > year_ago:
        unbroken = [
            step._replace(first=max(step.first, enlarged_date)) for step in unbroken if step.end > enlarged_date
        ]
    elif unbroken and since <= year_ago:
        if unbroken[0].size is None:
            return []
        floor = max(floor, min(step.size for step in unbroken if step.size is not None))
    found: list[Layer] = []
    ceiling = None
    for step in unbroken:
        ceiling = _least(ceiling, step.size)
        if ceiling is not None and ceiling <= floor:
            break
        found.insert(0, Layer(step, floor, ceiling))
        ceiling = _least(ceiling, step.reduced_to)
    return found


def surcharge_lines(found: Sequence[Layer], charges: Sequence[Issued], edition: Edition) -> Iterator[Line]:
    """A line that runs across a change of power, as energy may, is split by days."""
    for charge in charges:
        for layer in found:
            first, end = max(charge.first, layer.step.first), min(charge.end, layer.step.end)
            parts = [(line, part) for line in charge.lines if (part := _part_within(line, charge, first, end))]
            billed = max((Fraction(line.quantity) for line, _ in parts if line.label.code == BASIC.code), default=None)
            base = sum(line.amount * part for line, part in parts)
            if not base or (share := _share(layer, layer.step.size or billed or layer.ceiling)) is None:
                continue
            service = layer.step.service
            assert service
            rate = Factor(_RATE, edition.rules["early_ending"]["lighting" if service.is_lighting else "other"])
            article = f"約款54(1)イ({'イ' if service.voltage is Voltage.LOW else 'ロ'})"
            label, notes = _SURCHARGE(charge=charge.label), (_ISSUED(number=charge.number),)
            yield Line(label, article, 1, ITEMS, base, (*share, rate), notes, first, end - DAY)


def _share(layer: Layer, size: Fraction | None) -> tuple[Factor, ...] | None:
    """The factor for the part that is given up: none for the whole, and None for no part."""
    if size is None:
        if layer.floor:
            raise Refused(say("The service has no contract power, so only the whole of it can be settled (約款54)."))
        return ()
    part = min(size, layer.ceiling or size) - layer.floor
    if part <= 0:
        return None
    return () if part == size else (Factor(_SHARE(part=exact_text(part), whole=exact_text(size)), part / size),)


def _part_within(line: Line, charge: Issued, first: date, end: date) -> Fraction:
    start, stop = line.first_date or charge.first, line.last_date + DAY if line.last_date else charge.end
    return Fraction(max((min(stop, end) - max(start, first)).days, 0), (stop - start).days)


def _least(*sizes: Fraction | None) -> Fraction | None:
    return min((size for size in sizes if size is not None), default=None)
