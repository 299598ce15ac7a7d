"""Compares what is due with what was issued. It reads and decides; `drafts` writes."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from heapq import nlargest
from operator import attrgetter

import msgspec

from contracts.core.database import fetch_rows
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import phrase
from settlement.billing.models import Charge, Invoice
from settlement.billing.review import MOST_MOVERS
from settlement.billing.sources import Outcome, Scope, Source
from settlement.rules.working import ITEMS, Due, Held, Line

NO_LONGER_DUE = phrase("no_longer_due", "No longer due on the facts as they now stand")

Key = tuple[str, date, str, int, str]
"""Subject, period date, kind, contract ID and reference."""


class Issued(msgspec.Struct, frozen=True, gc=False):
    """The latest issued version of a charge."""

    version: int
    amount: int
    first_date: date
    last_date: date
    is_estimated: bool
    original_id: int
    obligation_date: date

    @property
    def described(self) -> tuple[date, date, bool]:
        return self.first_date, self.last_date, self.is_estimated


Difference = tuple[Due, int, Issued | None]
"""A charge, its amount, and what it replaces."""


@dataclass
class Stored:
    issued: dict[Key, Issued] = field(default_factory=dict)
    drafts: list[tuple[int, Key, date]] = field(default_factory=list)
    """Each drafted charge's ID, key and month."""


@dataclass
class Comparison:
    differences: list[Difference]
    held: list[Held]
    outdated_draft_ids: list[int]
    movements: dict[int, int]
    """By position in `differences`, the largest changes from the period before."""


key_of: Callable[[Due], Key] = attrgetter("subject", "period_date", "kind", "contract_id", "reference")


def read_stored(kinds: Collection[str], subjects: Collection[str], *, since_date: date | None = None) -> Stored:
    charges = Charge.objects.filter(subject__among=subjects)
    if since_date:
        charges = charges.filter(period_date__gte=since_date)
    identity = ("subject", "period_date", "kind", "contract_id", "reference")
    state = ("version", "amount", "first_date", "last_date", "is_estimated")
    rows = fetch_rows(charges.values_list(*identity, *state, "invoice_id", "pk")) if subjects else []
    rows = [row for row in rows if row[2] in kinds]  # PostgreSQL would search the index again for each kind.
    invoices = Invoice.objects.filter(pk__among={row[10] for row in rows})
    documents = {
        pk: (number, month, (corrects or pk, obligation))
        for pk, number, month, corrects, obligation in invoices.values_list(
            "pk", "number", "month", "corrects", "obligation_date"
        )
    }
    stored = Stored()
    for row in rows:
        number, month, original = documents[row[10]]
        if number is None:
            stored.drafts.append((row[11], row[:5], month))
        elif (known := stored.issued.get(key := row[:5])) is None or known.version < row[5]:
            stored.issued[key] = Issued(*row[5:10] + original)
    return stored


def differing(charges: Iterable[Due], issued: dict[Key, Issued]) -> list[Difference]:
    """Those that need a line on a document. Unchanged ones need none, and nor does a new one of zero."""
    found = []
    for due in charges:
        amount, before = due.amount, issued.get(key_of(due)) if issued else None
        if before is None:
            is_changed = amount != 0
        else:
            described = (due.first_date, due.last_date, due.is_estimated)
            is_changed = amount != before.amount or (amount != 0 and described != before.described)
        if is_changed:
            found.append((due, amount, before))
    return found


