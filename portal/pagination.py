"""Paging for the API. A cursor costs the same on the last page as on the first, and nothing is counted."""

from rest_framework.pagination import CursorPagination


class NewestFirst(CursorPagination):
    ordering = "-pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class OldestFirst(NewestFirst):
    ordering = "pk"
