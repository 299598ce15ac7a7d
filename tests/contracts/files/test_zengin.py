from datetime import date
from types import SimpleNamespace

import pytest

from contracts.files.zengin import incoming, outgoing, sample
from contracts.files.zengin.names import bank_kana, name_key, split_number
from contracts.terms.messages import Refused
from tests.zengin_records import END, notice, notice_line, record, statement, statement_line


def refusal(content):
    with pytest.raises(incoming.BadRecord) as caught:
        incoming.read(content, latest_date=date(2026, 12, 31))
    return caught.value.row, caught.value.column


@pytest.mark.parametrize("ending", [b"\r\n", b"\n", b"\r", b""])
def test_a_notice_is_read_whatever_ends_its_records(ending):
    content = ending.join(notice(notice_line(7, "081221", 1_234_567, code="40013"))) + ending + b"\x1a"
    assert incoming.is_incoming(content)
    (found,) = incoming.read(content)
    assert (found.paid_date, found.amount, found.payer_code) == (date(2026, 12, 21), 1_234_567, "40013")
    assert (found.payer_name, found.reference, found.account) == ("ｶ)ｶｸｳﾃﾞﾝﾘﾖｸ", "7", "9999-001-1234567")


def test_format_b_carries_an_amount_of_more_than_ten_digits():
    line = record({0: "2000001070602070602", 19: "0" * 30, 49: "ｶｸｳ", 128: "012345678901" + "0" * 12})
    content = b"".join([notice()[0], line, record({0: "8000001012345678901"}), END])
    assert incoming.read(content)[0].amount == 12_345_678_901


@pytest.mark.parametrize("totals", ["000001000000000500", "000002000000000800"])
def test_a_trailer_may_count_cancellations_in_or_leave_them_out(totals):
    lines = notice(notice_line(1, "070602", 500), notice_line(2, "070602", 300, cancelled=True))
    lines[-2] = record({0: f"8{totals}000001000000000300"})
    assert [each.is_cancellation for each in incoming.read(b"".join(lines))] == [False, True]


def test_a_statement_gives_its_credits_and_corrections_and_no_other_withdrawal():
    lines = [(1, "070602", 500, "111"), (2, "070602", 70, "214"), (3, "070603", 500, "219")]
    found = incoming.read(b"".join(statement(*(statement_line(*line) for line in lines))))
    assert [(each.amount, each.is_cancellation, each.account) for each in found] == [
        (500, False, "9999-001-1234567"),
        (500, True, "9999-001-1234567"),
    ]


def test_a_statement_may_fill_its_optional_balances_with_zeros():
    header, line, trailer, end = statement(statement_line(1, "070602", 500))
    header, trailer = header[:113] + b"0" * 16 + header[129:], trailer[:39] + b"0" * 15 + trailer[54:]
    assert [each.amount for each in incoming.read(header + line + trailer + end)] == [500]


@pytest.mark.parametrize("build", [notice, statement])
def test_a_day_with_no_dealings_is_an_empty_file(build):
    assert incoming.read(b"".join(build())) == []


def test_a_voicing_mark_typed_by_itself_stays_with_its_letter():
    assert bank_kana("カクウカ゛ス ハ゜ワー") == "ｶｸｳｶﾞｽ ﾊﾟﾜ-"


def test_groups_repeat_in_one_file():
    first, second = notice(notice_line(1, "070602", 500)), statement(statement_line(1, "070603", 600))
    assert [each.amount for each in incoming.read(b"".join(first[:-1] + second))] == [500, 600]


