"""The pages that show what a study gives."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from contracts.core.admin import StaffAdmin
from contracts.terms.messages import Refused
from settlement.ratemaking import queries, rendering, reports
from settlement.ratemaking.admin.forms import CompareForm
from settlement.ratemaking.flow import flow
from settlement.ratemaking.models import Study
from settlement.ratemaking.sheets import PARTS
from settlement.rules.ratemaking import tables
from settlement.rules.ratemaking.study import Outcome

TABS = {
    "overview": _("Outline of the study"),
    "allocation": _("Allocation and forms"),
    "prices": _("Proposed prices"),
    "fuel": _("island fuel adjustment"),
    "compare": _("Compare studies"),
}


class ResultPages(StaffAdmin):
    def get_urls(self) -> list[URLPattern]:
        return [
            *(self.page_url(f"<int:pk>/{tab}/", self._page(tab, getattr(self, f"_{tab}")), tab) for tab in TABS),
            self.page_url("<int:pk>/figure/<str:slug>/", self._page("figure", self._figure), "figure"),
            *super().get_urls(),
        ]

    def _page(self, tab: str, context_of: Callable[..., dict[str, Any]]) -> Callable[..., HttpResponse]:
        """A study that is being edited may not work through. Its pages then say why."""

        def view(request: HttpRequest, pk: int, **arguments: str) -> HttpResponse:
            study = self.object_or_404(request, pk)
            try:
                context = context_of(request, study, queries.outcome(study), **arguments)
            except Refused as refusal:
                context = {"flaw": refusal.message}
            return self.render_page(
                request,
                f"ratemaking/{tab if tab in ('overview', 'figure') else 'study'}.html",
                title=study.name,
                study=study,
                tabs=[
                    (label, reverse(f"admin:ratemaking_study_{name}", args=[pk]), name == tab)
                    for name, label in TABS.items()
                ],
                sheets=[
                    (
                        part.model._meta.verbose_name,
                        reverse(f"admin:ratemaking_{part.model._meta.model_name}_changelist"),
                    )
                    for part in PARTS.values()
                ],
                is_analyst=self.has_add_permission(request),
                **context,
            )

        return view

    def _overview(self, request: HttpRequest, study: Study, outcome: Outcome) -> dict[str, Any]:
        revenue = round(outcome.proposal.revenue())
        return {
            "failures": outcome.proposal.failures,
            "revenue": revenue,
            "headroom": study.cap - revenue,
            "billed": round(outcome.proposal.billed),
            "flow": flow(outcome.book),
            "notes": [rendering.UNIT_NOTE],
            "tables": rendering.for_page(tables.revenue_against_cost(outcome), reports.filed_bases(study)),
        }

    def _allocation(self, request: HttpRequest, study: Study, outcome: Outcome) -> dict[str, Any]:
        forms = tables.forms(outcome, queries.price_namer())
        items = [] if outcome.before else [tables.cost_items(outcome.book)]
        notes = [_("Open any linked figure to see its working."), rendering.UNIT_NOTE, rendering.LAYOUT_NOTE]
        return {"notes": notes, "tables": rendering.for_page(*items, *forms)}

    def _prices(self, request: HttpRequest, study: Study, outcome: Outcome) -> dict[str, Any]:
        note = _("An energy-only price is the basic price ÷ 61 + the energy price, before tax (別表第3).")
        return {
            "failures": outcome.proposal.failures,
            "notes": [note],
            "tables": rendering.for_page(reports.prices(outcome)),
        }

    def _fuel(self, request: HttpRequest, study: Study, outcome: Outcome) -> dict[str, Any]:
        if not (island := queries.island_fuel(study)):
            return {"notes": [_("This study has no island fuels, and so no adjustment.")]}
        sold_kwh = sum(outcome.inputs.demand["sold_kwh"].values(), Fraction(0))
        return {"has_fuel": True, "tables": rendering.for_page(*reports.fuel(study, island, sold_kwh))}

    def _compare(self, request: HttpRequest, study: Study, outcome: Outcome) -> dict[str, Any]:
        form = CompareForm(request.GET or None)
        if not form.is_valid():
            return {"compare_form": form}
        other = form.cleaned_data["other"]
        found = reports.comparison((study.name, other.name), outcome, queries.outcome(other))
        return {"compare_form": form, "tables": rendering.for_page(*found)}

    def _figure(self, request: HttpRequest, study: Study, outcome: Outcome, slug: str) -> dict[str, Any]:
        if not (figure := outcome.book.get(tuple(slug.split(".")))):
            raise Http404
        original = study
        while original.changes:
            original = original.changes

        def home_of(source: Any) -> int:
            """A change takes its weights from the original study, so those figures open there."""
            return original.pk if outcome.original.book.get(source.key) is source else study.pk

        return {
            "figure": figure,
            "sources": [(source, home_of(source)) for source in figure.sources],
            "uses": [each for each in outcome.book.values() if figure in each.sources and each.value],
        }
