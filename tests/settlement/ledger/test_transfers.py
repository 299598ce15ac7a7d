import pytest

from contracts.deposits.services import carry_over
from contracts.terms.messages import Refused
from settlement.ledger import transfers
from settlement.ledger.matching import suggestions
from settlement.ledger.models import Entry, KnownPayer, Reversal, Transfer, WriteOff
from tests import factories as make
from tests import ledger_factories as money
from tests.factories import day
from tests.ledger_factories import books, load, pay, unpaid
from tests.zengin_records import notice, notice_line, statement, statement_line

JUNE_2 = "070602"


@pytest.fixture(autouse=True)
def party(db, english):
    yield make.party(kana_name="カクウデンリョク（カ")
    assert money.faults() == []


def bank(build, *lines):
    return load(b"\r\n".join(build(*lines)))


def waiting():
    return list(Transfer.objects.filter(state="unmatched").order_by("pk"))


def test_one_transfer_clears_invoices_oldest_obligation_first():
    for when, amount in [("2025-06-01", 300), ("2025-05-01", 200), ("2025-07-01", 500)]:
        money.invoice(when, amount)
    transfer = pay("2025-07-02", 600)
    assert [(str(item.debt.obligation_date), yen) for item, yen in transfers.cleared(transfer)] == [
        ("2025-05-01", 200),
        ("2025-06-01", 300),
        ("2025-07-01", 100),
    ]
    assert unpaid() == [400]


def test_two_equal_rows_are_two_payments_and_the_same_file_again_is_not_four():
    content = "入金日,事業者コード,金額\n" + "2025/06/02,40013,100\n" * 2
    for _ in range(2):
        load(content, again=False)
    assert books().credit == 200
    assert "equals a payment" in str(load(content).warnings[0])


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("2025/06/02,40013,", "金額"),
        ("2025/06/02,40013,12x", "金額"),
        ("2025/06/02,40013,0", "金額"),
        ("2025/06/02,40013,-5", "金額"),
        ("2025/06/02,40013,10.5", "金額"),
        ("2025/02/30,40013,5", "入金日"),
        ("2099/06/02,40013,5", "入金日"),
        ("2025/06/02,40099,5", "事業者コード"),
    ],
)
def test_a_bad_row_refuses_the_whole_payments_file(row, column):
    with pytest.raises(Refused, match=f"row 3, column {column}"):
        load(f"入金日,事業者コード,金額\n2025/06/02,40013,100\n{row}\n")
    assert not Entry.objects.exists()


def test_a_wrong_trailer_refuses_the_whole_bank_file():
    lines = notice(notice_line(1, JUNE_2, 500), notice_line(2, JUNE_2, 500))
    with pytest.raises(Refused, match="row 3, column 振込合計件数"):
        load(b"".join(lines[:2] + lines[3:]))
    assert not Transfer.objects.exists()


@pytest.mark.parametrize(
    "payer", [{}, {"name": "ﾀﾚｶ", "code": "40013"}, {"name": "40013 ﾀﾚｶ"}, {"name": "202505ｶｸｳﾃﾞﾝﾘﾖｸ"}]
)
def test_a_code_or_a_whole_name_matches(payer):
    bank(notice, notice_line(1, JUNE_2, 500, **payer))
    assert books().credit == 500


def test_a_doubt_waits_with_its_cause(party):
    make.party("40023", kana_name="ミホン")
    make.party("40033", kana_name="ミホン（ユ")
    payers = [{"name": "ｶｸｳﾃﾞﾝﾘ"}, {"name": "ﾐﾎﾝ"}, {"code": "40023"}]
    outcome = bank(notice, *(notice_line(n, JUNE_2, n, **payer) for n, payer in enumerate(payers, 1)))
    assert [each.note.code for each in waiting()] == [
        f"ledger.payer_{cause}" for cause in ("unknown", "several", "conflict")
    ]
    assert suggestions(waiting()[0]) == [(party, 0)]
    assert "3 transfer(s) could not be matched" in str(outcome.warnings[0])


def test_a_joint_holders_transfer_waits_and_the_representative_is_suggested(party):
    partner = make.party("40099")
    make.contract().joint_holders.create(party=partner)
    bank(notice, notice_line(1, JUNE_2, 500, name="ﾀﾚｶ", code="40099"))
    assert suggestions(waiting()[0]) == [(partner, 0), (party, 0)]


