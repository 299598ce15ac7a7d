"""Checking the sites of an application against the register, and storing them as patterns (運用規程7, 11, 13)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import Q

from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.messages import Message, say
from contracts.terms.services import SERVICES, Voltage
from settlement.reserve.fields import SiteRow
from settlement.reserve.models import Pattern, Resource, Site
from settlement.rules.reserve import resources

MOST_PROBLEMS = 10


def by_pattern(rows: Sequence[SiteRow]) -> dict[int, list[str]]:
    found = defaultdict(list)
    for row in rows:
        for number in row.patterns:
            found[number].append(row.number)
    return dict(sorted(found.items()))


def sites_on(resource: Resource, day: date) -> dict[int, list[str]]:
    patterns = resource.patterns.prefetch_related("sites__point")
    return {p.number: [site.point.number for site in p.sites.all()] for p in patterns if p.holds_on(day)}


def problems(resource: Resource, rows: Sequence[SiteRow], day: date) -> list[Message]:
    sites = {site.number: site for site in _sites(rows, day)}
    found = [
        say("%(point)s is listed twice.", point=number)
        for number, count in Counter(row.number for row in rows).items()
        if count > 1
    ] + [
        say("%(point)s needs a supply or generation contract on the start date (運用規程11).", point=row.number)
        for row in rows
        if row.number not in sites
    ]
    if not found:
        patterns = {number: [sites[each] for each in numbers] for number, numbers in by_pattern(rows).items()}
        found = list(resources.pattern_problems(resource, patterns, _taken(resource, list(sites), day)))
    return found[:MOST_PROBLEMS]


def replace(resource: Resource, rows: Sequence[SiteRow], day: date) -> None:
    """These patterns hold from the day on, in place of all others."""
    resource.patterns.filter(start_date__gte=day).delete()
    resource.patterns.filter(Q(end_date=None) | Q(end_date__gt=day)).update(end_date=day)
    points = Point.objects.in_bulk([row.number for row in rows], field_name="number")
    patterns = Pattern.objects.bulk_create(
        Pattern(resource=resource, number=number, start_date=day) for number in by_pattern(rows)
    )
    Site.objects.bulk_create(
        Site(pattern=pattern, point=points[row.number], kw=row.kw)
        for pattern in patterns
        for row in rows
        if pattern.number in row.patterns
    )


def _sites(rows: Sequence[SiteRow], day: date) -> Iterator[resources.Site]:
    kw = {row.number: row.kw for row in rows}
    plants = ReceivingTerms.objects.filter(in_force(day))
    for plant in plants.filter(point__number__in=kw).select_related("point", "supply_point"):
        number = plant.point.number
        place = plant.supply_point.number if plant.supply_point else number
        yield resources.Site(number, True, Voltage.of(plant.volts), kw[number], place)
    storage = plants.filter(plant=ReceivingTerms.Plant.STORAGE, supply_point__number__in=kw)
    stores = set(storage.values_list("supply_point__number", flat=True))
    loads = SupplyTerms.objects.filter(in_force(day), point__number__in=kw)
    for number, service in loads.values_list("point__number", "service"):
        yield resources.Site(number, False, SERVICES[service].voltage, kw[number], number, number in stores)


def _taken(resource: Resource, numbers: Sequence[str], day: date) -> set[str]:
    sites = Site.objects.filter(point__number__in=numbers).exclude(pattern__resource__code=resource.code)
    return {
        site.point.number
        for site in sites.select_related("point", "pattern__resource__contract")
        if day < min(site.pattern.end_date or date.max, site.pattern.resource.until_date)
    }
