"""Splits points into chunks, and picks only those that need working out again."""

from abc import abstractmethod
from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import Any, ClassVar

from django.conf import settings
from django.db.models import Max, Min, Q, QuerySet

from contracts.core.database import fetch_rows
from contracts.register.models import Point, ReadingDay
from contracts.terms.calendar import DAY, add_months, months_between
from settlement.billing.sources import Outcome, Scope, Source

CHUNK_POINTS = 10_000
LONGEST_PERIOD = 50 * DAY
"""From a period's opening to its obligation date."""


def chunk_size() -> int:
    return getattr(settings, "TAKUSO_CHUNK_POINTS", 0) or CHUNK_POINTS


def ranges(points: QuerySet[Point]) -> Iterator[list[int]]:
    """First and last IDs that split the points into chunks, without holding them all."""
    ids = points.order_by("pk").values_list("pk", flat=True)
    bounds = points.aggregate(first=Min("pk"), last=Max("pk"))
    first = bounds["first"]
    while first is not None:
        following = ids.filter(pk__gte=first)[chunk_size() : chunk_size() + 1].first()
        yield [first, following - 1 if following else bounds["last"]]
        first = following


class PointSource(Source):
    """A source whose subjects are points, billed by metering period. A part is a range of IDs or a list of them."""

    point_kind: ClassVar[str]
    terms_model: ClassVar[Any]
    lookback_days = 80

    @abstractmethod
    def price(self, scope: Scope, point_ids: Collection[int], first: date, end: date) -> Outcome:
        """The points' charges whose obligation arises from `first` up to `end`."""

    def reached_by(self, subjects: Collection[str]) -> Q:
        """The points whose charges can change with these subjects' facts."""
        return Q(number__among=subjects)

    def plan(self, scope: Scope) -> Iterable[Any]:
        points = Point.objects.filter(kind=self.point_kind)
        if scope.changed is None:
            yield from ({"range": bounds} for bounds in ranges(points))
            return
        chosen = points.filter(self.reached_by(scope.changed))
        if scope.last_as_of_date and (since := scope.last_as_of_date + DAY) < scope.end_date:
            arisen = (max(since, scope.month), scope.end_date - DAY)
            # A district with no reading day in the month has holds that arise with no date to look for.
            read = ReadingDay.objects.filter(reading_date__gte=scope.month, reading_date__lt=scope.month + 31 * DAY)
            quiet = read.exclude(district__in=read.filter(reading_date__range=arisen).values("district"))
            terms = self.terms_model.objects.filter(
                ~Q(district__in=quiet.values("district")) | Q(until_date__range=arisen)
            )
            chosen = points.filter(self.reached_by(scope.changed) | Q(pk__in=terms.values("point")))
        ids = chosen.order_by("pk").values_list("pk", flat=True).distinct()
        last = 0
        while batch := list(ids.filter(pk__gt=last)[: chunk_size()]):
            yield {"ids": batch}
            last = batch[-1]

    def work(self, scope: Scope, part: Any) -> Outcome:
        chosen = Q(pk__range=part["range"]) if "range" in part else Q(pk__among=part["ids"])
        numbers = self._numbers(chosen)
        outcome = self.price(scope, numbers, scope.month, scope.end_date)
        outcome.subjects = list(numbers.values())
        return outcome

    def rework(self, scope: Scope, subjects: Collection[str], first: date, last: date) -> Outcome:
        point_ids = list(self._numbers(Q(number__among=subjects)))
        whole = Outcome()
        # A month at a time, so that memory does not grow with the years since.
        for month in months_between(first, min(last + LONGEST_PERIOD, scope.as_of_date)):
            outcome = self.price(scope, point_ids, month, min(add_months(month, 1), scope.as_of_date + DAY))
            whole.due += outcome.due
            whole.held += outcome.held
        return whole

    def _numbers(self, chosen: Q) -> dict[int, str]:
        return dict(fetch_rows(Point.objects.filter(chosen, kind=self.point_kind).values_list("pk", "number")))
