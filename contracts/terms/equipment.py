"""契約負荷設備: the lamps and appliances that a flat-rate service is priced on."""

import re
import unicodedata
from decimal import Decimal
from typing import NamedTuple

from contracts.terms.messages import Refused, say
from contracts.terms.rounding import half_up

_ITEM = re.compile(r"(電灯|小型機器|機器|lamp|appliance)\s*(\d{1,6}(?:\.\d+)?)\s*(k?)(?:W|VA)[\s,、;]*", re.IGNORECASE)


class Load(NamedTuple):
    is_lamp: bool
    watts: int
    """Its input. A volt-ampere counts as a watt, and 約款6(1) rounds each item."""


def parse_equipment(text: str) -> tuple[Load, ...]:
    """Read a list such as `電灯40W 電灯40W 機器120VA`."""
    plain = unicodedata.normalize("NFKC", text).strip()
    loads = tuple(
        Load(kind.lower() in ("電灯", "lamp"), half_up(Decimal(size) * (1000 if kilo else 1)))
        for kind, size, kilo in _ITEM.findall(plain)
    )
    if _ITEM.sub("", plain) or not all(load.watts for load in loads):
        raise Refused(say("List each item with its input, as in 電灯40W 機器120VA."))
    return loads
