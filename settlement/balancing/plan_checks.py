"""約款38: what a plan must hold to be taken in, and what its sender is warned of before the gate."""

import re
from collections.abc import Iterable
from datetime import date

from contracts.register.models import BalancingGroup, ReceivingTerms
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.balancing.plan_book import NO_PLAN, PlanBook, Trade
from settlement.rules.balancing.gaps import Gaps, name_half_hours
from settlement.rules.balancing.plans import (
    ITEM_LABELS,
    ITEM_NAMES,
    OPPOSITE,
    OWN,
    Item,
    Key,
    Role,
    Series,
    deemed_plan,
)

MOST_KWH = 10**9
MOST_SERIES = 2000

_TRADES = (Item.PURCHASE, Item.SALE)
ITEMS: dict[str, tuple[Item, ...]] = {
    Role.DEMAND: (Item.OWN, *_TRADES),
    Role.TRANSFER: (Item.OWN, *_TRADES),
    Role.GENERATION: (Item.OWN, Item.PLANT, *_TRADES),
    Role.REDUCTION: (Item.REDUCTION, Item.BASELINE, *_TRADES),
}
"""What each kind of contract plans."""

_UNBALANCED = phrase(
    "plan.unbalanced", "The plan does not balance its procurement and sales, so 別表7 would replace it"
)
_DISAGREES = phrase("plan.disagrees", "%(item)s with %(code)s differs from the other side's figure")
_PLANTS_EXCEED = phrase("plan.plants_exceed", "The plants' plans add up to more than the group's")


def require_key(group: BalancingGroup, key: Key) -> None:
    """Refuse a series that this group cannot have."""
    if key.item not in (items := ITEMS.get(group.contract.kind, ())):
        names = ", ".join(ITEM_NAMES[item] for item in items) or "-"
        raise Refused(say("The plans of %(group)s can hold: %(names)s.", group=group.code, names=names))
    if key.item is Item.OWN:
        if key.code:
            raise Refused(say("The group's own plan takes no counterparty or point."))
    elif not re.fullmatch(r"[0-9A-Za-z_-]{1,22}", key.code):
        raise Refused(say("Give the counterparty's BG code, the plant's point number or the baseline's code."))
    elif key.item in OPPOSITE:
        if key.code == group.code:
            raise Refused(say("A group cannot trade with itself."))
    elif key.item is Item.PLANT:
        own = ReceivingTerms.objects.filter(contract=group.contract_id, point__number=key.code)
        if not (own.exists() or group.plant_shares.filter(point__number=key.code).exists()):
            raise Refused(say("%(code)s is not a plant of %(group)s.", code=key.code, group=group.code))
    elif not group.baselines.filter(code=key.code).exists():
        raise Refused(say("%(code)s is not a baseline of %(group)s.", code=key.code, group=group.code))


def require_complete(group: BalancingGroup, day: date, series: Series, *, from_slot: int) -> None:
    if len(series) > MOST_SERIES:
        raise Refused(say("A day's plan can hold %(count)s series.", count=MOST_SERIES))
    if OWN not in series:
        raise Refused(say("The plan for %(day)s lacks the group's own demand, generation or reduction.", day=day))
    for key, values in series.items():
        if key != OWN or not any(other.item is Item.REDUCTION for other in series):
            require_key(group, key)
        if len(values) != SLOTS or not all(0 <= (kwh or 0) < MOST_KWH for kwh in values):
            raise Refused(say("A series has 48 values of whole kWh, from 0 to below %(most)s.", most=MOST_KWH))
        if blanks := [slot for slot in range(from_slot, SLOTS) if values[slot] is None]:
            when = name_half_hours(day, blanks)
            raise Refused(
                say("%(item)s %(code)s is blank for %(when)s.", item=ITEM_LABELS[key.item], code=key.code, when=when)
            )
        if key.item is Item.REDUCTION and Key(Item.BASELINE, key.code) not in series:
            raise Refused(say("The reduction plan of %(code)s needs its baseline (別表11).", code=key.code))


def disagreements(trade: Trade, slots: Iterable[int]) -> list[int]:
    return [slot for slot in slots if trade.other[slot] not in (None, trade.own[slot] or 0)]


def problems(book: PlanBook, group: BalancingGroup, slots: range) -> list[Message]:
    """What is wrong with the group's plan in those half-hours, one message for each thing."""
    own, flags = book.series(group), [book.counted(each).is_checked for each in book.balanced_with(group)]
    checked = [slot for slot in slots if own[slot] is not None and any(each[slot] for each in flags)]
    found = [(NO_PLAN(group=group.code), [slot for slot in slots if own[slot] is None])]
    found.append((_UNBALANCED, _unbalanced(book, group, checked)))
    for trade in book.trades(group):
        found.append((_DISAGREES(item=ITEM_LABELS[trade.key.item], code=trade.key.code), disagreements(trade, checked)))
    plants = [values for key, values in book.counted(group).series.items() if key.item is Item.PLANT]
    found.append((_PLANTS_EXCEED, [s for s in slots if sum(values[s] or 0 for values in plants) > (own[s] or 0)]))
    messages = []
    for what, where in found:
        gaps = Gaps(book.first)
        gaps.add(what, where)
        messages.append(gaps.cause())
    return list(filter(None, messages))


def _unbalanced(book: PlanBook, group: BalancingGroup, slots: list[int]) -> list[int]:
    series = [item for each in book.balanced_with(group) for item in book.counted(each).series.items()]
    wrong = []
    for slot in slots:
        totals = dict.fromkeys(Item, 0)
        for key, values in series:
            totals[key.item] += values[slot] or 0
        if deemed_plan(Role(group.contract.kind), totals[Item.OWN], totals) != totals[Item.OWN]:
            wrong.append(slot)
    return wrong
