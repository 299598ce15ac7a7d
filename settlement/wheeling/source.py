from collections.abc import Collection
from datetime import date

from contracts.register.models import Point, SupplyTerms
from contracts.terms.messages import phrase
from settlement.billing.kinds import Kind, Series
from settlement.billing.parts import PointSource
from settlement.billing.sources import Outcome, Scope
from settlement.wheeling.pricing import Pricer

WHEELING = Series("wheeling", phrase("series.wheeling", "Wheeling charges"))


class WheelingSource(PointSource):
    """約款18(1)ロ: a contract's charges of one obligation date share an invoice (日程等別料金)."""

    name = "wheeling"
    point_kind = Point.Kind.SUPPLY
    terms_model = SupplyTerms
    kinds = (
        Kind("wheeling", phrase("kind.wheeling", "Wheeling service charge"), WHEELING),
        Kind("temporary", phrase("kind.temporary", "Temporary wheeling service charge"), WHEELING),
        Kind("standby", phrase("kind.standby", "Standby service charge"), WHEELING),
        Kind("excess", phrase("kind.excess", "Excess charge"), WHEELING, earns_interest=False),
    )

    def price(self, scope: Scope, point_ids: Collection[int], first: date, end: date) -> Outcome:
        return Pricer(scope.tariff).price(point_ids, first, end)
