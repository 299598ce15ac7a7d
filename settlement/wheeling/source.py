from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import date
from itertools import chain
from typing import Any

from contracts.register.models import Point, SupplyTerms
from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase
from settlement.billing.kinds import Kind, Series
from settlement.billing.parts import PointSource
from settlement.billing.sources import Outcome, Scope
from settlement.wheeling import hooks
from settlement.wheeling.pricing import LONGEST_POSTPONEMENT, Pricer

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

    def plan(self, scope: Scope) -> Iterable[Any]:
        """A postponed obligation can arise on a day when its district has none."""
        if scope.changed is not None and scope.last_as_of_date and scope.last_as_of_date < scope.end_date - DAY:
            scope = replace(scope, changed=scope.changed.union(chain(*hooks.postponed(scope.month))))
        return super().plan(scope)

    def rework(self, scope: Scope, subjects: Collection[str], first: date, last: date) -> Outcome:
        return super().rework(scope, subjects, first, last + LONGEST_POSTPONEMENT)

    def price(self, scope: Scope, point_ids: Collection[int], first: date, end: date) -> Outcome:
        return Pricer(scope.tariff).price(point_ids, first, end)
