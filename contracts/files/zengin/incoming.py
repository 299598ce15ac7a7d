"""振込入金通知 (type 01) and 入出金取引明細 (type 03), with every trailer checked against its records."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from contracts.terms.messages import Message, say

RECORD_BYTES = 200
MOST_BYTES = 20_000_000
NOTICE, STATEMENT = "01", "03"

REIWA = 2018
"""The year before the era's first."""
_CORRECTION = "19"
_TERM_DEPOSITS = ("5", "6", "7")
"""通知, 定期 and 積立定期. Their records have dates and rates where the payer would be."""


class BadRecord(Exception):
    """The file cannot be trusted. `row` counts records from 1, and `column` is the standard's name for the field."""

    def __init__(self, row: int, column: str, value: str, cause: Message) -> None:
        super().__init__(cause)
        self.row, self.column, self.value, self.cause = row, column, value, cause


@dataclass(frozen=True)
class Remittance:
    """Money that came in, or the bank's cancellation of some."""

    row: int
    layout: str
    account: str
    """The receiving bank, branch and number, written alike for both layouts."""
    reference: str
    booking_date: date
    paid_date: date
    """起算日, where the bank gives one: the day from which the money counts."""
    amount: int
    payer_code: str
    payer_name: str
    is_cancellation: bool
    is_put_back: bool = False
    """The bank's correction of a withdrawal, which no one paid."""


