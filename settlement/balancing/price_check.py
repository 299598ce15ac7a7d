"""Works the imbalance price out by 算定規則27条, to set beside the published one. Nothing is billed from it."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from contracts.register import queries as register
from contracts.terms.calendar import DAY, SLOTS, slot_label
from contracts.terms.messages import Message
from settlement.balancing import prices
from settlement.balancing.models import PriceDay, PriceInputs
from settlement.rules.balancing import price
from settlement.rules.balancing.price import WEEK, Input, Signal
from settlement.rules.working import MissingInput

THRESHOLD_LOOKBACK = 90 * DAY


class Compared(NamedTuple):
    time: str
    worked: Decimal | None
    basis: Message
    """The rule that set the price, or why there is none."""
    shortage: Decimal | None
    surplus: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        """The published shortage price less the one worked out."""
        return None if self.worked is None or self.shortage is None else self.shortage - self.worked


def compare(inputs: PriceInputs) -> list[Compared]:
    day, tariff = inputs.date, register.tariff()
    terms = price.terms_on((tariff.on(day) or tariff.editions[0]).rules["scarcity"], day)
    by_slot = defaultdict(list)
    for slot, signal, unit_price, quantity, interval in inputs.rows:
        by_slot[slot].append(Input(Signal(signal), Decimal(unit_price), Decimal(quantity), interval))
    spot = prices.half_hourly(PriceDay.Kind.SPOT, day - THRESHOLD_LOOKBACK, day + DAY)
    is_capped = price.is_past_threshold(terms, spot[:-SLOTS])
    shortage, surplus = (
        prices.half_hourly(kind, day, day + DAY) for kind in (PriceDay.Kind.SHORTAGE, PriceDay.Kind.SURPLUS)
    )
    found = []
    for slot, rows in sorted(by_slot.items()):
        same_time = spot[slot::SLOTS]
        is_halted = any(row.signal is Signal.MARKET_HALTED for row in rows)
        # 27(4)一 averages the week before the market stopped, which is the last week that has prices.
        standing_in = [each for each in same_time[:-1] if each is not None][-WEEK:] if is_halted else same_time[-1:]
        try:
            enough = standing_in if not is_halted or len(standing_in) == WEEK else []
            worked, basis = price.work_out(rows, terms, is_capped=is_capped, spot=enough)
        except MissingInput as missing:
            found.append(Compared(slot_label(slot), None, missing.cause, shortage[slot], surplus[slot]))
        else:
            found.append(Compared(slot_label(slot), worked, basis, shortage[slot], surplus[slot]))
    return found
