"""Late interest as a source of charges: how much has accrued, and which document carries it (約款35)."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from typing import Any

from django.db.models import Exists, Max, OuterRef, Q

from contracts.core import changes
from contracts.imports.bulk import batches
from contracts.register import queries
from contracts.register.models import Contract
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import phrase
from contracts.terms.tariff import Tariff
from settlement.billing.kinds import KINDS, SERIES, Kind, Series
from settlement.billing.models import Charge, Hold, Invoice
from settlement.billing.sources import Outcome, Scope, Source
from settlement.ledger.books import Books, Item, read_books
from settlement.ledger.models import Entry
from settlement.ledger.posting import INTEREST_KIND
from settlement.rules.interest import Interest, is_late, late_interest
from settlement.rules.working import Due, yen

_LABEL = phrase("kind.late_interest", "Late interest")
OWN_SERIES = Series("interest", _LABEL)
LATE_INTEREST = Kind(INTEREST_KIND, _LABEL, OWN_SERIES, is_taxed=False, earns_interest=False)

CONTRACTS_A_PART = 100
MONTHS_TO_WAIT = 2
"""How long a contract that has no points, and so no regular invoice, is given to produce one."""

_ARTICLES: dict[str, str] = {
    Contract.Kind.GENERATION: "約款35(2)ハ",
    Contract.Kind.INTERCONNECTION: "約款35(3)ニ",
    Contract.Kind.DEMAND_RESPONSE: "約款35(4)ハ",
    Contract.Kind.RESERVE: "運用規程44(8)",
    Contract.Kind.CHANGE_LEVY: "要綱9(3)",
}


@dataclass(frozen=True)
class Accrued:
    invoice: Invoice
    """The document that was paid late, under its first number."""
    reference: str
    interest: Interest
    is_payable: bool

    @property
    def amount(self) -> int:
        return yen(self.interest.lines)


def accrued(books: Books, tariff: Tariff | None = None) -> list[Accrued]:
    """Interest of a yen or more on the documents that have been paid in full, whether billed yet or not."""
    found = []
    for item in books.items:
        if (invoice := item.entry.invoice or item.entry.inherits) and is_late(item.debt):
            tariff = tariff or queries.tariff()
            edition = tariff.on(item.debt.due_date) or tariff.editions[0]
            kind = invoice.contract.kind
            is_ours = item.is_payable and kind != Contract.Kind.RESERVE
            interest = late_interest(
                item.debt,
                number=str(invoice.number),
                percent=edition.rules["money"]["late_interest_percent"],
                article="約款35(5)ハ" if is_ours else _ARTICLES.get(kind, "約款35(1)ハ"),
                share=_share(item),
                sign=-1 if item.is_payable else 1,
            )
            reference = f"{invoice.number}#{item.entry.pk}" if item.entry.inherits else str(invoice.number)
            found.append(Accrued(invoice, reference, interest, item.is_payable))
    return [each for each in found if each.amount]


def unbilled(books: Books) -> list[tuple[Accrued, int]]:
    """The interest that no issued document shows yet, or the yen by which one is out of date."""
    found = accrued(books)
    charges = Charge.objects.filter(kind=INTEREST_KIND, subject__in={each.invoice.contract.number for each in found})
    billed: Counter[str] = Counter()
    for reference, amount in charges.filter(invoice__number__isnull=False).values_list("reference", "difference"):
        billed[reference.partition("/")[0]] += amount
    return [(each, rest) for each in found if (rest := each.amount - billed[each.reference])]


def _share(item: Item) -> Fraction | None:
    if not (base := SERIES[item.family[0].series].interest_base):
        return None
    amounts = (s["amount"] for each in item.family for code, s in each.by_kind.items() if KINDS[code].earns_interest)
    whole = sum(amounts)
    return abs(Fraction(sum(map(base, item.family)), whole)) if whole else Fraction(0)


def snapshot(party_ids: Collection[int]) -> set[tuple[str, str, date, int]]:
    everything = (each for books in read_books(party_ids) for each in accrued(books))
    return {(e.invoice.contract.number, e.reference, e.interest.last_date, e.amount) for e in everything}


@contextmanager
def watching(party_ids: Collection[int]) -> Iterator[None]:
    """Around postings: make a contract's drafts stale if its interest changes.

    Most payments are on time, and must not send a retailer's million points through a run again.
    """
    before = snapshot(party_ids)
    yield
    if changed := before ^ snapshot(party_ids):
        changes.record({number for number, *_ in changed}, min(paid_date for _, _, paid_date, _ in changed))


class InterestSource(Source):
    name = "interest"
    kinds = (LATE_INTEREST,)
    phase = 9

    def plan(self, scope: Scope) -> Iterable[Any]:
        """Only money or a credit can clear a debt, so a party that has had neither has no interest."""
        money = Entry.objects.filter(Q(invoice=None) | Q(invoice__total__lt=0), party=OuterRef("party"))
        inherited = Entry.objects.filter(invoice__contract=OuterRef("pk")).exclude(party=OuterRef("party"))
        contracts = Contract.objects.filter(Exists(money) | Exists(inherited))
        return list(batches(contracts.order_by("party_id", "pk").values_list("pk", flat=True), CONTRACTS_A_PART))

    def work(self, scope: Scope, part: Any) -> Outcome:
        numbers = dict(Contract.objects.filter(pk__in=part).values_list("pk", "number"))
        # A contract's earlier documents may be in the books of the party that held it before.
        entries = Entry.objects.filter(Q(invoice__contract__in=part) | Q(inherits__contract__in=part))
        parties = entries.values_list("party", flat=True).distinct()
        charges = Charge.objects.filter(kind=INTEREST_KIND, subject__in=numbers.values()).select_related("invoice")
        latest = {(c.reference, c.invoice.number is not None): c for c in charges.defer("working").order_by("version")}
        outcome = Outcome(subjects=list(numbers.values()))
        for books in read_books(filter(None, parties)):
            for each in accrued(books, scope.tariff):
                if each.invoice.contract_id in numbers and (due := _due(each, latest, scope)):
                    outcome.due.append(due)
        return outcome


def _due(each: Accrued, latest: dict[tuple[str, bool], Charge], scope: Scope) -> Due | None:
    """The charge, if one of this month's documents carries it. `latest` is by reference and whether it is issued."""
    reference, attempt = each.reference, 1
    # Interest that was credited in full, as when a payment was reversed, starts afresh on a later document.
    while (issued := latest.get((reference, True))) and not issued.amount:
        attempt += 1
        reference = f"{each.reference}/{attempt}"
    draft = latest.get((reference, False))
    day: date | None
    if issued:  # It stays on its document, so that a new amount is a correction.
        day, series = issued.invoice.obligation_date, issued.invoice.series
    elif draft and draft.invoice.month != scope.month:
        return None
    elif carrier := _next_document(each, scope):
        day, series = carrier.obligation_date, carrier.series
    else:
        day, series = _own_date(each, scope), OWN_SERIES.code
    if not (day and scope.includes(day)):
        return None
    return Due(
        kind=INTEREST_KIND,
        contract_id=each.invoice.contract_id,
        subject=each.invoice.contract.number,
        period_date=each.invoice.obligation_date,
        first_date=each.interest.first_date,
        last_date=each.interest.last_date,
        obligation_date=day,
        lines=each.interest.lines,
        reference=reference,
        series=series,
    )


