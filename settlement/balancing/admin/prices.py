"""Published prices, and the check of the imbalance price against the ordinance."""

from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from contracts.core import charts
from contracts.core.admin import ReadOnlyAdmin, badge
from contracts.imports.mixins import ImportMixin
from contracts.terms.calendar import slot_label
from settlement.balancing import price_check
from settlement.balancing.models import PriceDay, PriceInputs


@admin.register(PriceDay)
class PriceDayAdmin(ImportMixin, ReadOnlyAdmin):
    import_kind = "imbalance_prices"
    list_display = ["date", "kind", "price_range", "published_at", "loaded_file"]
    list_filter = ["kind"]
    list_select_related = ["loaded_file"]
    date_hierarchy = "date"
    ordering = ["-date", "kind", "-published_at"]

    @admin.display(description=_("lowest and highest (yen/kWh)"))
    def price_range(self, row: PriceDay) -> str | None:
        known = [Decimal(value) for value in row.values if value is not None]
        return f"{min(known)} – {max(known)}" if known else None

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        row = self.object_or_404(request, object_id)
        values = [(slot_label(slot), value and Decimal(value)) for slot, value in enumerate(row.values)]
        return self.render_page(
            request, "balancing/staff_values.html", title=row, original=row, values=values, unit=_("yen/kWh")
        )


@admin.register(PriceInputs)
class PriceInputsAdmin(ImportMixin, ReadOnlyAdmin):
    import_kind = "price_inputs"
    list_display = ["date", "agreement", "loaded_file"]
    list_select_related = ["loaded_file"]
    list_per_page = 31
    date_hierarchy = "date"
    ordering = ["-date"]

    @admin.display(description=_("half-hours that agree with the published price"))
    def agreement(self, inputs: PriceInputs) -> str:
        rows = price_check.compare(inputs)
        agreeing = sum(row.difference == 0 for row in rows)
        return badge(f"{agreeing} / {len(rows)}", "success" if agreeing == len(rows) else "warning")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> HttpResponse:
        inputs = self.object_or_404(request, object_id)
        rows = price_check.compare(inputs)
        series = [
            charts.Series(_("Published for shortage"), [row.shortage for row in rows], is_step=True),
            charts.Series(_("By the ordinance"), [row.worked for row in rows], is_step=True, is_dashed=True),
        ]
        title = _("Check of the imbalance price on %(day)s") % {"day": inputs}
        chart = charts.line_chart(series, title=title, ticks=[row.time for row in rows], unit=_("yen/kWh"))
        return self.render_page(
            request, "balancing/staff_prices.html", title=title, original=inputs, rows=rows, chart=chart
        )