def test_a_clerks_choice_counts_from_the_day_paid_and_is_remembered_until_it_is_reversed(party):
    money.invoice("2025-05-01", 500)
    bank(notice, notice_line(1, JUNE_2, 500, name="ｵﾔｶﾞｲｼﾔ"))
    (transfer,) = waiting()
    transfers.match(transfer, party=party, by=money.person("clerk"))
    assert books().items[0].debt.applied[0].paid_date == day("2025-06-02")
    with pytest.raises(Refused):
        transfers.match(transfer, party=party, by=money.person("clerk"))
    bank(notice, notice_line(2, "070603", 70, name="ｵﾔｶﾞｲｼﾔ"))
    assert (waiting(), books().credit) == ([], 70)
    money.approved(Reversal(entry=transfer.entries.get(kind="payment"), reason="not theirs"))
    assert (waiting(), unpaid(), KnownPayer.objects.count()) == ([transfer], [430], 0)


def test_overlapping_files_of_either_layout_count_each_transfer_once():
    twins = [notice_line(1, JUNE_2, 500), notice_line(2, JUNE_2, 500)]
    bank(notice, twins[0])
    bank(notice, *twins, notice_line(3, "070603", 30))
    outcome = bank(statement, *(statement_line(n, JUNE_2, 500) for n in (71, 72, 73)))
    bank(notice, *twins, notice_line(4, JUNE_2, 500))
    assert (books().credit, waiting()) == (3 * 500 + 30, [])
    assert "2 transfer(s) were in an earlier file" in str(outcome.warnings[0])


def test_what_may_be_a_duplicate_waits_and_can_be_set_aside_and_brought_back():
    pay("2025-06-03", 30)
    bank(notice, notice_line(1, JUNE_2, 500))
    bank(notice, notice_line(9, JUNE_2, 500), notice_line(10, "070603", 30))
    assert (books().credit, [each.note.code for each in waiting()]) == (530, ["ledger.twin"] * 2)
    first, second = waiting()
    transfers.set_aside(first, reason="duplicate", by=money.person("clerk"))
    assert waiting() == [second]
    transfers.restore(first, by=money.person("clerk"))
    assert waiting() == [first, second]


def test_the_banks_cancellation_reopens_the_invoice_once_even_if_it_comes_first():
    money.invoice("2025-05-01", 1000)
    bank(notice, notice_line(2, JUNE_2, 500, cancelled=True))
    assert len(waiting()) == 1
    bank(notice, notice_line(1, JUNE_2, 500), notice_line(2, JUNE_2, 500))
    bank(statement, statement_line(5, JUNE_2, 500, "219"))
    assert (unpaid(), waiting()) == ([500], [])
    assert Transfer.objects.get(state="reversed").references == {"01": "2"}


def test_a_withdrawal_that_the_bank_puts_back_pays_no_invoice():
    money.invoice("2025-05-01", 500)
    bank(statement, statement_line(1, "070602", 500, "119"))
    assert (unpaid(), Transfer.objects.get(state="unmatched").note.code) == ([500], "ledger.put_back")


def test_a_cancellation_never_takes_last_months_equal_payment():
    bank(notice, notice_line(1, JUNE_2, 500), notice_line(2, "070702", 500, cancelled=True))
    assert (books().credit, len(waiting())) == (500, 1)


def test_a_transfer_short_by_the_fee_leaves_it_owed_until_two_people_waive_it():
    document = money.invoice("2025-05-01", 10_000)
    transfer = pay("2025-06-02", 9560)
    assert (unpaid(), "440 yen" in str(transfer.note)) == ([440], True)
    with pytest.raises(Refused, match="Only 440 yen"):
        money.approved(WriteOff(entry=document.entry, amount=441, is_bank_fee=True, reason="once"))
    money.approved(WriteOff(entry=document.entry, amount=440, is_bank_fee=True, reason="once"))
    assert unpaid() == []
    assert Entry.objects.get(kind="write_off").postings.get(amount=440).account == "bank_fees"


def test_a_transfer_of_an_awaited_deposit_pays_no_invoice_and_its_reversal_awaits_it_again():
    money.invoice("2025-05-01", 10_000)
    deposit = carry_over(make.contract(), amount=3000, received_date=day("2025-05-01"))
    transfer = pay("2025-06-02", 3000)
    deposit.refresh_from_db()
    assert (deposit.state, deposit.balance, unpaid()) == ("received", 3000, [10_000])
    money.approved(Reversal(entry=transfer.entries.get(kind="receipt"), reason="bounced"))
    deposit.refresh_from_db()
    assert (deposit.state, deposit.balance) == ("required", 0)


def test_a_clerk_splits_one_transfer_between_a_deposit_and_the_debts(party):
    money.invoice("2025-05-01", 10_000)
    deposit = carry_over(make.contract(), amount=3000, received_date=day("2025-05-01"))
    bank(notice, notice_line(1, JUNE_2, 7000, name="ﾀﾚｶ"))
    transfers.match(waiting()[0], party=party, deposit=deposit, by=money.person("clerk"))
    deposit.refresh_from_db()
    assert (deposit.balance, unpaid()) == (3000, [6000])
