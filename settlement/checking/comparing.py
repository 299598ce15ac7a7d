"""Sets billed amounts beside what the stored facts give. It issues nothing and stores nothing."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import msgspec

from contracts.imports.bulk import batches
from contracts.register import queries as register
from contracts.register.models import Contract, Point, ReceivingTerms, SupplyTerms
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import Message, phrase
from settlement.billing.parts import LONGEST_PERIOD
from settlement.checking.billed import Billed
from settlement.checking.causes import likely_cause
from settlement.checking.expected import Expected, Place, Reckoner
from settlement.rules.spans import NO_READING_DAYS
from settlement.rules.wheeling.facts import Facts
from settlement.rules.working import encode_lines
from settlement.wheeling.pricing import Pricer

CHUNK_POINTS = 1000

UNKNOWN_POINT = phrase("check.unknown_point", "Not checked: the point is not in the register under your contracts.")
NOT_CHECKED = phrase("check.not_checked", "Not checked: %(cause)s")
TWICE = phrase("check.twice", "Billed twice: row %(row)s covers these days.")
AFTER_THE_END = phrase("check.after_end", "Billed after the end: supply under the contract ended on %(day)s.")
BEFORE_THE_START = phrase("check.before_start", "Billed before the start: supply began on %(day)s.")
OTHER_DAYS = phrase("check.other_days", "Wrong days: the charge runs from %(first)s to %(last)s.")
CHECKED_WITH = phrase("check.checked_with", "Part of one metering period, checked together with row %(row)s.")
NEVER_BILLED = phrase("check.never_billed", "Never billed: the file has no row for this period.")
NEVER_BILLED_OR_PRICED = phrase("check.never_billed_held", "Never billed, and it cannot be worked out: %(cause)s")
SAMPLE = phrase(
    "check.sample",
    "The file has under half of the points of contract %(contract)s, so it was taken as a sample. "
    "%(count)s other points were not searched for charges that were never billed: %(numbers)s",
)


class Finding(msgspec.Struct):
    subject: str
    first_date: date
    last_date: date
    billed: int
    expected: int | None
    """None where the facts do not allow a check."""
    cause: Message | None = None
    row_number: int | None = None
    """None for a charge that was never billed."""
    working: list[tuple[str, int, str]] = []
    """Each charge's kind, amount and encoded lines."""

    @property
    def difference(self) -> int | None:
        return None if self.expected is None else self.billed - self.expected


@dataclass
class Comparison:
    findings: list[Finding] = field(default_factory=list)
    warnings: list[Message] = field(default_factory=list)


class _Pairing(NamedTuple):
    billed: Billed
    periods: list[Expected]


def compare(rows: Sequence[Billed], *, contract_ids: Collection[int] | None = None, whole: bool = False) -> Comparison:
    """A finding for each row in order, then one for each charge that was never billed.

    Those are sought between the earliest and the latest obligation date that the file bills for each contract.
    """
    comparer, by_point = _Comparer(Reckoner(contract_ids)), dict[str, list[tuple[int, Billed]]]()
    for position, row in enumerate(rows):
        by_point.setdefault(row.subject, []).append((position, row))
    found: dict[int, Finding] = {}
    for numbers in batches(by_point, CHUNK_POINTS):
        found |= comparer.check({number: by_point[number] for number in numbers})
    result = Comparison([found[position] for position in range(len(rows))])
    for contract in Contract.objects.filter(pk__in=comparer.billed_dates):
        first, last = comparer.billed_dates[contract.pk]
        model: Any = SupplyTerms if contract.kind == Contract.Kind.SUPPLY else ReceivingTerms
        terms = model.objects.filter(register.in_force(first - 31 * DAY, last), contract=contract)
        numbers = sorted(set(terms.values_list("point__number", flat=True)))
        absent = [number for number in numbers if number not in by_point]
        if not whole and 2 * len(absent) > len(numbers):
            listed = ", ".join(absent[:20]) + (" …" if len(absent) > 20 else "")
            result.warnings.append(SAMPLE(contract=contract.number, count=len(absent), numbers=listed))
            numbers = [number for number in numbers if number in by_point]
        for chunk in batches(numbers, CHUNK_POINTS):
            result.findings += comparer.never_billed(chunk, contract.pk)
    if warning := register.price_warning(max(row.end for row in rows) - DAY):
        result.warnings.append(warning)
    return result


