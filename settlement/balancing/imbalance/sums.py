"""Adds up points' half-hours in integers, a chunk at a time, so that memory does not grow with the group."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

import numpy as np
from django.db.models import Q

from contracts.imports.bulk import batches
from contracts.register.models import BalancingGroup, Point
from contracts.terms.messages import Message, phrase
from settlement.balancing.imbalance import members
from settlement.balancing.imbalance.members import Stay
from settlement.balancing.imbalance.period import Period
from settlement.billing.parts import chunk_size
from settlement.ledger.suspensions import suspended_days
from settlement.metering import queries as metering
from settlement.metering.packing import Integers
from settlement.rules.balancing.gaps import Gaps
from settlement.rules.usage import whole_kwh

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
    sums, plain = Sums(stays=len(stays)), defaultdict(list)
    for stay in stays:
        if stay.read is None:
            plain[stay.loss].append(stay)
        else:
            _take(sums, period, [stay], stay.read())
    for loss, alike in plain.items():
        requests = [(stay.point_id, stay.first, stay.end, stay.is_rounded) for stay in alike]
        total, gaps = metering.summed(requests, period.first, period.end)
        sums.add(loss, total.reshape(-1))
        for batch in batches((alike[position] for position in sorted(gaps)), READ_AT_ONCE):
            _take(sums, period, batch, _read_with_gaps(period, [stay.point_id for stay in batch]))
    return sums


def _read_with_gaps(period: Period, point_ids: list[int]) -> Integers:
    """A suspended point needs no reading (約款47)."""
    values = metering.half_hours(point_ids, period.first, period.end).reshape(len(point_ids), -1)
    suspended = suspended_days(point_ids, period.first, period.end)
    for row, point_id in zip(values, point_ids, strict=True):
        for days in suspended.get(point_id, ()):
            part = row[slice(*_bounds(period, *days))]
            np.maximum(part, 0, out=part)
    return values


def _bounds(period: Period, first: date, end: date) -> tuple[int, int]:
    slots = period.slots(first, end)
    return slots.start, slots.stop


def _take(sums: Sums, period: Period, stays: list[Stay], read: Integers) -> None:
    """Add stays of one voltage from their months' slots, and note what each lacks."""
    bounds, slots = np.array([_bounds(period, stay.first, stay.end) for stay in stays]), np.arange(period.size)
    values = np.where((bounds[:, :1] <= slots) & (slots < bounds[:, 1:]), read.reshape(len(stays), -1), 0)
    missing, rounded = values < 0, np.array([stay.is_rounded for stay in stays])
    values[missing] = 0
    values[rounded] = whole_kwh(values[rounded])
    sums.add(stays[0].loss, values.sum(axis=0))
    lacking, room = np.flatnonzero(missing.any(axis=1)), MOST_NAMED - len(sums.named)
    for index in lacking[:room].tolist():
        number = Point.objects.get(pk=stays[index].point_id).number
        sums.lack(stays[index].lacks(point=number), np.flatnonzero(missing[index]).tolist())
    sums.others += len(lacking[room:])
    sums.other_slots.update(np.flatnonzero(missing[lacking[room:]].any(axis=0)).tolist())
