"""A day's plan, instruction and output, and one half-hour's place on its price bands."""

from collections.abc import Sequence
from fractions import Fraction

from django.utils.translation import gettext as _

from contracts.core.charts import Mark, Series, line_chart
from contracts.terms.rounding import half_up
from settlement.reserve.days import HalfHour
from settlement.reserve.models import Resource
from settlement.rules.reserve.prices import Band
from settlement.rules.reserve.resources import Kind

STEPS = 200


def day_chart(rows: Sequence[HalfHour], chosen: HalfHour) -> str:
    series = [
        Series(_("Metered energy"), [row.actual for row in rows], is_step=True),
        Series(_("Instructed level"), [row.instructed for row in rows], is_step=True),
        Series(_("Plan or baseline"), [row.planned for row in rows], is_step=True, is_dashed=True),
    ]
    marks = [] if chosen.actual is None else [Mark(chosen.slot, chosen.actual, chosen.label)]
    title = _("Plan, instruction and output")
    return line_chart(series, title=title, ticks=[row.label for row in rows], unit="kWh", marks=marks)


def band_chart(resource: Resource, chosen: HalfHour) -> str:
    if not chosen.prices:
        return ""
    bands, places = chosen.prices.bands, [place for move in chosen.moves for place in move]
    top = max([half_up(Fraction(resource.capacity_kw, 2)), *map(abs, places)])
    low = 0 if resource.kind == Kind.GENERATOR else -top
    outputs = [low + (top - low) * step // STEPS for step in range(STEPS + 1)]

    def band_at(kwh: int) -> Band:
        return next((band for band in reversed(bands) if band.from_kwh <= kwh), bands[0])

    def mark(kwh: int, label: str, is_v2: bool) -> Mark:
        band = band_at(kwh)
        return Mark((kwh - low) * STEPS // (top - low), band.v2 if is_v2 else band.v1, label)

    marks = []
    for move in (move for move in chosen.moves if move.kwh):
        is_v2 = any(each.column == "V2" for each in chosen.priced if each.is_up == (move.kwh > 0))
        marks += [mark(move.start, _("Plan or baseline"), is_v2), mark(move.end, _("Metered energy"), is_v2)]
    series = [
        Series("V1", [band_at(kwh).v1 for kwh in outputs], is_step=True),
        Series("V2", [band_at(kwh).v2 for kwh in outputs], is_step=True),
    ]
    ticks = {step: f"{outputs[step]:,}" for step in range(0, STEPS + 1, STEPS // 10)}
    return line_chart(series, title=_("Price bands"), ticks=ticks, unit=_("yen a kWh"), marks=marks)