def compare(source: Source, scope: Scope, outcome: Outcome) -> Comparison:
    kinds = [kind.code for kind in source.kinds]
    due = dict(zip(map(key_of, outcome.due), outcome.due, strict=True))
    if len(due) != len(outcome.due):
        raise ValueError(f"the {source.name} source gave one charge twice")
    subjects = set(_month_subjects(kinds, scope.month) if outcome.subjects is None else outcome.subjects)
    subjects.update(key[0] for key in due)
    since = scope.month - source.lookback_days * DAY if source.lookback_days else None
    stored = read_stored(kinds, subjects, since_date=since)

    held = list(outcome.held)
    vanished, overlapped = _unaccounted(stored, due, held, scope.month)
    if doubtful := vanished + overlapped:
        reworked = rework(source, scope, doubtful)
        moved = {key_of(charge): charge for charge in reworked.due} if reworked else {}
        blocking = _by_subject(reworked.held if reworked else [])
        for key in doubtful if reworked else vanished:
            if key in moved:
                due[key] = moved[key]
            elif hold := _hold_on(key, blocking):
                held.append(hold)
            else:
                due[key] = withdrawn(key, stored.issued[key])
    outdated = [pk for pk, key, month in stored.drafts if month == scope.month or key in due]
    found = differing(due.values(), stored.issued)
    return Comparison(found, held, outdated, _movements(found, stored))


def rework(source: Source, scope: Scope, keys: Collection[Key]) -> Outcome | None:
    dates = [key[1] for key in keys]
    return source.rework(scope, {key[0] for key in keys}, min(dates), max(dates))


def withdrawn(key: Key, before: Issued) -> Due:
    subject, period_date, kind, contract_id, reference = key
    dates = (period_date, before.first_date, before.last_date, before.obligation_date)
    return Due(kind, contract_id, subject, *dates, (Line(NO_LONGER_DUE, "", 0, ITEMS, 0),), reference)


def _movements(found: list[Difference], stored: Stored) -> dict[int, int]:
    # By ordinal, as a date is slow to hash.
    earlier = {
        (key[0], key[2], was.last_date.toordinal()): was.amount for key, was in stored.issued.items() if was.amount
    }
    moves = [
        amount - earlier.get((due.subject, due.kind, due.first_date.toordinal() - 1), amount)
        for due, amount, _ in (found if earlier else ())
    ]
    largest = nlargest(MOST_MOVERS, range(len(moves)), key=list(map(abs, moves)).__getitem__)
    return {position: moves[position] for position in largest if moves[position]}


def _month_subjects(kinds: Collection[str], month: date) -> Iterable[str]:
    documents = Invoice.objects.filter(obligation_date__gte=month, obligation_date__lt=add_months(month, 1))
    relevant = documents.filter(by_kind__has_any_keys=list(kinds)) | Invoice.objects.filter(month=month, number=None)
    charges = Charge.objects.filter(invoice__among=list(relevant.values_list("pk", flat=True)), kind__in=kinds)
    return charges.values_list("subject", flat=True).distinct()


def _unaccounted(stored: Stored, due: dict[Key, Due], held: list[Held], month: date) -> tuple[list[Key], list[Key]]:
    """Issued charges that are neither due nor held: the month's own, and others' whose days a new charge covers."""
    new: dict[str, list[Due]] = {}
    if stored.issued:
        for key, charge in due.items():
            if key not in stored.issued:
                new.setdefault(key[0], []).append(charge)
    holds, end = _by_subject(held), add_months(month, 1)
    vanished, overlapped = [], []
    for key, before in stored.issued.items():
        if key in due or not before.amount or (holds and _hold_on(key, holds)):
            continue
        if month <= before.obligation_date < end:
            vanished.append(key)
            continue
        for charge in new.get(key[0], ()):
            if charge.first_date <= before.last_date and before.first_date <= charge.last_date:
                overlapped.append(key)
                break
    return vanished, overlapped


def _by_subject(held: list[Held]) -> dict[str, list[Held]]:
    holds: dict[str, list[Held]] = {}
    for hold in held:
        holds.setdefault(hold.subject, []).append(hold)
    return holds


def _hold_on(key: Key, holds: dict[str, list[Held]]) -> Held | None:
    mine = (hold for hold in holds.get(key[0], ()) if hold.contract_id == key[3])
    return next((hold for hold in mine if hold.period_date in (None, key[1])), None)
