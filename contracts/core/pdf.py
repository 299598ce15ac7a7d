"""PDFs, set by Typst from the templates in templates/pdf."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.utils import translation
from django.utils.http import content_disposition_header

from contracts.core import formats


def render_pdf(template: str, data: Mapping[str, Any]) -> bytes:
    """Set a template such as "pdf/invoice.typ". It reads `data` as JSON, so users' text is never markup.

    Messages and lazy strings are worded in Japanese, dates become 2025年4月1日, and exact numbers become text.
    """
    import typst

    root = Path(settings.TEMPLATES[0]["DIRS"][0])  # type: ignore[index]
    with translation.override("ja"):
        inputs = {"data": json.dumps(data, default=_as_text, ensure_ascii=False)}
    return typst.compile(str(root / template), root=str(root), font_paths=_fonts(), sys_inputs=inputs)


def pdf_response(content: bytes, filename: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=False, filename=filename)
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})


def _as_text(value: object) -> str:
    if isinstance(value, date):
        return formats.japanese_day(value)
    return formats.decimal(value) if isinstance(value, Decimal | Fraction) else str(value)


@cache
def _fonts() -> Any:
    import pylopdf_fonts_jp
    import typst

    folder = pylopdf_fonts_jp.sans_path().parent
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[str(folder)])