class _Comparer:
    def __init__(self, reckoner: Reckoner) -> None:
        self.reckoner, self.pricer = reckoner, Pricer(reckoner.scope.tariff)
        self.claimed: set[tuple[int, date]] = set()
        self.billed_dates: dict[int, tuple[date, date]] = {}

    def check(self, by_point: dict[str, list[tuple[int, Billed]]]) -> dict[int, Finding]:
        places = self.reckoner.places(by_point)
        rows = [row for listed in by_point.values() for _, row in listed]
        first, end = min(row.first for row in rows), max(row.end for row in rows) + LONGEST_PERIOD
        periods: dict[str, list[Expected]] = {}
        for each in self.reckoner.periods(places.values(), first, end):
            periods.setdefault(each.place.number, []).append(each)
        paired = {n: _pair([row for _, row in listed], periods.get(n, [])) for n, listed in by_point.items()}
        claimed = [each for pairings in paired.values() for pairing in pairings for each in pairing.periods]
        self.reckoner.price(claimed)
        for each in claimed:
            self.claimed.add((each.place.point_id, each.span.first))
            day = each.span.obligation_date
            earliest, latest = self.billed_dates.get(each.span.contract_id, (day, day))
            self.billed_dates[each.span.contract_id] = (min(earliest, day), max(latest, day))

        found, unexplained = {}, []
        for number, pairings in paired.items():
            findings = _findings(pairings, places.get(number))
            for (position, _), pairing, finding in zip(by_point[number], pairings, findings, strict=True):
                found[position] = finding
                if finding.difference and not finding.cause:
                    unexplained.append((finding, pairing.periods))
        self._explain(unexplained)
        return found

    def never_billed(self, numbers: list[str], contract_id: int) -> list[Finding]:
        first, last = self.billed_dates[contract_id]
        periods = [
            each
            for each in self.reckoner.periods(self.reckoner.places(numbers).values(), first, last + DAY)
            if each.span.contract_id == contract_id and (each.place.point_id, each.span.first) not in self.claimed
        ]
        self.reckoner.price(periods)
        return [
            Finding(
                each.place.number,
                each.span.first,
                each.span.end - DAY,
                0,
                None if each.hold else each.amount,
                NEVER_BILLED_OR_PRICED(cause=each.hold) if each.hold else NEVER_BILLED,
                working=_working([each]),
            )
            for each in periods
            if each.hold or each.amount
        ]

    def _explain(self, unexplained: list[tuple[Finding, list[Expected]]]) -> None:
        months: dict[date, set[int]] = {}
        for each in (each for _, periods in unexplained for each in periods if each.place.kind == Point.Kind.SUPPLY):
            months.setdefault(month_of(each.span.obligation_date), set()).add(each.place.point_id)
        facts: dict[tuple[int, date], Facts] = {}
        for month, point_ids in months.items():
            facts |= {
                (f.point_id, f.span.first): f for f in self.pricer.facts(point_ids, month, add_months(month, 1))[0]
            }
        for finding, periods in unexplained:
            dues = [due for each in periods for due in each.dues]
            behind = [facts[key] for each in periods if (key := (each.place.point_id, each.span.first)) in facts]
            # The facts of a split site are the whole site's, and not one retailer's to see.
            behind = [each for each in behind if not each.other_contract_ids]
            billed = sum(due.amount for due in dues) + (finding.difference or 0)
            finding.cause = likely_cause(billed, dues, behind, self.pricer.tariff)


