"""A single generator's start-up cost for a month (運用規程39(2))."""

from collections.abc import Callable
from datetime import date
from functools import partial

from contracts.register.models import Point
from contracts.terms.calendar import DAY, SLOTS, slot_label
from contracts.terms.messages import phrase
from settlement.reserve.models import Resource
from settlement.reserve.points import NO_PLAN
from settlement.reserve.timeline import Timeline
from settlement.rules.reserve.charges import start_line
from settlement.rules.reserve.prices import MOST_STOP_HOURS
from settlement.rules.reserve.startups import Start, starts, stop_case
from settlement.rules.working import Line, MissingInput

UNKNOWN_STOP = phrase("reserve.unknown_stop", "The plans do not go back far enough to tell how long the stop lasted.")

_LOOK_BACK = MOST_STOP_HOURS // 24 * DAY


def start_lines(resource: Resource, first: date, end: date) -> list[Line]:
    """The generator is taken to follow its plan, but for the half-hours that count as adjustment.

    So a trip, or a start of the provider's own, changes nothing. A start that both runs share cancels out.
    """
    timeline = Timeline(resource, first - _LOOK_BACK, end)
    if not timeline.counted:
        return []
    opening = _LOOK_BACK.days * SLOTS
    (point,) = timeline.points(opening)
    in_plan_at, on_meter_at = partial(_runs, timeline.planned, point), partial(_runs, timeline.book.reading, point)
    differing = {slot: runs for slot in timeline.counted if (runs := on_meter_at(slot)) != in_plan_at(slot)}
    if not differing:
        return []
    planned = [in_plan_at(slot) for slot in range(timeline.size)]
    operated = [differing.get(slot, runs) for slot, runs in enumerate(planned)]
    for slot in range(max(opening, min(differing)), timeline.size):
        if planned[slot] is None and timeline.is_in_term(slot):
            raise timeline.missing(slot, NO_PLAN(point=point.number))
    in_plan, in_fact = set(starts(planned, opening)), set(starts(operated, opening))
    return [
        _line(timeline, start, is_planned=start in in_plan)
        for start in sorted(in_plan ^ in_fact)
        if timeline.is_in_term(start.slot) and not (start in in_plan and _is_refunded(timeline, start))
    ]


def _runs(kwh: Callable[[Point, int], int], point: Point, slot: int) -> bool | None:
    try:
        return kwh(point, slot) > 0
    except MissingInput:
        return None


def _is_refunded(timeline: Timeline, start: Start) -> bool:
    return any(award.is_start_refunded for award in timeline.awards.get(start.slot, ()))


def _line(timeline: Timeline, start: Start, *, is_planned: bool) -> Line:
    if not (case := stop_case(timeline.prices(start.slot).stop_cases, start)):
        raise timeline.missing(start.slot, UNKNOWN_STOP)
    day, time = timeline.day(start.slot), slot_label(start.slot % SLOTS)
    return start_line(timeline.resource.code, case, start, is_planned=is_planned, day=day, time=time)