def _next_document(each: Accrued, scope: Scope) -> Invoice | None:
    """What we owe goes on a purchase statement, or failing that is credited on an invoice."""
    drafts = Invoice.objects.filter(
        Exists(Charge.objects.filter(invoice=OuterRef("pk")).exclude(kind=INTEREST_KIND)),
        contract=each.invoice.contract_id,
        month=scope.month,
        number=None,
        corrects=None,
        obligation_date__gt=each.interest.last_date,
        obligation_date__lt=scope.end_date,
    )
    return min(
        (draft for draft in drafts if each.is_payable or not draft.is_purchase),
        key=lambda d: (d.is_purchase != each.is_payable, d.obligation_date, d.series != each.invoice.series, d.series),
        default=None,
    )


def _own_date(each: Accrued, scope: Scope) -> date | None:
    """Where no more invoices will come, the earliest day, from this month on, after the payment and the end."""
    contract, paid_date = each.invoice.contract, each.interest.last_date
    terms: Any = contract.supply_terms if contract.kind == Contract.Kind.SUPPLY else contract.receiving_terms
    if terms.filter(until_date=None).exists():
        quiet_date = date.max
    else:
        last_point_left = terms.aggregate(day=Max("until_date"))["day"]
        quiet_date = last_point_left or add_months(month_of(paid_date), MONTHS_TO_WAIT)
    if Hold.objects.filter(contract=contract, month=scope.month).exists():
        return None
    return max(paid_date + DAY, min(contract.end_date or date.max, quiet_date), scope.month)
