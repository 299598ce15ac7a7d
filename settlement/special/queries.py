"""Finds points' measures for the wheeling charge and for imbalance."""

from collections.abc import Collection, Iterator
from datetime import date
from functools import partial
from typing import Any

from django.db.models import QuerySet, Value

from contracts.register.models import Point
from contracts.terms.calendar import add_months
from contracts.terms.half_hours import midnight
from settlement.balancing.hooks import Restated
from settlement.rules.special.energy import Values
from settlement.special import models
from settlement.special.measures.point import PointMeasures
from settlement.wheeling.hooks import SharedDays

_APPROVED = models.Estimate.State.APPROVED


def _tables() -> dict[str, QuerySet[Any]]:
    """By the field of `PointMeasures` that each fills."""
    return {
        "meters": models.Meter.objects.select_related("point").order_by("installed_at", "pk"),
        "estimates": models.Estimate.objects.filter(state=_APPROVED).order_by("decided_at", "pk"),
        "splits": models.Split.objects.prefetch_related("shares__contract").order_by("start_date"),
        "backups": models.Backup.objects.all(),
        "backup_uses": models.BackupUse.objects.all(),
        "storages": models.Storage.objects.all(),
        "standby_uses": models.StandbyUse.objects.all(),
        "power_factors": models.PowerFactorChange.objects.order_by("start_date", "pk"),
        "endings": models.PeakShiftEnding.objects.filter(state=_APPROVED),
        "reliefs": models.Relief.objects.select_related("disaster").order_by("disaster__disaster_date"),
    }


def measures(point_ids: Collection[int]) -> dict[int, PointMeasures]:
    """One query if none of the points has any, and one more for each kind of measure that some have."""
    if not point_ids:
        return {}
    tables, bounds = _tables(), (min(point_ids), max(point_ids))
    first, *others = (
        rows.model.objects.filter(point__id__range=bounds).values_list("point_id", Value(name))
        for name, rows in tables.items()
    )
    having: dict[str, set[int]] = {}
    for point_id, name in first.union(*others):
        having.setdefault(name, set()).add(point_id)
    found: dict[int, PointMeasures] = {}
    for name, ids in having.items():
        if wanted := ids.intersection(point_ids):
            for row in tables[name].filter(point__among=wanted):
                getattr(found.setdefault(row.point_id, PointMeasures(row.point_id)), name).append(row)
    return found


def measures_of(point_id: int) -> PointMeasures:
    return measures([point_id]).get(point_id) or PointMeasures(point_id)


def postponed(month: date) -> list[str]:
    """附則20(1) moves obligations into the months from the disaster's own to the third after it."""
    days = (add_months(month, -3), add_months(month, 1))
    return list(
        models.Relief.objects.filter(disaster__disaster_date__range=days).values_list("point__number", flat=True)
    )


def shared_days(contract_ids: Collection[int], numbers: Collection[str]) -> list[SharedDays]:
    shares = models.Share.objects.filter(contract__in=contract_ids, split__point__number__among=numbers)
    fields = ("split__point", "split__point__number", "contract", "split__start_date", "split__end_date")
    return list(map(SharedDays._make, shares.values_list(*fields)))


def balancing_readings(point_ids: Collection[int], first: date, end: date) -> dict[int, Values]:
    """What a reserve resource is settled on. At a load, its equipment points stand in for the site (約款15(4))."""
    found = {}
    for point_id, point in measures(point_ids).items():
        if point.reader:
            found[point_id] = point.reader(first, end)
            if point.meters and point.meters[0].point.kind == Point.Kind.SUPPLY:
                equipment, is_listed = point.metering.summed([models.Meter.Role.EQUIPMENT], first, end)
                found[point_id][is_listed] = equipment[is_listed]
    return found


def restated(first: date, end: date) -> Iterator[Restated]:
    """Imbalance is settled on the same half-hours as the wheeling charge."""
    meters = models.Meter.objects.filter(role__in=models.Meter.BILLING, installed_at__lt=midnight(end))
    point_ids = (
        meters.exclude(removed_at__lte=midnight(first))
        .values_list("point_id", flat=True)
        .union(
            models.Estimate.objects.filter(state=_APPROVED, first_date__lt=end, last_date__gte=first).values(
                "point_id"
            ),
            models.Split.objects.filter(start_date__lt=end).exclude(end_date__lte=first).values("point_id"),
        )
    )
    for point_id, point in measures(set(point_ids)).items():
        for contract_id in (None, *point.splitter.contract_ids(first, end)):
            yield Restated(point_id, contract_id, partial(point.splitter.read, contract_id, first, end))
