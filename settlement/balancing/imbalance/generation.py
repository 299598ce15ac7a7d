"""Generation groups (約款23, 26(2), 31(20), (21), 附則5, 9, 16)."""

from collections import Counter, defaultdict

from django.db.models import Q

from contracts.register.models import Point
from contracts.terms.messages import phrase
from contracts.terms.rounding import MICRO
from settlement.balancing.imbalance import members, sums
from settlement.balancing.imbalance.account import Account
from settlement.balancing.imbalance.members import NO_LOSS
from settlement.balancing.imbalance.sums import Sums
from settlement.balancing.models import PlantDetail, ReportedEnergy
from settlement.balancing.models.base import during
from settlement.rules.balancing import dispatch
from settlement.rules.balancing.dispatch import Cause
from settlement.rules.balancing.imbalance import Flow
from settlement.rules.balancing.plans import Item, Key
from settlement.rules.usage import whole

Curtailed = dict[int, Counter[Cause]]
"""kWh by slot and cause."""

_NO_PLANT_PLAN = phrase("balancing.no_plant_plan", "No plan for plant %(point)s, which is settled on its own")
_ORDINARY = PlantDetail()


def settle_generation(account: Account, metered: Sums) -> None:
    period = account.period
    metered.add(NO_LOSS, account.distributed())
    output = period.whole_kwh(metered.energy, account.first, account.end)
    curtailed: dict[int, Curtailed] = defaultdict(lambda: defaultdict(Counter))
    for instruction, slot, kwh in account.curtailments():
        curtailed[instruction.point_id or 0][slot][Cause(instruction.cause)] += kwh
    special = Q(is_balancing_unit=True) | Q(point__among=list(curtailed))
    details = list(PlantDetail.objects.filter(special, during(account.first, account.end)))
    point_ids = {detail.point_id for detail in details} | curtailed.keys()

    made_up: set[int] = set()
    apart = [0] * period.size
    instructed = account.instructed(but={detail.point_id for detail in details if detail.is_balancing_unit})
    stays = members.of_group(period, account.group, Q(point__among=point_ids)) if point_ids else []
    for point in Point.objects.filter(pk__among={stay.point_id for stay in stays}).order_by("pk"):
        mine = [stay for stay in stays if stay.point_id == point.pk]
        plant = _Plant(account, point, mine, is_alone=len(mine) == metered.stays)
        for slot in (slot for stay in mine for slot in period.slots(stay.first, stay.end)):
            day = period.day(slot)
            detail = next((d for d in details if d.point_id == point.pk and d.holds_on(day)), _ORDINARY)
            causes = curtailed[point.pk].get(slot, Counter())
            if (short := plant.settle(slot, detail, causes)) is not None:
                # Within the group, a plant that is settled on its own counts as having kept its plan.
                metered.energy[NO_LOSS][slot] += (plant.plan[slot] or 0) * MICRO - plant.metered[slot]
                apart[slot] += short
            elif causes.keys() & dispatch.PLANT_CAUSES:
                made_up.add(slot)
    metered.add(NO_LOSS, -instructed)
    counted = period.whole_kwh(metered.energy, account.first, account.end)
    for slot in account.slots:
        account.actual[slot] = counted[slot] - apart[slot]
        account.enter_imbalance(slot, (account.plan[slot] or 0) - counted[slot], is_made_up=slot in made_up)
        for flow, rate in account.rates.fees(slot):
            account.enter(slot, flow, rate, output[slot])


class _Plant:
    """A plant that may be settled apart from its group: a balancing unit, or one that was curtailed."""

    def __init__(self, account: Account, point: Point, stays: list[members.Stay], *, is_alone: bool) -> None:
        self.account, self.point = account, point
        period, book = account.period, account.period.book
        self.metered: list[int] = sums.of_stays(period, stays).energy[NO_LOSS].tolist()
        self.agreed = book.reported(account.group, ReportedEnergy.Kind.AGREED, point.number)
        is_whole_group = is_alone and not any(terms.distributor for terms in account.rates.terms)
        self.plan = account.plan if is_whole_group else book.part(account.group, Key(Item.PLANT, point.number))

    def settle(self, slot: int, detail: PlantDetail, curtailed: Counter[Cause]) -> int | None:
        """Enter the plant's own half-hour, and return the kWh by which it was short. None if it stays in the group."""
        causes = {cause: kwh for cause, kwh in curtailed.items() if cause in dispatch.PLANT_CAUSES}
        has_contract, may_be_firm = detail.dispatch_price is not None, detail.access != PlantDetail.Access.NON_FIRM
        is_alone = causes and dispatch.stands_alone(causes, is_firm=may_be_firm, has_contract=has_contract)
        if not (detail.is_balancing_unit or is_alone):
            return None
        account, plan = self.account, self.plan[slot]
        if plan is None:
            account.gaps.add(_NO_PLANT_PLAN(point=self.point.number), [slot] if account.plan[slot] is not None else [])
            return 0
        if detail.is_balancing_unit and Cause.UNIT_FAILURE not in curtailed:
            return 0
        agreed = self.agreed[slot] if detail.is_balancing_unit else None
        short = plan - whole(self.metered[slot] if agreed is None else agreed)
        if detail.is_balancing_unit and (short < 0 or not causes):
            account.enter_imbalance(slot, short)
            return short
        short = account.made_up[self.point.pk][slot] = max(short, 0)
        for cause, kwh in dispatch.split_shortfall(short, causes).items():
            is_firm = detail.access == PlantDetail.Access.FIRM or (may_be_firm and cause is Cause.LOCAL)
            pricing = dispatch.pricing(cause, is_firm=is_firm, has_contract=has_contract)
            account.enter(slot, Flow.DISPATCH, account.rates.dispatch(slot, pricing, detail.dispatch_price), kwh)
        return short