@dataclass(frozen=True)
class _Record:
    row: int
    data: bytes

    def text(self, offset: int, length: int) -> str:
        return self.data[offset : offset + length].decode("cp932", "replace").replace("\0", " ").strip()

    def refuse(self, column: str, value: object, cause: Message) -> BadRecord:
        return BadRecord(self.row, column, str(value), cause)

    def number(self, column: str, offset: int, length: int, *, optional: bool = False) -> int:
        if self.data[offset : offset + length].isdigit():
            return int(self.data[offset : offset + length])
        if optional and not self.text(offset, length):
            return 0
        raise self.refuse(column, self.text(offset, length), say("This field must be filled with digits."))

    def day(self, column: str, offset: int) -> date:
        number = self.number(column, offset, 6)
        try:
            if number >= 10_000:
                return date(REIWA + number // 10_000, number // 100 % 100, number % 100)
        except ValueError:
            pass
        raise self.refuse(column, self.text(offset, 6), say("This is not a date in the Reiwa era, written YYMMDD."))

    def expect(self, column: str, offset: int, length: int, *sums: int, optional: bool = False) -> None:
        stated = self.number(column, offset, length, optional=optional)
        if stated not in sums:
            raise self.refuse(column, stated, say("The records before this one give %(sum)s.", sum=sums[0]))


def is_incoming(head: bytes) -> bool:
    return bool(re.match(rb"10[13]0\d{18}", head))


def read(content: bytes, *, latest_date: date = date.max) -> list[Remittance]:
    """Every remittance in the file. Withdrawals are checked against the trailer and left out."""
    if len(content) > MOST_BYTES:
        raise BadRecord(1, "", "", say("A bank file can have at most %(most)s bytes.", most=MOST_BYTES))
    found: list[Remittance] = []
    group: list[_Record] = []
    records = list(_records(content))
    for record in records:
        kind = record.text(0, 1)
        if kind not in (("2", "8") if group else ("1", "9")):
            raise record.refuse("データ区分", kind, say("A record of this kind cannot come here."))
        if kind == "8":
            found += _group(group[0], group[1:], record)
            group = []
        elif kind != "9":
            group.append(record)
    if not records or records[-1].text(0, 1) != "9":
        raise BadRecord(len(records), "データ区分", "", say("The file stops before its end record."))
    for each in found:
        if (day := max(each.booking_date, each.paid_date)) > latest_date:
            raise BadRecord(each.row, "勘定日", f"{day:%Y/%m/%d}", say("That day has not come yet."))
    return found


def _records(content: bytes) -> Iterator[_Record]:
    """Records end in CRLF, LF, CR or nothing."""
    row = 0
    for line in content.removesuffix(b"\x1a").splitlines():
        for start in range(0, len(line), RECORD_BYTES):
            row += 1
            data = line[start : start + RECORD_BYTES]
            if len(data) != RECORD_BYTES:
                raise BadRecord(row, "", str(len(data)), say("A record must be 200 bytes long."))
            yield _Record(row, data)


def _group(header: _Record, records: list[_Record], trailer: _Record) -> list[Remittance]:
    layout = header.text(1, 2)
    if layout not in (NOTICE, STATEMENT):
        raise header.refuse("種別コード", layout, say("Only 振込入金通知 (01) and 入出金取引明細 (03) can be loaded."))
    number = header.number("口座番号", *((60, 7) if layout == NOTICE else (63, 10)))
    account = f"{header.text(22, 4)}-{header.text(41, 3)}-{number:07}"
    if layout == NOTICE:
        return _notice(account, records, trailer)
    return _statement(account, header, records, trailer)


def _notice(account: str, records: list[_Record], trailer: _Record) -> list[Remittance]:
    found = []
    for record in records:
        # Format B has twelve digits further on, for an amount that ten cannot hold.
        is_long = record.data[128:152].isdigit() and not record.number("金額", 19, 10, optional=True)
        amount = record.number("金額", *((128, 12) if is_long else (19, 10)))
        if (flag := record.text(127, 1)) not in ("", "0", "1"):
            raise record.refuse("取消区分", flag, say("This field must be 1, 0 or blank."))
        found.append(_remittance(record, NOTICE, account, amount, is_cancellation=flag == "1"))
    standing = [each.amount for each in found if not each.is_cancellation]
    cancelled = [each.amount for each in found if each.is_cancellation]
    # Banks differ on whether the first count and total take in the cancellations. The two must agree with each other.
    trailer.expect("振込合計件数", 1, 6, len(standing), len(found))
    counted = standing if trailer.number("振込合計件数", 1, 6) == len(standing) else standing + cancelled
    trailer.expect("振込合計金額", 7, 12, sum(counted))
    trailer.expect("取消合計件数", 19, 6, len(cancelled), optional=True)
    trailer.expect("取消合計金額", 25, 12, sum(cancelled), optional=True)
    return found


def _statement(account: str, header: _Record, records: list[_Record], trailer: _Record) -> list[Remittance]:
    if (kind := header.text(62, 1)) in _TERM_DEPOSITS:
        raise header.refuse("預金種目", kind, say("A term deposit's statement cannot be loaded."))
    found = []
    amounts: dict[str, list[int]] = {"1": [], "2": []}
    for record in records:
        if (direction := record.text(21, 1)) not in amounts:
            raise record.refuse("入払区分", direction, say("This field must be 1 for money in or 2 for money out."))
        amount = record.number("取引金額", 24, 12)
        amounts[direction].append(amount)
        is_correction = record.text(22, 2) == _CORRECTION
        if direction == "1" or is_correction:
            remittance = _remittance(record, STATEMENT, account, amount, is_cancellation=direction == "2")
            found.append(replace(remittance, is_put_back=is_correction and direction == "1"))
    trailer.expect("入金件数", 1, 6, len(amounts["1"]))
    trailer.expect("入金額合計", 7, 13, sum(amounts["1"]))
    trailer.expect("出金件数", 20, 6, len(amounts["2"]))
    trailer.expect("出金額合計", 26, 13, sum(amounts["2"]))
    trailer.expect("データ・レコード件数", 54, 7, len(records))
    if _has_balance(header, 113, 115) and _has_balance(trailer, 39, 40):
        opening = header.number("取引前残高", 115, 14) * (-1 if header.text(113, 1) == "2" else 1)
        closing = opening + sum(amounts["1"]) - sum(amounts["2"])
        trailer.expect("取引後残高", 40, 14, -closing if trailer.text(39, 1) == "2" else closing)
    return found


def _has_balance(record: _Record, sign: int, offset: int) -> bool:
    """A bank that gives no balance leaves it blank, or fills it and its sign (貸越区分) with zeros."""
    digits = record.text(offset, 14)
    return bool(digits and (record.text(sign, 1) + digits).strip("0"))


def _remittance(record: _Record, layout: str, account: str, amount: int, *, is_cancellation: bool) -> Remittance:
    dates, payer = (7, 39) if layout == NOTICE else (9, 71)
    if not amount:
        raise record.refuse("金額", amount, say("A payment must be more than zero yen."))
    booking_date = record.day("勘定日", dates)
    return Remittance(
        row=record.row,
        layout=layout,
        account=account,
        reference=record.text(1, dates - 1).lstrip("0"),
        booking_date=booking_date,
        paid_date=record.day("起算日", dates + 6) if record.text(dates + 6, 6).strip("0") else booking_date,
        amount=amount,
        payer_code=record.text(payer, 10).lstrip("0"),
        payer_name=record.text(payer + 10, 48),
        is_cancellation=is_cancellation,
    )
