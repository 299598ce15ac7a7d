from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import F, Q

from contracts.register.models import Point, ReceivingTerms
from contracts.terms.messages import phrase
from settlement.balancing.generation import pricing
from settlement.balancing.models import PlantShare
from settlement.billing.kinds import Kind, Series
from settlement.billing.parts import PointSource
from settlement.billing.sources import Outcome, Scope
from settlement.rules.generation_relief import deferred_due_date

GENERATION = Series("generation", phrase("series.generation", "Generation charges"))
DEFERRED = Series(
    pricing.DEFERRED_SERIES,
    phrase("series.generation_deferred", "Generation charges deferred for a disaster"),
    deferred_due_date,
)


class GenerationSource(PointSource):
    """約款18(3): a contract's generation and excess charges of one obligation date share an invoice."""

    name = "generation"
    point_kind = Point.Kind.RECEIVING
    terms_model = ReceivingTerms
    lookback_days = 130
    kinds = (
        Kind("generation", phrase("kind.generation", "Generation charge"), GENERATION),
        Kind(
            "generation_excess",
            phrase("kind.generation_excess", "Generation excess charge"),
            GENERATION,
            earns_interest=False,
        ),
    )

    def price(self, scope: Scope, point_ids: Collection[int], first: date, end: date) -> Outcome:
        return pricing.price(scope.tariff, point_ids, first, end)

    def reached_by(self, subjects: Collection[str]) -> Q:
        """A plant's charge rests on its site's supply point too, and a shared one's on its groups' plans."""
        on_site = ReceivingTerms.objects.filter(supply_point__number__among=subjects).values("point")
        shared = PlantShare.objects.filter(group__code__among=subjects).values("point")
        return super().reached_by(subjects) | Q(pk__in=on_site) | Q(pk__in=shared)

    def plan(self, scope: Scope) -> Iterable[Any]:
        if scope.changed is not None and scope.last_as_of_date and scope.last_as_of_date < scope.as_of_date:
            # The site's obligation date can be the plant's, on a day when the plant's own district is not read.
            apart = Q(supply_point__supply_terms__district__lt=F("district")) | Q(
                supply_point__supply_terms__district__gt=F("district")
            )
            ending = Q(supply_point__supply_terms__until_date__range=(scope.last_as_of_date, scope.as_of_date))
            numbers = ReceivingTerms.objects.filter(apart | ending).values_list("point__number", flat=True)
            scope = replace(scope, changed=scope.changed.union(numbers))
        return super().plan(scope)
