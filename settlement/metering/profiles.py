"""A point's usage as charts. A party is shown only the days on which the point was its own."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from contracts.core import charts, clock, formats
from contracts.core.roles import Role, has_role
from contracts.register.models import Point, ReceivingTerms, SupplyTerms
from contracts.register.scope import visible
from contracts.terms.calendar import SLOTS, add_months, days_between, month_of, slot_label
from contracts.terms.rounding import MICRO
from settlement.metering.models import Readings
from settlement.metering.packing import MISSING, Integers
from settlement.metering.queries import half_hours

MOST_DAYS = 70
"""The longest span drawn. A charge that looks back over a year has no one curve to show."""


class Profile(NamedTuple):
    days: list[date]
    values: Integers
    """By day and half-hour. A day that is not the reader's is missing."""
    gaps: int
    """Half-hours with no reading, on the reader's days that are over."""

    @property
    def total_kwh(self) -> Fraction:
        return Fraction(int(self.values.clip(0).sum()), MICRO)

    @property
    def peak_kwh(self) -> Fraction:
        return Fraction(int(self.values.max()), MICRO)

    @property
    def peak_time(self) -> str:
        day, slot = divmod(int(self.values.argmax()), SLOTS)
        return f"{formats.day(self.days[day])} {slot_label(slot)}"

    def curve(self) -> str:
        label = _("Peak of %(kwh)s kWh at %(time)s") % {"kwh": formats.exact(self.peak_kwh), "time": self.peak_time}
        return charts.line_chart(
            [charts.Series("", _plotted(self.values.ravel()))],
            title=_("Energy in each half-hour") + ": " + label,
            ticks={index * SLOTS: f"{day.month}/{day.day}" for index, day in enumerate(self.days)},
            unit="kWh",
            marks=[charts.Mark(int(self.values.argmax()), self.peak_kwh, label)] if self.peak_kwh else [],
        )

    def heat_map(self) -> str:
        return charts.heat_map(
            [_plotted(day) for day in self.values],
            title=_("Energy by day and time of day"),
            row_labels=[f"{day.month}/{day.day}" for day in self.days],
            ticks=[slot_label(slot) for slot in range(SLOTS)],
            unit="kWh",
        )


def terms_of(user: Any, point: Point) -> list[Any]:
    model: Any = SupplyTerms if point.kind == Point.Kind.SUPPLY else ReceivingTerms
    rows = visible(user, model.objects.filter(point=point))
    return list(rows.select_related("contract__party", "district", "group").order_by("-start_date"))


def profile(user: Any, point: Point, first: date, end: date) -> Profile | None:
    """None if the reader has no reading to see."""
    days = days_between(first, end)
    if not 0 < len(days) <= MOST_DAYS:
        return None
    own = np.ones(len(days), bool) if has_role(user, *Role) else _covered(terms_of(user, point), days)
    values = np.where(own[:, None], half_hours([point.pk], first, end)[0], MISSING)
    expected = own & np.array([day < clock.today() for day in days])
    return Profile(days, values, int((values[expected] < 0).sum())) if values.max() >= 0 else None


def point_overview(user: Any, point: Point, asked_month: str) -> dict[str, Any]:
    """The context of register/point_body.html: the terms over time, and one month's usage."""
    terms = terms_of(user, point)
    starts = Readings.objects.filter(point=point).values_list("first_date", flat=True)
    months = sorted({month_of(day) for day in starts}, reverse=True)
    if not has_role(user, *Role):
        months = [month for month in months if _covered(terms, days_between(month, add_months(month, 1))).any()]
    month = next((each for each in months if f"{each:%Y-%m}" == asked_month), months[0] if months else None)
    today = clock.today()
    return {
        "point": point,
        "all_terms": terms,
        "current": next((each for each in terms if _covered([each], [today]).all()), None),
        "months": months,
        "month": month,
        "profile": month and profile(user, point, month, add_months(month, 1)),
    }


def _covered(terms: Sequence[Any], days: Sequence[date]) -> Any:
    return np.array([any(each.start_date <= day < (each.until_date or date.max) for each in terms) for day in days])


def _plotted(values: Integers) -> list[float | None]:
    return [None if value < 0 else value / MICRO for value in values.tolist()]
