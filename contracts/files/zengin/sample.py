"""Writes a 振込入金通知 as a bank would, for the example file and the demo."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from contracts.files.zengin.incoming import RECORD_BYTES, REIWA
from contracts.files.zengin.names import bank_kana


class Line(NamedTuple):
    day: date
    amount: int
    payer_name: str
    payer_code: str = ""
    is_cancellation: bool = False


def notice(lines: Sequence[Line], *, first_reference: int = 1) -> bytes:
    first, last = (_era(pick(line.day for line in lines)) for pick in (min, max))
    records = [f"1010{last}{first}{last}9999{'ｶｸｳ':15}001{'ﾎﾝﾃﾝ':15}11234567ｶｸｳｿｳﾊｲﾃﾞﾝ(ｶ"]
    for reference, line in enumerate(lines, first_reference):
        payer = f"{line.payer_code:0>10}{bank_kana(line.payer_name):48.48}{'ｶｸｳ':15}{'ﾎﾝﾃﾝ':15}"
        records.append(f"2{reference:06}{_era(line.day) * 2}{line.amount:010}{0:010}{payer}{line.is_cancellation:d}")
    sums = ([line.amount for line in lines if line.is_cancellation == flag] for flag in (False, True))
    records += ["8" + "".join(f"{len(amounts):06}{sum(amounts):012}" for amounts in sums), "9"]
    return b"".join(record.ljust(RECORD_BYTES).encode("cp932") + b"\r\n" for record in records)


def _era(day: date) -> str:
    return f"{day.year - REIWA:02}{day:%m%d}"
