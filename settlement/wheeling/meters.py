"""The metering queries, with a point's own reader standing in for its stored readings where it has one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import TypeVar

from settlement.metering import queries as metering
from settlement.rules.special.energy import usage_of
from settlement.rules.usage import Gap, Usage
from settlement.wheeling import hooks
from settlement.wheeling.sites import Site

T = TypeVar("T")
Readers = Mapping[int, hooks.Reader]


def readers_of(sites: Iterable[Site]) -> Readers:
    return {site.point_id: read for site in sites if site.measures and (read := site.measures.reader)}


def readers_for(measures: Mapping[int, hooks.Measures]) -> Readers:
    return {point_id: read for point_id, each in measures.items() if (read := each.reader)}


def usage(requests: Sequence[metering.Request], readers: Readers) -> list[Usage | Gap]:
    return _answer(requests, readers, metering.usage, lambda found: found)


def peaks(requests: Sequence[metering.Request], readers: Readers) -> list[int | Gap]:
    return _answer(requests, readers, metering.peaks, lambda found: found.peak)


def _answer(
    requests: Sequence[metering.Request],
    readers: Readers,
    ask: Callable[[Sequence[metering.Request]], list[T | Gap]],
    pick: Callable[[Usage], T],
) -> list[T | Gap]:
    if not readers:
        return ask(requests)
    ranges: dict[int, tuple[date, date]] = {}
    for point_id, first, end, _ in requests:
        if point_id in readers:
            earliest, latest = ranges.get(point_id, (first, end))
            ranges[point_id] = min(first, earliest), max(end, latest)
    read = {point_id: readers[point_id](*days) for point_id, days in ranges.items()}
    ordinary = iter(ask([request for request in requests if request[0] not in readers]))
    answers: list[T | Gap] = []
    for point_id, first, end, is_rounded in requests:
        if point_id in readers:
            start = ranges[point_id][0]
            found = usage_of(read[point_id][(first - start).days : (end - start).days], first, is_rounded=is_rounded)
            answers.append(found if isinstance(found, Gap) else pick(found))
        else:
            answers.append(next(ordinary))
    return answers
