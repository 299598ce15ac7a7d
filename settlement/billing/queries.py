from collections.abc import Iterator
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from settlement.billing.models import Charge, Chunk, Run

KEY_FIELDS = ("subject", "period_date", "kind", "contract", "reference")


def standing_charges() -> QuerySet[Charge]:
    """Each charge as it now stands: its latest issued version."""
    issued = Charge.objects.filter(invoice__number__isnull=False)
    same = {field: OuterRef(field) for field in KEY_FIELDS}
    return issued.exclude(Exists(issued.filter(version__gt=OuterRef("version"), **same)))


def versions_of(charge: Charge) -> QuerySet[Charge]:
    same = {field: getattr(charge, field) for field in KEY_FIELDS}
    return Charge.objects.filter(**same).select_related("invoice").order_by("version")


def progress(run: Run) -> tuple[int, int]:
    """Chunks done, and chunks planned so far."""
    counts = run.chunks.aggregate(done=Count("pk", filter=Q(is_done=True)), planned=Count("pk"))
    return counts["done"], counts["planned"]


def partials(run_id: int | None, source_name: str) -> Iterator[Any]:
    """What an earlier phase's parts left for a later one."""
    chunks = Chunk.objects.filter(run=run_id, source=source_name, partial__isnull=False).order_by("pk")
    return (partial for partial in chunks.values_list("partial", flat=True).iterator(20) if partial is not None)
