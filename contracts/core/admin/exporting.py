"""Any staff list as a file: every row that its search and filters match."""

import html
from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.contrib.admin.options import IncorrectLookupParameters
from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import BadRequest, ObjectDoesNotExist
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.html import strip_tags
from django.utils.safestring import SafeData

from contracts.core.downloads import table_response
from contracts.files.writers import Rows
from contracts.terms.calendar import JAPAN


def export_list(model_admin: Any, request: HttpRequest) -> StreamingHttpResponse:
    query = request.GET.copy()
    format = query.pop("format", ["csv"])[-1]
    request.GET = query  # type: ignore[assignment]
    try:
        queryset = model_admin.get_changelist_instance(request).queryset
    except IncorrectLookupParameters as error:
        raise BadRequest from error
    return table_response(format, str(model_admin.opts.verbose_name_plural), *model_admin.export_table(queryset))


def as_listed(model_admin: Any, queryset: Any, columns: Sequence[Any]) -> tuple[list[str], Rows]:
    headers = [str(label_for_field(column, model_admin.model, model_admin)) for column in columns]
    return headers, ([_cell(model_admin, row, column) for column in columns] for row in queryset.iterator(2000))


def _cell(model_admin: Any, row: Any, column: Any) -> object:
    try:
        field, _, value = lookup_field(column, row, model_admin)
    except ObjectDoesNotExist:
        return None
    if field and field.choices:
        return dict(field.flatchoices).get(value, value)
    if isinstance(value, SafeData):
        return html.unescape(strip_tags(str(value)))
    return value.astimezone(JAPAN) if isinstance(value, datetime) else value
