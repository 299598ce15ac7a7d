"""Paging for the API. A cursor costs the same on the last page as on the first, and nothing is counted."""

from typing import Any

from rest_framework.pagination import BasePagination, CursorPagination
from rest_framework.response import Response


class NewestFirst(CursorPagination):
    ordering = "-pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class OldestFirst(NewestFirst):
    ordering = "pk"


class Whole(BasePagination):
    """A short list on one page, in the same envelope as every other list."""

    def paginate_queryset(self, queryset: Any, request: Any, view: Any = None) -> list[Any]:
        return list(queryset)

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"next": None, "previous": None, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return NewestFirst().get_paginated_response_schema(schema)
