"""Money that goes out (約款35(5)). Approval posts it, so what has been paid is no longer there to pay."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db import transaction

from contracts.core import approvals, audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, has_role, require_role
from contracts.files.zengin import outgoing
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.register.queries import operator
from contracts.terms.calendar import is_bank_day
from contracts.terms.messages import Refused, phrase, say
from settlement.ledger import interest, posting
from settlement.ledger.books import Books, books_of, read_books, total
from settlement.ledger.models import Account, BankAccount, Entry, Payout, PayoutBatch
from settlement.ledger.queries import STATEMENT_PATH, balances

LONGEST_NOTICE_DAYS = 60
"""The file gives its date with no year."""

PAID = phrase("ledger.paid", "Transfer to %(account)s")
REFUNDED = phrase("ledger.refunded", "Credit refunded to %(account)s")
WILL_PAY = phrase("ledger.will_pay", "We will transfer %(amount)s yen to you on %(day)s.")
ACCOUNT_SET = phrase(
    "ledger.account_set", "We now pay you at %(account)s. Tell us at once if you did not ask for this."
)
DOWNLOADED = phrase("ledger.downloaded", "Downloaded the bank file")


class Owed(NamedTuple):
    party: Party
    account: BankAccount | None
    amount: int
    is_refund: bool


def account_of(party_id: int) -> BankAccount | None:
    approved = BankAccount.objects.filter(party=party_id, state=BankAccount.State.APPROVED)
    return approved.order_by("decided_at", "pk").last()


@approvals.effect_of(BankAccount)
def _announce_account(account: BankAccount) -> None:
    notify(account.party, ACCOUNT_SET(account=f"{account.bank_name} {account.account_number}"), path=STATEMENT_PATH)


def owed(*, due_by_date: date = date.max) -> list[Owed]:
    """What we owe that falls due by then, and the parties' credit, which is refunded only on request."""
    sellers = read_books(balances(Account.PAYABLE), accounts=[Account.PAYABLE])
    in_credit = read_books(party_id for party_id, amount in balances(Account.RECEIVABLE).items() if amount < 0)
    found = [(books.party_id, _falling_due(books, due_by_date), False) for books in sellers]
    found += [(books.party_id, books.credit, True) for books in in_credit]
    parties = Party.objects.in_bulk({party_id for party_id, _, _ in found})
    return [Owed(parties[pk], account_of(pk), amount, is_refund) for pk, amount, is_refund in found if amount]


def _falling_due(books: Books, day: date) -> int:
    """Money clears the oldest debt first, so it must also cover any older one that is not due yet."""
    items = books.payable
    return total(items[: max((n for n, item in enumerate(items, 1) if item.debt.due_date <= day), default=0)])


@transaction.atomic
def propose(*, pay_date: date, due_by_date: date, refund: Collection[Party] = (), by: User) -> PayoutBatch:
    """A party with no approved bank account is left out, and stays on the list of what we owe."""
    require_role(by, Role.CLERK)
    posting.lock()
    _check_date(pay_date)
    if PayoutBatch.objects.filter(state=PayoutBatch.State.PENDING).exists():
        raise Refused(say("Another bulk transfer is awaiting approval. It must be approved or rejected first."))
    wanted = [each for each in owed(due_by_date=due_by_date) if not each.is_refund or each.party in refund]
    lines = [
        Payout(account=each.account, amount=each.amount, is_refund=each.is_refund) for each in wanted if each.account
    ]
    if not lines:
        raise Refused(say("Nothing is due by then to a party with an approved bank account."))
    batch = approvals.request(PayoutBatch(pay_date=pay_date, due_by_date=due_by_date), by=by)
    for line in lines:
        line.batch = batch
    Payout.objects.bulk_create(lines)
    _write(batch)  # Finds a fault in our own account's details before an approver does.
    return batch


@approvals.effect_of(PayoutBatch)
def _pay(batch: PayoutBatch) -> None:
    posting.lock()
    _check_date(batch.pay_date)
    payouts = list(batch.payouts.select_related("account__party").order_by("pk"))
    with interest.watching({payout.account.party_id for payout in payouts}):
        for payout in payouts:
            _post(payout, batch)
    batch.content = _write(batch)
    batch.save(update_fields=["content"])


def _post(payout: Payout, batch: PayoutBatch) -> None:
    party, books = payout.account.party, books_of(payout.account.party_id)
    if payout.amount > (books.credit if payout.is_refund else total(books.payable)):
        raise Refused(say("%(party)s is now owed less than this pays. Reject it and make another.", party=party))
    if payout.account != account_of(party.pk):
        raise Refused(say("%(party)s has since changed its bank account. Reject this and make another.", party=party))
    kind, source, memo = (
        (Entry.Kind.REFUND, Account.RECEIVABLE, REFUNDED)
        if payout.is_refund
        else (Entry.Kind.PAYOUT, Account.PAYABLE, PAID)
    )
    amounts = {source: payout.amount, Account.BANK: -payout.amount}
    memo = memo(account=f"{payout.account.bank_name} {payout.account.account_number}")
    posting.post(kind, amounts, on=batch.pay_date, memo=memo, by=batch.decided_by, party=party, payout=payout)
    notify(party, WILL_PAY(amount=payout.amount, day=batch.pay_date), path=STATEMENT_PATH)


@transaction.atomic
def download(batch: PayoutBatch, *, by: User) -> bytes:
    """The bank would pay a file as often as it is sent one, so a second copy takes a second person."""
    require_role(by, Role.CLERK, Role.APPROVER)
    batch = PayoutBatch.objects.select_for_update().get(pk=batch.pk)
    if batch.content is None:
        raise Refused(say("The bank file exists only once the bulk transfer is approved."))
    if batch.pay_date < clock.today() or Entry.objects.filter(reverses__payout__batch=batch).exists():
        raise Refused(say("This file must no longer be sent: its day has passed, or a payment in it was reversed."))
    if batch.downloaded_by_id and (by.pk == batch.downloaded_by_id or not has_role(by, Role.APPROVER)):
        raise Refused(say("This file has been downloaded. If it never reached the bank, ask another approver for it."))
    batch.downloaded_by, batch.downloaded_at = by, clock.now()
    batch.save(update_fields=["downloaded_by", "downloaded_at"])
    audit.log(DOWNLOADED, batch, by=by)
    return bytes(batch.content)


def _check_date(pay_date: date) -> None:
    if pay_date < clock.today() or not is_bank_day(pay_date):
        raise Refused(say("The transfer date must be a bank day, today or later."))
    if (pay_date - clock.today()).days > LONGEST_NOTICE_DAYS:
        raise Refused(say("The transfer date can be at most %(days)s days ahead.", days=LONGEST_NOTICE_DAYS))


def _write(batch: PayoutBatch) -> bytes:
    ours = operator()
    if not all([ours.bank_client_code, ours.bank_code, ours.branch_code, ours.account_number, ours.account_holder]):
        raise Refused(say("Enter our bank account and client code on the grid operator's page first."))
    payouts = batch.payouts.select_related("account").order_by("pk")
    orders = [outgoing.Order(payout.account, payout.amount) for payout in payouts]
    return outgoing.write(orders, client_code=ours.bank_client_code, account=ours, pay_date=batch.pay_date)
