"""Finds terms from what someone typed into a search box."""

import re
import unicodedata
from typing import Any

from django.db.models import QuerySet

from contracts.core.paging import starts_with
from contracts.register.models import Contract, Point, SupplyTerms


def digits_of(text: str) -> str:
    """A point number as people type it, with hyphens, spaces or full-width digits. Empty for other text."""
    bare = re.sub(r"[\s-]", "", unicodedata.normalize("NFKC", text))
    return bare if bare.isascii() and bare.isdigit() else ""


def search_terms(terms: QuerySet[Any], text: str) -> QuerySet[Any]:
    """A contract's number, or the start of a point's, goes by an index. Anything else is looked for in the names."""
    if not (text := text.replace("\0", "").strip()):
        return terms
    if contract := Contract.objects.filter(number=text).first():
        return terms.filter(contract=contract)
    if digits := digits_of(text):
        return terms.filter(point__in=Point.objects.filter(starts_with("number", digits)))
    name = "customer_name" if terms.model is SupplyTerms else "generator_name"
    return terms.filter(**{f"{name}__icontains": text})
