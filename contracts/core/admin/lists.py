"""What keeps a staff list quick on a big table, and its figures readable."""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.utils.html import format_html
from django.utils.safestring import SafeString

from contracts.core import formats
from contracts.core.fields import ExactField

MOST_COUNTED = 10_000


class CappedPaginator(Paginator[Any]):
    """Stops counting at `MOST_COUNTED`. Rows past that are reached by searching, filtering or exporting."""

    template_name = "staff/pagination.html"

    @cached_property
    def count(self) -> int:
        rows: Any = self.object_list
        return int(rows.order_by().values("pk")[:MOST_COUNTED].count())

    @property
    def is_capped(self) -> bool:
        return self.count == MOST_COUNTED


def badge(text: object, tone: str = "") -> SafeString:
    """The tone is info, success, warning or error."""
    return format_html('<span class="badge {}">{}</span>', tone, text)


@cache
def figure_column(field: Any) -> Callable[[Any], str | None]:
    """A numeric field, grouped in threes and aligned right. An exact one is text in SQL, and so does not sort."""

    @admin.display(description=field.verbose_name, ordering=None if isinstance(field, ExactField) else field.name)
    def column(row: Any) -> str | None:
        value = getattr(row, field.name)
        return None if value is None else format_html('<span class="figure">{}</span>', formats.exact(value))

    column.__name__ = field.name
    return column
