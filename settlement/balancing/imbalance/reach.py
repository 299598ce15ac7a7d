"""Which groups a change of facts reaches, so that the others are not worked out again."""

from collections.abc import Collection, Mapping

from django.db.models import Count, Sum

from contracts.register.models import BalancingGroup, Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from settlement.balancing.imbalance.period import Period
from settlement.rules.balancing.plans import Role


def digest(period: Period, group: BalancingGroup) -> str:
    model = ReceivingTerms if group.contract.kind == Role.GENERATION else SupplyTerms
    terms = model.objects.filter(in_force(period.first, period.end), contract=group.contract_id)
    return "{count}:{ids}".format(**terms.aggregate(count=Count("pk"), ids=Sum("pk")))


def groups(period: Period, subjects: Collection[str], digests: Mapping[BalancingGroup, str]) -> list[BalancingGroup]:
    """Those of `digests` whose month can change with these BG codes, contract numbers and point numbers.

    Terms that were deleted or moved no longer name the contract that they left, but its digest has changed.
    """
    if not subjects:
        return []
    points = set(Point.objects.filter(number__among=subjects).values_list("pk", flat=True))
    named = {g.pk for g in period.book.groups.values() if g.code in subjects or g.contract.number in subjects}
    # A retailer's energy rests on its aggregators' plans, and a shared plant's on each of its groups'.
    for baseline in period.baselines:
        sites = {point.pk for point in baseline.points.all()}
        if baseline.group_id in named or sites & points:
            named.add(baseline.group_id)
            points |= sites
    for point_id, shares in period.shares.items():
        if point_id in points or any(share.group_id in named for share in shares):
            named.update(share.group_id for share in shares)
    if not points:
        return [group for group in digests if group.pk in named]
    contracts = {each.contract_id for point_id in points & period.restated.keys() for each in period.restated[point_id]}
    for model in (SupplyTerms, ReceivingTerms):
        contracts.update(model.objects.filter(point__among=points).values_list("contract", flat=True).distinct())
    return [
        group
        for group, known in digests.items()
        if group.pk in named or group.contract_id in contracts or known != digest(period, group)
    ]
