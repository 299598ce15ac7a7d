"""A table as a download that streams."""

from collections.abc import Iterator, Sequence

from django.http import Http404, StreamingHttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from contracts.files.writers import CONTENT_TYPES, Rows, table_chunks


def table_response(format: str, name: str, headers: Sequence[object], rows: Rows) -> StreamingHttpResponse:
    if format not in ("csv", "xlsx"):
        raise Http404
    language = translation.get_language()

    def chunks() -> Iterator[bytes]:
        # The rows are worded after the view has returned.
        with translation.override(language):
            yield from table_chunks(format, headers, rows, title=name)

    disposition = content_disposition_header(as_attachment=True, filename=f"{name}.{format}")
    return StreamingHttpResponse(
        chunks(), content_type=CONTENT_TYPES[format], headers={"Content-Disposition": disposition}
    )
