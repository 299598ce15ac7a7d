"""What every rule returns: a charge with the lines that explain it, or the reason why there is none yet."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import Any

import msgspec

from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import Exact, parse_exact

KW = Message("kW")
KVA = Message("kVA")
KWH = Message("kWh")
DAYS = phrase("unit.days", "days")
ITEMS = phrase("unit.items", "items")
YEN = phrase("unit.yen", "yen")


class Factor(msgspec.Struct, frozen=True, array_like=True):
    label: Message
    value: Exact


class Line(msgspec.Struct, frozen=True, array_like=True, omit_defaults=True):
    """Quantity x unit price x factors. The order of the fields is the stored format: add new ones last."""

    label: Message
    article: str
    quantity: Exact
    unit: Message
    unit_price: Exact | None
    factors: tuple[Factor, ...] = ()
    notes: tuple[Message, ...] = ()
    """Where the quantity came from, and anything else that a clerk would ask."""
    first_date: date | None = None
    last_date: date | None = None
    """The line's own days, where they are not the whole charge's."""
    stated: Exact | None = None
    """The amount before factors, where no one unit price gives it: a sum over half-hours, or a rounded tax."""

    def ratio(self) -> tuple[int, int]:
        if self.stated is not None:
            numerator, denominator = self.stated.as_integer_ratio()
        else:
            assert self.unit_price is not None
            quantity, price = self.quantity.as_integer_ratio(), self.unit_price.as_integer_ratio()
            numerator, denominator = quantity[0] * price[0], quantity[1] * price[1]
        for factor in self.factors:
            above, below = factor.value.as_integer_ratio()
            numerator, denominator = numerator * above, denominator * below
        return numerator, denominator

    @property
    def amount(self) -> Fraction:
        return Fraction(*self.ratio())


class SharedLines(tuple[Line, ...]):
    """The lines of many charges alike, added up and encoded once."""

    def __init__(self, lines: tuple[Line, ...]) -> None:
        self.amount, self.text = yen(lines), encode_lines(lines)


def yen(lines: Iterable[Line]) -> int:
    """約款6(6): the exact sum, truncated once. Plain integers, because Fraction is too slow for every point."""
    numerator, denominator = 0, 1
    for line in lines:
        above, below = line.ratio()
        numerator, denominator = numerator * below + above * denominator, denominator * below
    return numerator // denominator if numerator >= 0 else -(-numerator // denominator)


class Due(msgspec.Struct, frozen=True, gc=False):
    """A charge as the facts now give it. Positive when the party owes the operator.

    Its kind, contract, subject, period date and reference identify it, however often it is worked out again.
    """

    kind: str
    contract_id: int
    subject: str
    period_date: date
    first_date: date
    last_date: date
    obligation_date: date
    lines: tuple[Line, ...]
    reference: str = ""
    series: str = ""
    """The series of document that carries it, where that is not its kind's own."""
    is_estimated: bool = False

    @property
    def amount(self) -> int:
        return self.lines.amount if type(self.lines) is SharedLines else yen(self.lines)


class Held(msgspec.Struct, frozen=True):
    """Charges that cannot be worked out. What was issued for them stands."""

    contract_id: int
    subject: str
    cause: Message
    period_date: date | None = None
    """The one period that is held, or None for all of the subject's in the month."""


class MissingInput(Exception):
    """Raised by a rule that would otherwise have to guess."""

    def __init__(self, cause: Message) -> None:
        super().__init__(cause)
        self.cause = cause


_encoder = msgspec.json.Encoder(enc_hook=str)


def encode_lines(lines: tuple[Line, ...]) -> str:
    return lines.text if type(lines) is SharedLines else _encoder.encode(lines).decode()


def decode_lines(text: str) -> tuple[Line, ...]:
    return tuple(_line(*data) for data in msgspec.json.decode(text))


def _line(label: list[Any], article: str, quantity: str, unit: list[Any], price: str | None, *rest: Any) -> Line:
    padded: list[Any] = [*rest, *[None] * 5]
    factors, notes, first, last, stated = padded[:5]
    return Line(
        Message.from_data(label),
        article,
        parse_exact(quantity),
        Message.from_data(unit),
        None if price is None else parse_exact(price),
        tuple(Factor(Message.from_data(name), parse_exact(value)) for name, value in factors or ()),
        tuple(Message.from_data(note) for note in notes or ()),
        first and date.fromisoformat(first),
        last and date.fromisoformat(last),
        None if stated is None else parse_exact(stated),
    )
