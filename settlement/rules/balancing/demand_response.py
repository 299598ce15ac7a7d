"""需要抑制量調整供給: one baseline's half-hour, by either method of 約款31(14)."""

from typing import NamedTuple


class Response(NamedTuple):
    """Whole kWh, with losses."""

    delivered: int
    """需要抑制量調整受電電力量, 31(14)."""
    shortage: int
    surplus: int
    retailer_demand: int
    """What the sites then count for in their retailer's group, 31(10)."""


def respond(*, demand: int, baseline: int, plan: int, is_capped: bool, is_instructed: bool = False) -> Response:
    """Method イ caps the reduction at its plan and leaves the rest to the retailer; ロ leaves the retailer whole.

    Where the operator called on the sites as a balancing load, 31(24) and (25) count the plan as delivered.
    """
    if plan <= 0:
        return Response(0, 0, 0, demand)
    reduced = baseline - demand
    retailer = baseline - plan
    if is_capped:
        retailer = demand - plan if reduced < 0 else min(demand, retailer)
        reduced = min(max(reduced, 0), plan)
    if is_instructed:
        return Response(plan, 0, 0, retailer)
    return Response(max(reduced, 0), max(plan - reduced, 0), max(reduced - plan, 0), retailer)
