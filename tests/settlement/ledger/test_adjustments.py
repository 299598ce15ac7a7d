import pytest
from django.db import DatabaseError, transaction

from contracts.core import approvals
from contracts.deposits.models import Deposit
from contracts.terms.messages import Refused
from settlement.ledger import queries
from settlement.ledger.models import Damage, Entry, ManualCharge, Penalty, Posting, Reversal, WriteOff
from tests import factories as make
from tests import ledger_factories as money
from tests.billing_helpers import documents
from tests.factories import day
from tests.ledger_factories import approved, books, unpaid

OPENING = "事業者コード,残高日,勘定科目,金額,支払期日,摘要,契約番号\n"


@pytest.fixture(autouse=True)
def contract(db, english):
    yield make.contract()
    assert money.faults() == []


def penalty(last="2025-09-30", **fields):
    days = {"first_date": day("2025-04-01"), "last_date": day(last)}
    usual = {"contract": make.contract(), "proper_amount": 50_000, "billed_amount": 39_000}
    return Penalty(point=make.supply_point(), ground="equipment", reason="found", **days, **{**usual, **fields})


def test_an_invoice_posts_its_tax_apart_and_can_never_be_edited():
    entry = money.invoice("2025-05-01", 1100).entry
    assert dict(entry.postings.values_list("account", "amount")) == {
        "receivable": 1100,
        "sales": -1000,
        "tax_received": -100,
    }
    for change in (lambda: Posting.objects.update(amount=0), entry.postings.all().delete, entry.save):
        with pytest.raises(DatabaseError), transaction.atomic():
            change()
    with pytest.raises(Refused, match="by a correction"):
        approved(Reversal(entry=entry, reason="mistake"))


def test_a_manual_charge_or_credit_is_billed_only_once_a_second_person_approves(contract):
    request = approvals.request(ManualCharge(contract=contract, amount=2200, reason="seal"), by=money.person("clerk"))
    assert documents() == []
    approvals.approve(request, by=money.person("approver"))
    approved(ManualCharge(contract=contract, amount=-500, is_taxed=False, reason="goodwill"))
    assert [(each.total, each.tax) for each in documents()] == [(2200, 200), (-500, 0)]
    assert unpaid() == [1700]


def test_a_penalty_is_three_times_what_was_evaded():
    assert approved(penalty()).invoice.by_kind["penalty"]["amount"] == 3 * (50_000 - 39_000)
    assert approved(penalty("2025-10-01", is_period_confirmed=True)).invoice.total == 33_000


def test_an_unsound_penalty_is_refused():
    for request, why in [
        (penalty("2025-10-01"), "at most 6 months"),
        (penalty(billed_amount=50_000), "Nothing was evaded"),
        (penalty(contract=make.contract("C-2")), "not under that contract"),
    ]:
        with pytest.raises(Refused, match=why):
            approved(request)


def test_damages_are_the_repair_or_the_book_value_with_the_work(contract):
    def claim(**costs):
        return approved(Damage(contract=contract, damage_date=day("2025-05-01"), reason="truck", **costs)).invoice

    assert claim(repair_cost=8000).total == 8000
    lost = claim(book_value=30_000, replacement_cost=12_000)
    assert (lost.total, lost.tax) == (42_000, 0)
    with pytest.raises(Refused, match="Give either"):
        claim(repair_cost=1, book_value=1)


def test_a_write_off_is_undone_by_one_reversal_only():
    approved(WriteOff(entry=money.invoice("2025-05-01", 1000).entry, amount=1000, reason="bankrupt"))
    entry = Entry.objects.get(kind="write_off")
    assert unpaid() == []
    approved(Reversal(entry=entry, reason="recovered"))
    with pytest.raises(Refused, match="already been reversed"):
        approved(Reversal(entry=entry, reason="again"))
    assert unpaid() == [1000]


def test_a_credit_note_on_a_debt_that_was_written_off_gives_nothing_to_refund():
    approved(WriteOff(entry=money.invoice("2025-05-01", 1000).entry, amount=1000, reason="bankrupt"))
    money.invoice("2025-05-01", 600)
    assert (books().credit, unpaid()) == (0, [600])


def test_opening_balances_load_and_a_later_file_replaces_them():
    def rows(receivable, deposit):
        return (
            f"{OPENING}40013,2025/03/31,売掛金,{receivable},2025/04/02,2月分,\n"
            f"40013,2025/03/31,買掛金,70,,,\n40013,2025/03/31,保証金,{deposit},,,C-1\n"
        )

    money.load(rows(900, 5000))
    money.load(rows(900, 5000))
    assert Entry.objects.count() == 3
    money.load(rows(800, 4000))
    (row, _) = queries.ageing(day("2025-04-03"))
    assert row.figures == [0, 800, 0, 0, 0, 0, 70, 730, 4000]
    assert sorted(Deposit.objects.values_list("state", "received")) == [("received", 4000), ("waived", 0)]


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("40013,2025/03/31,売掛金,,,,", "金額"),
        ("40013,2025/03/31,売掛金,6,,,", "金額"),
        ("40013,2025/03/31,買掛金,-1,,,", "金額"),
        ("40013,2025/03/31,雑費,1,,,", "勘定科目"),
        ("40013,2025/03/31,保証金,1,,,", "契約番号"),
    ],
)
def test_a_bad_opening_row_refuses_the_file(row, column):
    with pytest.raises(Refused, match=f"row 3, column {column}"):
        money.load(f"{OPENING}40013,2025/03/31,売掛金,5,,,\n{row}\n")
    assert not Entry.objects.exists()


def test_ageing_shows_the_books_as_they_stood_on_a_day():
    money.invoice("2025-05-01", 1000)  # Due on 2 June.
    money.invoice("2025-06-01", 200)  # Due on 1 July.
    transfer = money.pay("2025-07-03", 1000)
    with money.on("2025-09-01"):
        approved(Reversal(entry=transfer.entries.get(kind="receipt"), reason="bounced"))
    assert {when: queries.ageing(day(f"2025-{when}"))[0].ages for when in ["06-02", "07-02", "07-03", "09-01"]} == {
        "06-02": [1200, 0, 0, 0, 0],
        "07-02": [0, 1200, 0, 0, 0],
        "07-03": [0, 200, 0, 0, 0],
        "09-01": [0, 0, 0, 200, 1000],
    }
