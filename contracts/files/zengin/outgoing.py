"""総合振込 (type 21): the file that tells the bank whom to pay."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple, Protocol

from contracts.files.zengin.names import bank_kana, is_writable
from contracts.terms.messages import Refused, say

RECORD_BYTES = 120
LARGEST_TRANSFER = 9_999_999_999


class Account(Protocol):
    bank_code: str
    branch_code: str
    account_type: str
    account_number: str
    account_holder: str


class Order(NamedTuple):
    account: Account
    amount: int


def write(orders: Sequence[Order], *, client_code: str, account: Account, pay_date: date) -> bytes:
    """The names of banks and branches are optional and left blank: the codes decide where the money goes."""
    header = f"1210{_digits(client_code, 10)}{_name(account.account_holder, 40)}{pay_date:%m%d}"
    records = [header + _branch(account) + _number(account)]
    for order in orders:
        # The field has ten digits, so a larger sum goes as several transfers.
        whole, rest = divmod(order.amount, LARGEST_TRANSFER)
        for amount in filter(None, [LARGEST_TRANSFER] * whole + [rest]):
            payee = f"{_branch(order.account)}0000{_number(order.account)}{_name(order.account.account_holder, 30)}"
            records.append(f"2{payee}{amount:010}0{'':20}7")
    total = sum(order.amount for order in orders)
    records += [f"8{_digits(str(len(records) - 1), 6)}{_digits(str(total), 12)}", "9"]
    return b"".join(record.ljust(RECORD_BYTES).encode("cp932") + b"\r\n" for record in records)


def _branch(account: Account) -> str:
    return f"{_digits(account.bank_code, 4)}{'':15}{_digits(account.branch_code, 3)}{'':15}"


def _number(account: Account) -> str:
    return _digits(account.account_type, 1) + _digits(account.account_number, 7)


def _digits(text: str, length: int) -> str:
    if not (text.isascii() and text.isdigit() and len(text) <= length):
        raise Refused(say("“%(value)s” does not fit a bank field of %(length)s digits.", value=text, length=length))
    return text.zfill(length)


def _name(text: str, length: int) -> str:
    if not (text.strip() and is_writable(text)):
        raise Refused(say("The account holder “%(value)s” must be written in kana, letters and digits.", value=text))
    return bank_kana(text)[:length].ljust(length)
