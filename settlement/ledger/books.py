"""What each party owes and is owed, debt by debt, worked out from its entries by `rules.allocation`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

from django.db.models import OuterRef, Q, Subquery
from django.db.models.functions import Coalesce

from contracts.core import clock
from contracts.imports.bulk import batches
from contracts.terms.messages import Message, phrase
from settlement.billing.kinds import KINDS
from settlement.billing.models import DueDateChange, Invoice
from settlement.ledger.models import Account, Entry, Posting
from settlement.ledger.models.entries import PARTY_ACCOUNTS
from settlement.ledger.posting import INTEREST_KIND
from settlement.rules.allocation import Debt, Part, Receipt, allocate, net, take_back

OVERPAID = phrase("ledger.overpaid", "Paid by us beyond what was due")

_PARTIES_A_QUERY = 50
_ENTRY = "kind posting_date party memo target counterpart due_date inherits earning"
_INVOICE = "number series obligation_date due_date issue_date corrects replaces is_cancellation total by_kind"
_FIELDS = [
    *("account", "amount"),
    *(f"entry__{name}" for name in _ENTRY.split()),
    *(f"entry__invoice__{name}" for name in _INVOICE.split()),
    *(f"entry__invoice__contract__{name}" for name in ("number", "party", "kind", "end_date")),
]


@dataclass(eq=False)
class Item:
    """One debt, in either direction."""

    entry: Entry
    debt: Debt
    memo: Message
    is_payable: bool = False
    invoice: Invoice | None = None
    """The document to show for it: after a reissue, the new one."""
    family: list[Invoice] = field(default_factory=list)
    """Its original and every correction."""

    @property
    def outstanding(self) -> int:
        return self.debt.outstanding

    @property
    def paid(self) -> int:
        return self.debt.amount - self.debt.outstanding

    @property
    def days_overdue(self) -> int:
        return max((clock.today() - self.debt.due_date).days, 0)


@dataclass
class Books:
    party_id: int
    items: list[Item] = field(default_factory=list)
    """In order of obligation."""
    credit: int = 0
    """The party's money that no debt has taken yet."""

    @property
    def receivable(self) -> list[Item]:
        return [item for item in self.items if item.outstanding and not item.is_payable]

    @property
    def payable(self) -> list[Item]:
        return [item for item in self.items if item.outstanding and item.is_payable]

    @property
    def overdue(self) -> list[Item]:
        return [item for item in self.receivable if item.days_overdue]

    @property
    def balance(self) -> int:
        return total(self.receivable) - total(self.payable) - self.credit

    def item(self, entry_id: int) -> Item | None:
        return next((item for item in self.items if item.debt.key == entry_id), None)

    def items_of(self, invoice: Invoice) -> list[Item]:
        """The debts of a document's original and of every correction to it."""
        original = invoice.corrects_id or invoice.pk
        return [item for item in self.items if item.invoice and original in (item.invoice.pk, item.invoice.corrects_id)]

    def cleared_by(self, entry_ids: Iterable[int]) -> list[tuple[Item, int]]:
        """Where the money of these entries went."""
        keys = set(entry_ids)
        found = [(item, sum(each.amount for each in item.debt.applied if each.receipt in keys)) for item in self.items]
        return [(item, amount) for item, amount in found if amount]


def total(items: Iterable[Item]) -> int:
    return sum(item.outstanding for item in items)


def books_of(party_id: int) -> Books:
    return next(read_books([party_id]), Books(party_id))


def read_books(
    party_ids: Iterable[int], *, on: date = date.max, accounts: Sequence[Account] = PARTY_ACCOUNTS
) -> Iterator[Books]:
    """The books of each of the parties that has any, as they stood at the end of a day.

    The payable account can be read alone, which is far quicker.
    """
    changed = DueDateChange.objects.filter(invoice=OuterRef("entry__invoice")).order_by("-pk")
    for ids in batches(sorted(set(party_ids)), _PARTIES_A_QUERY):
        postings = (
            Posting.objects.filter(account__in=accounts, entry__party__in=ids)
            .filter(entry__reverses=None, entry__posting_date__lte=on)
            .filter(Q(entry__reversal=None) | Q(entry__reversal__posting_date__gt=on))
            .select_related("entry__invoice__contract")
            .only(*_FIELDS)
            .annotate(due_date=Coalesce(Subquery(changed.values("due_date")[:1]), "entry__invoice__due_date"))
            .order_by("entry__party_id", "entry_id")
        )
        for party_id, rows in groupby(postings, key=lambda posting: posting.entry.party_id):
            assert party_id
            yield _books(party_id, list(rows))


