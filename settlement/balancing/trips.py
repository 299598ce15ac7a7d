"""Paying for an N-1 trip (約款39(9), 附則18), once a second person has approved its costs."""

from decimal import Decimal

from contracts.core import approvals, clock
from contracts.terms.calendar import months_between
from contracts.terms.messages import Refused, phrase, say
from settlement.balancing.imbalance import statements
from settlement.balancing.imbalance.period import Period
from settlement.balancing.models import Instruction, PriceDay, TripCost
from settlement.billing.kinds import Kind, Series
from settlement.billing.services import bill_now
from settlement.rules.balancing.dispatch import AVOIDING, Support, Trip, trip_lines
from settlement.rules.working import Due, Line, MissingInput

SERIES = Series("trip_cost", phrase("series.trip_cost", "Payment for N-1 trips"), is_purchase=True)
KIND = Kind("trip_cost", phrase("kind.trip_cost", "N-1 trip operation cost"), SERIES)


def lines_of(cost: TripCost) -> tuple[Line, ...]:
    support = Support(cost.support)
    try:
        kwh, avoided = _lost_energy(cost.instruction, needs_price=support in AVOIDING)
    except MissingInput as missing:
        raise Refused(missing.cause) from missing
    costs = cost.replacement_yen, cost.restart_yen, cost.saved_yen
    return trip_lines(Trip(support, kwh, avoided, *costs, cost.unit_price, cost.limit_yen))


@approvals.effect_of(TripCost)
def pay(cost: TripCost) -> None:
    trip = cost.instruction
    days = trip.start_date, trip.last_date
    due = Due(
        KIND.code, trip.group.contract_id, str(trip.point), days[0], *days, clock.today(), lines_of(cost), str(trip.pk)
    )
    bill_now([due], by=cost.decided_by)


def _lost_energy(trip: Instruction, *, needs_price: bool) -> tuple[int, Decimal]:
    """N-1電制時調達不足電力量, which is what the operator made up, and its worth at the avoided cost."""
    if not trip.is_made_up or trip.last_date >= clock.today():
        raise Refused(say("A trip is paid for from the day after it was lifted, and only if its energy was made up."))
    kwh, avoided = 0, Decimal(0)
    for month in months_between(trip.start_date, trip.last_date):
        period = Period(month, until=clock.today())
        if not (account := statements.work_out(period, trip.group)):
            continue
        prices = period.prices(PriceDay.Kind.AVOIDED)
        for slot in (slot for instruction, slot, _ in account.curtailments() if instruction == trip):
            if slot in account.gaps.slots and (cause := account.gaps.cause()):
                raise Refused(cause)
            if needs_price and prices[slot] is None:
                raise Refused(say("The avoided cost for %(day)s is not loaded.", day=period.day(slot)))
            lost = account.made_up[trip.point_id or 0].get(slot, 0)
            kwh, avoided = kwh + lost, avoided + lost * (prices[slot] or 0)
    return kwh, avoided
