"""The files of money: payments, the banks' own files, and the balances that the books open with."""

from datetime import date

from contracts.core import clock
from contracts.files.errors import BadFile
from contracts.files.layouts import Column, Layout
from contracts.files.tables import Choices, Row, Unique
from contracts.files.zengin import incoming, sample
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, phrase, say
from settlement.ledger import bank_files, opening, posting, transfers
from settlement.ledger.models import Account, Transfer
from settlement.ledger.models.requests import LARGEST_AMOUNT

DAYS_BOOKED_AHEAD = 10
"""A bank books a weekend's transfers on its next business day."""
LONGEST_REFERENCE = 60

WAITING = phrase("ledger.file_waiting", "%(count)s transfer(s) could not be matched, and wait for a clerk.")
OVERLAP = phrase("ledger.file_overlap", "%(count)s transfer(s) were in an earlier file, and were not stored again.")
REPEATED = phrase(
    "ledger.file_repeated",
    "Row %(row)s equals a payment that was already stored. It counts as a further one: reverse it if it is not.",
)

_PARTY = Column("party", "事業者コード", ("party_code",))
_AMOUNT = Column("amount", "金額", ("入金額",))
_ACCOUNTS = Choices(
    {Account.RECEIVABLE: ["売掛金", "売掛"], Account.PAYABLE: ["買掛金", "買掛"], Account.DEPOSITS: ["保証金"]}
)


def _amount(row: Row, *, least: int) -> int:
    if not least <= (amount := row.yen("amount", signed=True)) <= LARGEST_AMOUNT:
        raise row.refuse(
            "amount", say("Write an amount from %(least)s to %(most)s yen.", least=least, most=LARGEST_AMOUNT)
        )
    return amount


def _store_payments(loading: Loading) -> int:
    parties, new = lookups.parties(), {}
    for row in loading.table:
        party, day = parties.get(row, "party"), row.date("paid_date")
        if day > clock.today():
            raise row.refuse("paid_date", say("That day has not come yet."))
        new[row.number] = Transfer(
            paid_date=day,
            booking_date=day,
            amount=_amount(row, least=1),
            payer_code=party.code,
            party=party,
            loaded_file=loading.record,
        )
    earlier = Transfer.objects.filter(state=Transfer.State.MATCHED, paid_date__in={t.paid_date for t in new.values()})
    stored = set(earlier.values_list("paid_date", "amount", "party"))
    for number, transfer in new.items():
        if (transfer.paid_date, transfer.amount, transfer.party_id) in stored:
            loading.warn(REPEATED(row=str(number)))
    transfers.receive(list(new.values()), by=loading.by)
    return len(new)


def _store_bank_file(loading: Loading) -> int:
    try:
        remittances = incoming.read(loading.file.read(), latest_date=clock.today() + DAYS_BOOKED_AHEAD * DAY)
    except incoming.BadRecord as bad:
        raise BadFile(loading.file.name, bad.cause, row=bad.row, column=bad.column, value=bad.value) from None
    new = bank_files.store(remittances, loading.record)
    if repeated := len(remittances) - len(new):
        loading.warn(OVERLAP(count=repeated))
    if waiting := Transfer.objects.filter(loaded_file=loading.record, state=Transfer.State.UNMATCHED).count():
        loading.warn(WAITING(count=waiting))
    return len(remittances)


def _store_opening(loading: Loading) -> int:
    parties, contracts, unique, count = lookups.parties(), lookups.contracts(), Unique("amount"), 0
    posting.lock()
    for count, row in enumerate(loading.table, 1):  # noqa: B007
        party, account = parties.get(row, "party"), row.choice("account", _ACCOUNTS)
        contract = contracts.get(row, "contract") if account == Account.DEPOSITS else None
        if contract and contract.party_id != party.pk:
            raise row.refuse("contract", say("This contract is another party's."))
        balance = opening.Balance(
            party=party,
            account=account,
            day=row.date("balance_date"),
            reference=row.optional_text("reference"),
            contract=contract,
            amount=_amount(row, least=-LARGEST_AMOUNT if account == Account.RECEIVABLE else 0),
            due_date=row.optional_date("due_date"),
        )
        if len(balance.reference) > LONGEST_REFERENCE:
            raise row.refuse("reference", say("Write at most %(most)s characters.", most=LONGEST_REFERENCE))
        if balance.day > clock.today():
            raise row.refuse("balance_date", say("That day has not come yet."))
        if unique.is_new(row, balance[:5], balance):
            try:
                opening.store(balance, by=loading.by)
            except Refused as refusal:
                raise row.refuse("amount", refusal.message) from None
    return count


LOADERS = (
    Loader(
        kind="opening_balances",
        label=phrase("ledger.file_opening", "Opening balances"),
        order=Order.MONEY,
        store=_store_opening,
        layout=Layout(
            _PARTY,
            Column("balance_date", "残高日", ("基準日",)),
            Column("account", "勘定科目", ("科目",)),
            _AMOUNT,
            Column("due_date", "支払期日", required=False),
            Column("reference", "摘要", ("請求番号",), required=False),
            Column("contract", "契約番号", ("contract_number",), required=False),
        ),
        example=[
            ["40013", "2025/03/31", "売掛金", 1234567, "2025/04/02", "2025年2月分"],
            ["40013", "2025/03/31", "保証金", 3000000, None, None, "C-001"],
        ],
    ),
    Loader(
        kind="payments",
        label=phrase("ledger.file_payments", "Payments received"),
        order=Order.MONEY + 1,
        store=_store_payments,
        layout=Layout(Column("paid_date", "入金日", ("payment_date", "date")), _PARTY, _AMOUNT),
        example=[["2025/06/02", "40013", 1234567]],
    ),
    Loader(
        kind="bank_file",
        label=phrase("ledger.file_bank", "Bank file (Zengin)"),
        order=Order.MONEY + 2,
        store=_store_bank_file,
        recognises=lambda file: incoming.is_incoming(file.head),
        example=lambda: sample.notice([sample.Line(date(2025, 6, 2), 1234567, "ｶ)ｶｸｳﾃﾞﾝﾘﾖｸ", "40013")]),
        example_suffix="txt",
    ),
)
