"""Half-hours reduced to what the rules price."""

from datetime import date
from decimal import Decimal

import msgspec
import numpy as np

from contracts.files.blocks import MISSING, Integers
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import MICRO

READINGS_MISSING = phrase(
    "hold.readings", "Half-hour readings are missing on %(count)s day(s), the first being %(day)s."
)


class Usage(msgspec.Struct, frozen=True, gc=False):
    total: int
    daytime: int
    """The part of the total in 約款3(52)'s daytime."""
    peak: int
    """The largest half-hour."""
    is_used: bool
    """Whether any half-hour was above zero before rounding."""


class Gap(msgspec.Struct, frozen=True):
    first_date: date
    days: int

    @property
    def cause(self) -> Message:
        return READINGS_MISSING(count=self.days, day=self.first_date)


def whole(millionths: int) -> int:
    """約款6: half up to 1 kWh or 1 kW."""
    return (millionths + MICRO // 2) // MICRO


def whole_kwh(values: Integers) -> Integers:
    """約款6(4): above low voltage each half-hour is rounded half up to 1 kWh. Missing stays missing."""
    return np.where(values < 0, MISSING, (values + MICRO // 2) // MICRO * MICRO)


def units(millionths: int) -> Decimal:
    return Decimal(millionths) / MICRO
