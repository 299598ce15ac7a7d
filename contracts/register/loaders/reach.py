from collections.abc import Iterable
from datetime import date

from contracts.core import changes
from contracts.register.models import Point


class ChangedPoints:
    """Gathers which points a file changed and from when, for one entry in the journal at its end."""

    def __init__(self) -> None:
        self.ids: set[int] = set()
        self.since_date = date.max

    def add(self, point_ids: Iterable[int], since_date: date) -> None:
        if len(self.ids) <= changes.MOST_SUBJECTS:
            self.ids.update(point_ids)
        self.since_date = min(self.since_date, since_date)

    def record(self) -> None:
        numbers = Point.objects.filter(pk__among=self.ids).values_list("number", flat=True)
        changes.record(numbers if len(self.ids) <= changes.MOST_SUBJECTS else None, self.since_date)
