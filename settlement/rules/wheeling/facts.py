"""What the wheeling rule is given."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import NamedTuple

import msgspec
from msgspec.structs import astuple

from contracts.terms.messages import Message
from contracts.terms.rounding import Exact
from contracts.terms.services import Service
from contracts.terms.tariff import Edition
from settlement.rules.spans import Span
from settlement.rules.usage import Usage
from settlement.rules.working import Due, Factor


class Terms(msgspec.Struct, frozen=True, gc=False):
    contract_id: int
    district_id: int
    start_date: date
    until_date: date | None
    service: Service
    method: str
    contract_value: Decimal | None = None
    standby_a_kw: Decimal | None = None
    standby_b_kw: Decimal | None = None
    peak_shift_kw: Decimal | None = None
    equipment: str = ""
    reduced_date: date | None = None
    reduced_kw: Decimal | None = None

    @property
    def stated(self) -> tuple[object, ...]:
        """All but whose the terms are, where and when."""
        return astuple(self)[4:]


class Peak(msgspec.Struct, frozen=True, gc=False):
    """A period's maximum demand."""

    power: int
    """Millionths of a kW, unrounded."""
    period_date: date
    is_recorded: bool = False
    is_agreed: bool = False
    """No peak since an agreed reduction has passed the agreed value, which this is."""


class Portion(NamedTuple):
    """Power that the basic charge is levied on."""

    quantity: Exact
    unit: Message
    notes: tuple[Message, ...]
    label: Message | None = None
    factors: tuple[Factor, ...] = ()


class Stretch(msgspec.Struct, gc=False):
    """Days of a span with one set of terms and one edition."""

    first: date
    end: date
    terms: Terms
    edition: Edition
    is_suspended: bool = False
    usage: Usage | None = None
    """None where no meter is read: under a flat rate, or while supply is suspended."""
    measured: Peak | None = None
    """For days before an agreed reduction, the peak that holds in place of the span's."""
    portions: tuple[Portion, ...] = ()
    """What a special measure charges in place of the contract power."""
    backup_kw: int = 0
    """約款19(2)ニ: contracted on top of the power that the terms give."""
    power_factor: int | None = None
    """約款33(8): a percentage that holds in place of the meter's."""
    billed: Usage | None = None
    """What a special measure charges in place of `usage`."""
    energy_notes: tuple[Message, ...] = ()

    @property
    def days(self) -> int:
        return (self.end - self.first).days


class Facts(msgspec.Struct, gc=False):
    point_id: int
    number: str
    span: Span
    stretches: list[Stretch]
    measured: Peak | None = None
    """The largest of this period and the eleven before it, where contract power is measured."""
    recorded_kw: Decimal | None = None
    active_kwh: Decimal | None = None
    reactive_kvarh: Decimal | None = None
    other_contract_ids: tuple[int, ...] = ()
    """Contracts that share the supply. Their charges are given, or held, with the span's own."""
    amendments: tuple[Callable[[list[Due]], list[Due]], ...] = ()
    """Special measures, which each take the charges in turn and give them back changed."""
