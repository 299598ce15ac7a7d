"""The prices V1 to V4, and the checks of 運用規程14."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from contracts.terms.messages import Message, say
from settlement.rules.reserve.resources import Function, Kind, Stated

LOWEST_KWH = -9_999_999
MOST_BANDS = 20
MOST_STOP_CASES = 10
MOST_OPERATING_PATTERNS = 10
MOST_STOP_HOURS = 744
"""A limit of the product's own: a start-up is priced from at most 31 days of history."""


class Band(NamedTuple):
    """Prices in yen a kWh, from this much energy in a half-hour up to the next band."""

    from_kwh: int
    v1: Decimal
    v2: Decimal


class StopCase(NamedTuple):
    from_hours: int
    v3: int


class Prices(NamedTuple):
    bands: Sequence[Band]
    stop_cases: Sequence[StopCase] = ()
    v4: Decimal | None = None
    is_default: bool = False


class Slice(NamedTuple):
    number: int
    band: Band
    kwh: int


def slices(bands: Sequence[Band], low: int, high: int) -> Iterator[Slice]:
    """The part of each band that lies between two outputs."""
    tops = [*(band.from_kwh for band in bands[1:]), high]
    for number, (band, top) in enumerate(zip(bands, tops, strict=True), start=1):
        if (kwh := min(top, high) - max(band.from_kwh, low)) > 0:
            yield Slice(number, band, kwh)


def price_problems(stated: Stated, prices: Prices, operating_pattern: int) -> Iterator[Message]:
    kind = Kind(stated.kind)
    if kind.is_list and operating_pattern != 1:
        yield say("List patterns have one operating pattern, number 1 (運用規程14(10)(2)).")
    if not 1 <= operating_pattern <= MOST_OPERATING_PATTERNS:
        yield say("Operating patterns are numbered from 1 to 10 (運用規程14(10)).")
    energy_prices = [price for band in prices.bands for price in (band.v1, band.v2)] + [prices.v4 or Decimal()]
    if any(price * 100 % 1 for price in energy_prices):
        yield say("V1, V2 and V4 are stated to the sen, with two decimals at most (運用規程14(8)).")
    if any(price < 0 for price in energy_prices) or any(case.v3 < 0 for case in prices.stop_cases):
        yield say("A price cannot be negative.")
    if Function.OVERPOWER in stated.functions and prices.v4 is None:
        yield say("A resource with overpower or peak mode needs a V4 price (運用規程14(3)).")
    if Function.OVERPOWER not in stated.functions and prices.v4 is not None:
        yield say("V4 is only for a resource with overpower or peak mode (運用規程14(3)).")
    yield from _band_problems(stated, prices.bands)
    yield from _stop_problems(kind, prices.stop_cases)


def _band_problems(stated: Stated, bands: Sequence[Band]) -> Iterator[Message]:
    if not 1 <= len(bands) <= MOST_BANDS:
        yield say("Give from 1 to 20 output bands (運用規程14(10)).")
        return
    floors = [band.from_kwh for band in bands]
    if floors != sorted(set(floors)):
        yield say("Each band must start above the one before it (運用規程14(10)).")
        return
    if stated.kind == Kind.GENERATOR and floors[0] != 0:
        yield say("A single generator's first band starts at 0 kWh (運用規程14(10)(1)).")
    if stated.kind != Kind.GENERATOR and (floors[0] != LOWEST_KWH or 0 not in floors):
        yield say("The first band starts at -9,999,999 kWh, and one band starts at 0 (運用規程14(10)(2), (3)).")
    for lower, upper in pairwise(bands):
        # Half of the minimum output in kW is what that output gives in a half-hour.
        is_free = stated.kind == Kind.GENERATOR and 2 * lower.from_kwh < stated.minimum_kw
        if not is_free and (upper.v1 <= lower.v1 or upper.v2 <= lower.v2):
            yield say(
                "V1 and V2 of the band from %(upper)s kWh must be above those of the band from %(lower)s kWh "
                "(運用規程14(10)).",
                upper=upper.from_kwh,
                lower=lower.from_kwh,
            )


def _stop_problems(kind: Kind, cases: Sequence[StopCase]) -> Iterator[Message]:
    hours = [case.from_hours for case in cases]
    if kind is not Kind.GENERATOR:
        if cases:
            yield say("V3 is only for a single generator (運用規程14(10)).")
    elif not 1 <= len(cases) <= MOST_STOP_CASES:
        yield say("Give V3 for 1 to 10 lengths of stop (運用規程14(10)(1)).")
    elif hours != sorted(set(hours)) or hours[0] != 0 or hours[-1] > MOST_STOP_HOURS:
        yield say("The lengths of stop start at 0 hours and rise, up to 744 hours (運用規程14(10)(1)).")