def _shared_days(row: Billed, first: date, end: date) -> int:
    return max((min(row.end, end) - max(row.first, first)).days, 0)


def _pair(rows: list[Billed], periods: list[Expected]) -> list[_Pairing]:
    """Each period goes to the one row that fits it best, provided that they share over half of either's days."""
    pairings = [_Pairing(row, []) for row in rows]
    for each in periods:
        first, end = each.span.first, each.span.end
        fits = []
        for index, row in enumerate(rows):
            shared, days, row_days = _shared_days(row, first, end), (end - first).days, (row.end - row.first).days
            if 2 * shared > min(days, row_days):
                fits.append((days + row_days - 2 * shared, index))
        if fits:
            pairings[min(fits)[1]].periods.append(each)
    return pairings


def _findings(pairings: list[_Pairing], place: Place | None) -> list[Finding]:
    """One point's rows. A cause is set here only where the days alone show it."""
    findings = [Finding(b.subject, b.first, b.end - DAY, b.amount, None, row_number=b.row_number) for b, _ in pairings]
    days = [[billed.first, billed.end] for billed, _ in pairings]
    for finding, (_, mine) in zip(findings, pairings, strict=True):
        if hold := next((each.hold for each in mine if each.hold), None):
            finding.cause = NOT_CHECKED(cause=hold)
        elif mine:
            finding.expected, finding.working = sum(each.amount for each in mine), _working(mine)
    for finding, (billed, mine) in zip(findings, pairings, strict=True):
        if not place:
            finding.cause = UNKNOWN_POINT
        elif not mine:
            owners = (
                i for i, p in enumerate(pairings) for e in p.periods if _shared_days(billed, e.span.first, e.span.end)
            )
            if (index := next(owners, None)) is None:
                cause = _outside_supply(billed.first, billed.end, place)
                is_supplied = any(_shared_days(billed, s.start_date, s.until_date or date.max) for s in place.timeline)
                finding.expected = None if is_supplied else 0
                finding.cause = NOT_CHECKED(cause=NO_READING_DAYS(day=billed.first)) if is_supplied else cause
            else:
                _share(finding, billed, findings[index], pairings[index].billed, days[index])
    for finding, (first, end), (_, mine) in zip(findings, days, pairings, strict=True):
        if place and mine and finding.difference and (first, end) != (mine[0].span.first, mine[-1].span.end):
            other_days = OTHER_DAYS(first=mine[0].span.first, last=mine[-1].span.end - DAY)
            finding.cause = _outside_supply(first, end, place, mine[-1].span.contract_id) or other_days
    return findings


def _share(finding: Finding, billed: Billed, owner: Finding, owned: Billed, owner_days: list[date]) -> None:
    """A second row in a period repeats the first, reverses it, or bills the period's other days."""
    if billed.amount > 0 and _shared_days(billed, owned.first, owned.end):
        finding.expected, finding.cause = 0, TWICE(row=str(owned.row_number))
    elif owner.expected is None:
        finding.cause = owner.cause
    else:
        finding.expected, finding.cause = billed.amount, CHECKED_WITH(row=str(owned.row_number))
        owner.expected -= billed.amount
        owner_days[:] = min(owner_days[0], billed.first), max(owner_days[1], billed.end)


def _outside_supply(first: date, end: date, place: Place, contract_id: int | None = None) -> Message | None:
    stays = [stay for stay in place.timeline if contract_id in (None, stay.contract_id)]
    begun = [stay for stay in stays if stay.start_date < end]
    if begun and (until := begun[-1].until_date) and until < end:
        return AFTER_THE_END(day=until)
    if not any(stay.start_date <= first < (stay.until_date or date.max) for stay in place.timeline):
        return BEFORE_THE_START(day=next(stay.start_date for stay in stays if stay.start_date > first))
    return None


def _working(periods: list[Expected]) -> list[tuple[str, int, str]]:
    return [(due.kind, due.amount, encode_lines(due.lines)) for each in periods for due in each.dues]
