"""Putting sites under a demand response group's baselines (約款31(17))."""

from collections.abc import Iterable
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from contracts.register.models import BalancingGroup, Point
from contracts.register.notices import notify
from contracts.terms.messages import Refused, phrase, say
from settlement.balancing.models import Baseline
from settlement.balancing.models.base import during

_SITE_ENDED = phrase(
    "balancing.site_ended", "A site leaves baseline %(code)s on %(day)s, because its supply ends (約款53(6))."
)


def require_free(points: Iterable[Point], baseline: Baseline) -> None:
    """A site's reduction is counted once, so it is under one baseline at a time."""
    others = Baseline.objects.filter(during(baseline.start_date, baseline.end_date)).exclude(pk=baseline.pk)
    if taken := Point.objects.filter(pk__in=[point.pk for point in points], baselines__in=others).first():
        raise Refused(say("Site %(point)s is already under a baseline on some of these days.", point=taken))


@transaction.atomic
def add_site(group: BalancingGroup, point: Point, *, code: str, method: str, start_date: date) -> Baseline:
    """A baseline that exists gains the site from that day on, and keeps its method and its earlier days."""
    baseline = Baseline(group=group, code=code, method=method, start_date=start_date)
    require_free([point], baseline)
    same = group.baselines.filter(during(start_date, None), code=code)
    if same.filter(start_date__gt=start_date).exists():
        raise Refused(say("Baseline %(code)s already changes on a later day.", code=code))
    points = [point]
    if before := same.first():
        points += before.points.all()
        baseline.method, baseline.end_date = before.method, before.end_date
        if before.start_date == start_date:
            baseline = before
        else:
            before.end_date = start_date
            before.save()
    baseline.save()
    baseline.points.set(points)
    return baseline


def end_sites(points: QuerySet[Point], end_date: date) -> None:
    """約款53(6) and 55(3): a site leaves its baseline when its supply ends, and the aggregator is told."""
    reached = Baseline.objects.filter(during(end_date, None), points__in=points).distinct()
    for baseline in reached.select_related("group__contract__party"):
        staying = list(baseline.points.exclude(pk__in=points))
        notify(baseline.group.contract.party, _SITE_ENDED(code=baseline.code, day=end_date))
        after = {name: getattr(baseline, name) for name in ("group", "code", "method", "end_date")}
        start_date = max(baseline.start_date, end_date)
        if baseline.start_date < end_date:
            baseline.end_date = end_date
            baseline.save()
        else:
            baseline.delete()
        if staying:
            Baseline.objects.create(start_date=start_date, **after).points.set(staying)
