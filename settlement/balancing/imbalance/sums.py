"""Adds up points' half-hours in integers, a chunk at a time, so that memory does not grow with the group."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.db.models import Q

from contracts.register.models import BalancingGroup, Point
from contracts.terms.messages import Message, phrase
from settlement.balancing.imbalance import members
from settlement.balancing.imbalance.members import Stay
from settlement.balancing.imbalance.period import Period
from settlement.billing.parts import chunk_size
from settlement.ledger.suspensions import suspended_days
from settlement.metering import queries as metering
from settlement.metering.packing import Integers, whole_kwh
from settlement.rules.balancing.gaps import Gaps

MOST_NAMED = 3
READ_AT_ONCE = 500
LAST_ID = 2**62

_OTHERS = phrase("balancing.other_points", "No readings at %(count)s more points")


@dataclass
class Sums:
    """Millionths of a kWh for each slot, by the voltage whose losses apply. A slot in a gap means nothing."""

    energy: dict[str, Integers] = field(default_factory=dict)
    stays: int = 0
    named: list[tuple[Message, list[int]]] = field(default_factory=list)
    others: int = 0
    other_slots: set[int] = field(default_factory=set)

    def add(self, loss: str, values: Integers) -> None:
        self.energy[loss] = self.energy.get(loss, 0) + values

    def lack(self, what: Message, slots: list[int]) -> None:
        if len(self.named) < MOST_NAMED:
            self.named.append((what, slots))
        else:
            self.others += 1
            self.other_slots.update(slots)

    def merge(self, other: "Sums") -> None:
        for loss, values in other.energy.items():
            self.add(loss, values)
        for what, slots in other.named:
            self.lack(what, slots)
        self.stays += other.stays
        self.others += other.others
        self.other_slots |= other.other_slots

    def report(self, gaps: Gaps, within: set[int] | range) -> None:
        for what, slots in [*self.named, (_OTHERS(count=self.others), list(self.other_slots))]:
            gaps.add(what, (slot for slot in slots if slot in within))

    def to_data(self) -> list[Any]:
        energy = {loss: values.tolist() for loss, values in self.energy.items()}
        named = [[what.to_json(), slots] for what, slots in self.named]
        return [energy, self.stays, named, self.others, sorted(self.other_slots)]

    @classmethod
    def from_data(cls, data: list[Any]) -> "Sums":
        energy, stays, named, others, other_slots = data
        arrays = {loss: np.array(values, dtype=np.int64) for loss, values in energy.items()}
        return cls(arrays, stays, [(Message.from_json(what), slots) for what, slots in named], others, set(other_slots))


def point_ranges(period: Period, group: BalancingGroup) -> list[tuple[int, int]]:
    """Inclusive ranges of point IDs that split the group into chunks. Together they leave no ID out."""
    ids = members.terms_of(period, group).order_by("point_id").values_list("point_id", flat=True)
    starts = [0]
    while following := ids.filter(point_id__gt=starts[-1])[chunk_size() : chunk_size() + 1].first():
        starts.append(following)
    return [(start, stop - 1) for start, stop in zip(starts, [*starts[1:], LAST_ID], strict=True)]


def of_range(period: Period, group: BalancingGroup, first_id: int, last_id: int) -> Sums:
    return of_stays(period, members.of_group(period, group, Q(point__gte=first_id, point__lte=last_id)))


def of_group(period: Period, group: BalancingGroup) -> Sums:
    sums = Sums()
    for bounds in point_ranges(period, group):
        sums.merge(of_range(period, group, *bounds))
    return sums


def of_stays(period: Period, stays: Sequence[Stay]) -> Sums:
    """約款6(4): above low voltage each point's half-hour is rounded before it is added."""
    sums, plain, lacking = Sums(stays=len(stays)), defaultdict(list), []
    for stay in stays:
        if stay.read is None:
            plain[stay.loss].append(stay)
        else:
            _take(sums, stay, _within(period, stay, stay.read()))
    for loss, alike in plain.items():
        requests = [(stay.point_id, stay.first, stay.end, stay.is_rounded) for stay in alike]
        total, gaps = metering.summed(requests, period.first, period.end)
        if gaps:
            lacking += [alike[position] for position in gaps]
            whole = [request for position, request in enumerate(requests) if position not in gaps]
            total = metering.summed(whole, period.first, period.end)[0]
        sums.add(loss, total.reshape(-1))
    for stay, values in _with_gaps(period, lacking):
        _take(sums, stay, values)
    return sums


def _with_gaps(period: Period, stays: list[Stay]) -> Iterator[tuple[Stay, Integers]]:
    """Each stay's slots, zero outside it. A suspended point needs no reading (約款47)."""
    for start in range(0, len(stays), READ_AT_ONCE):
        batch = stays[start : start + READ_AT_ONCE]
        ids = [stay.point_id for stay in batch]
        suspended = suspended_days(ids, period.first, period.end)
        for stay, read in zip(batch, metering.half_hours(ids, period.first, period.end), strict=True):
            values = _within(period, stay, read)
            for days in suspended.get(stay.point_id, ()):
                slots = period.slots(*days)
                values[slots.start : slots.stop] = np.maximum(values[slots.start : slots.stop], 0)
            yield stay, values


def _within(period: Period, stay: Stay, read: Integers) -> Integers:
    slots, values = period.slots(stay.first, stay.end), np.zeros(period.size, dtype=np.int64)
    values[slots.start : slots.stop] = read.reshape(-1)[slots.start : slots.stop]
    return values


def _take(sums: Sums, stay: Stay, values: Integers) -> None:
    sums.add(stay.loss, np.maximum(whole_kwh(values) if stay.is_rounded else values, 0))
    if missing := np.flatnonzero(values < 0).tolist():
        number = Point.objects.get(pk=stay.point_id).number if len(sums.named) < MOST_NAMED else ""
        sums.lack(stay.lacks(point=number), missing)
