"""Paging and searching whose cost does not grow with the table."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet

PAGE_SIZE = 50


@dataclass(frozen=True)
class KeysetPage:
    rows: list[Any]
    has_previous: bool
    has_next: bool

    def __iter__(self) -> Iterator[Any]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def first_key(self) -> int:
        return self.rows[0].pk

    @property
    def last_key(self) -> int:
        return self.rows[-1].pk


def keyset_page(
    queryset: QuerySet[Any], query: Mapping[str, Any], *, newest_first: bool = False, size: int = PAGE_SIZE
) -> KeysetPage:
    """The rows `after` or `before` a primary key in the query string, in one query and with no count."""
    before, after = _key(query.get("before", "")), _key(query.get("after", ""))
    descending = newest_first != bool(before)
    if key := before or after:
        queryset = queryset.filter(pk__lt=key) if descending else queryset.filter(pk__gt=key)
    found = list(queryset.order_by("-pk" if descending else "pk")[: size + 1])
    rows, has_more = found[:size], len(found) > size
    if before:
        return KeysetPage(rows[::-1], has_previous=has_more, has_next=bool(rows))
    return KeysetPage(rows, has_previous=bool(after and rows), has_next=has_more)


def starts_with(field: str, prefix: str) -> Q:
    """A prefix of digits as a range, which an ordinary index serves on both databases. LIKE would scan."""
    return Q(**{f"{field}__gte": prefix, f"{field}__lte": prefix + "9" * 40})


def _key(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 19 else None