@pytest.mark.parametrize(
    ("build", "index", "offset", "text", "column"),
    [
        (notice, 1, 19, "00000 0500", "金額"),
        (notice, 1, 19, " " * 10, "金額"),
        (notice, 1, 19, "0" * 10, "金額"),
        (notice, 1, 7, "070231", "勘定日"),
        (notice, 1, 13, "0706xx", "起算日"),
        (notice, 1, 7, "250602", "勘定日"),
        (notice, 1, 127, "9", "取消区分"),
        (notice, 1, 0, "1", "データ区分"),
        (notice, 2, 1, "000002", "振込合計件数"),
        (notice, 2, 7, "000000000501", "振込合計金額"),
        (notice, 2, 19, "000001", "取消合計件数"),
        (statement, 0, 62, "6", "預金種目"),
        (statement, 1, 21, "3", "入払区分"),
        (statement, 1, 24, "?" * 12, "取引金額"),
        (statement, 2, 7, "0000000000499", "入金額合計"),
        (statement, 2, 20, "000001", "出金件数"),
        (statement, 2, 40, "0" * 14, "取引後残高"),
        (statement, 2, 54, "0000002", "データ・レコード件数"),
    ],
)
def test_a_field_that_cannot_be_trusted_refuses_the_file_and_is_named(build, index, offset, text, column):
    lines = build((notice_line if build is notice else statement_line)(1, "070602", 500))
    lines[index] = lines[index][:offset] + text.encode() + lines[index][offset + len(text) :]
    assert refusal(b"".join(lines)) == (index + 1, column)


@pytest.mark.parametrize(("length", "row"), [(600, 3), (400, 2), (450, 3)])
def test_a_file_that_was_cut_off_is_refused(length, row):
    assert refusal(b"".join(notice(notice_line(1, "070602", 500)))[:length])[0] == row


def test_the_sample_writer_agrees_with_the_reader():
    (found,) = incoming.read(sample.notice([sample.Line(date(2025, 6, 2), 900, "カクウデンリョク", "40013")]))
    assert (found.booking_date, found.amount, found.payer_name) == (date(2025, 6, 2), 900, "ｶｸｳﾃﾞﾝﾘﾖｸ")


def account(holder="カ）パワーしょっぷ"):
    return SimpleNamespace(
        bank_code="9998", branch_code="002", account_type="2", account_number="0012345", account_holder=holder
    )


def written(*orders):
    content = outgoing.write(orders, client_code="42", account=account("カクウ"), pay_date=date(2025, 7, 4))
    return content.split(b"\r\n")[:-1]


def test_a_bulk_transfer_puts_each_field_at_its_offset():
    header, data, trailer, end = lines = written(outgoing.Order(account(), 54_878))
    assert {len(line) for line in lines} == {120}
    assert header[:14] + header[54:62] + header[77:80] + header[95:103] == b"121000000000420704999800220012345"
    assert (data[:5], data[20:23], data[38:50]) == (b"29998", b"002", b"000020012345")
    assert (data[80:91], data[111:112]) == (b"00000548780", b"7")
    assert data[50:80].decode("cp932").rstrip() == "ｶ)ﾊﾟﾜ-ｼﾖﾂﾌﾟ"
    assert (trailer.rstrip(), end.rstrip()) == (b"8000001000000054878", b"9")


def test_a_sum_past_ten_digits_goes_as_two_transfers():
    _, first, second, trailer, _ = written(outgoing.Order(account(), 12_000_000_000))
    assert int(first[80:90]) + int(second[80:90]) == int(trailer[7:19]) == 12_000_000_000
    assert trailer[1:7] == b"000002"


@pytest.mark.parametrize("holder", ["架空", "", "ｶｸｳ\r\n2"])
def test_a_holder_that_the_bank_cannot_read_is_refused(holder):
    with pytest.raises(Refused):
        written(outgoing.Order(account(holder), 1))


@pytest.mark.parametrize(
    "name", ["ｶ)ｶｸｳﾃﾞﾝﾘﾖｸ", "カクウ　デンリョク（カ", "かくうでんりょくかぶしきがいしゃ", "ｶﾌﾞｼｷｶｲｼﾔ ｶｸｳﾃﾞﾝﾘﾖｸ"]
)
def test_spellings_of_one_company_share_a_key(name):
    assert name_key(name) == "ｶｸｳﾃﾞﾝﾘﾖｸ"


def test_a_number_before_the_name_is_told_apart():
    assert split_number("40013 カクウ") == ("40013", bank_kana("カクウ"))
    assert split_number("7 ｶｸｳ") == ("", "7 ｶｸｳ")