def _books(party_id: int, postings: list[Posting]) -> Books:
    ours = [posting for posting in postings if posting.account == Account.PAYABLE]
    payable, money = _side(ours, is_payable=True)
    overpaid = sum(receipt.amount for receipt in allocate([item.debt for item in payable], money))
    receivable, money = _side([posting for posting in postings if posting.account == Account.RECEIVABLE])
    if overpaid:  # Our next purchase absorbs it, or the party pays it back.
        entry = ours[-1].entry
        due_date = entry.invoice.current_due_date if entry.invoice else entry.posting_date
        debt = Debt(-entry.pk, entry.posting_date, due_date, {Part.OTHER_UNTAXED: overpaid})
        receivable.append(Item(entry, debt, OVERPAID, invoice=entry.invoice))
    credit = sum(receipt.amount for receipt in allocate([item.debt for item in receivable], money))
    items = sorted(
        receivable + payable, key=lambda item: (item.debt.obligation_date, item.debt.contract, item.debt.key)
    )
    return Books(party_id, items, credit)


def _side(postings: list[Posting], *, is_payable: bool = False) -> tuple[list[Item], list[Receipt]]:
    """One direction's debts, net of corrections and write-offs, and the money that may clear them."""
    sign = -1 if is_payable else 1
    items, receipts = _documents(postings, is_payable=is_payable)
    for posting in postings:
        entry, amount = posting.entry, sign * posting.amount
        if entry.kind == Entry.Kind.DOCUMENT:
            continue
        if target := items.get((entry.counterpart_id if is_payable else entry.target_id) or 0):
            amount = -target.debt.forgive(-amount)
        elif entry.kind == Entry.Kind.REFUND:
            receipts, amount = take_back(receipts, key=entry.pk, amount=amount)
        if amount < 0:
            receipts.append(Receipt(entry.posting_date, entry.pk, -amount))
        elif amount > 0:
            items[entry.pk] = _other_debt(entry, amount, is_payable=is_payable)
    return list({id(item): item for item in items.values()}.values()), receipts


def _other_debt(entry: Entry, amount: int, *, is_payable: bool) -> Item:
    parts = {Part.RATES: entry.earning, Part.OTHER_UNTAXED: amount - entry.earning}
    if not (invoice := entry.inherits):
        debt = Debt(entry.pk, entry.posting_date, entry.due_date or entry.posting_date, parts)
        return Item(entry, debt, entry.memo, is_payable)
    debt = Debt(entry.pk, invoice.obligation_date, invoice.current_due_date, parts, invoice.contract.number)
    return Item(entry, debt, entry.memo, is_payable, invoice, [invoice])


def _documents(postings: list[Any], *, is_payable: bool) -> tuple[dict[int, Item], list[Receipt]]:
    """A cancellation and its reissue change no amount, so the debt keeps its place and only takes the new number."""
    sign = -1 if is_payable else 1
    documents = [(each.entry, each.entry.invoice, each.due_date) for each in postings if each.entry.invoice]
    families: dict[int, list[Item]] = defaultdict(list)
    items: dict[int, Item] = {}
    for entry, invoice, due_date in documents:
        if invoice.is_cancellation or (invoice.replaces_id and invoice.replaces_id not in families):
            continue
        if invoice.replaces_id:
            family = families[invoice.pk] = families.pop(invoice.replaces_id)
            for item in family:
                item.invoice, item.memo = invoice, entry.memo
                item.debt.due_date = max(item.debt.due_date, due_date)
            family[0].debt.due_date = due_date
            items[entry.pk] = family[0]
            continue
        debt = Debt(entry.pk, invoice.obligation_date, due_date, _parts(invoice, sign), invoice.contract.number)
        items[entry.pk] = Item(entry, debt, entry.memo, is_payable, invoice)
        families[invoice.corrects_id or invoice.pk].append(items[entry.pk])
    receipts = []
    for family in families.values():
        invoices = [item.entry.invoice for item in family if item.entry.invoice]
        for item in family:
            item.family = invoices
        for key, amount in net([item.debt for item in family]).items():
            receipts.append(Receipt(items[key].entry.posting_date, key, amount))
    return items, receipts


def _parts(invoice: Invoice, sign: int) -> dict[Part, int]:
    parts: Counter[Part] = Counter()
    for code, summary in invoice.by_kind.items():
        kind = KINDS[code]
        other = Part.OTHER_TAXED if kind.is_taxed else Part.OTHER_UNTAXED
        part = Part.INTEREST if code == INTEREST_KIND else Part.RATES if kind.earns_interest else other
        parts[part] += sign * summary["amount"]
    return dict(parts)
