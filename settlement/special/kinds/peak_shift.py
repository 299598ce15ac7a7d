"""Applying for the peak-shift discount (約款19(4), 附則14(2))."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.kinds import common
from contracts.applications.kinds.supply_forms import ChangeForm
from contracts.applications.registry import Case, Check, Difference, Family, Problem
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import add_months
from contracts.terms.messages import phrase, say
from contracts.terms.rounding import half_up
from settlement.rules.special import hours
from settlement.special import queries
from settlement.special.measures.backup import curtailed

NIGHT, LIGHT_LOAD = "night", "light_load"


class PeakShiftForm(ChangeForm):
    peak_shift_kw = fields.WholeField(label=_("peak-shift power (kW)"), min_value=1, max_value=10**7)
    target = fields.OptionField(
        label=_("hours that load is shifted to"),
        choices=[(NIGHT, _("The night (約款19(4))")), (LIGHT_LOAD, _("The night and hours of light load (附則14(2))"))],
    )
    shifted = fields.TextField(label=_("the equipment that is shifted, and its capacity"))
    special_circumstances = fields.TextField(
        label=_("special circumstances"),
        required=False,
        help_text=_("Only if the load has not been shifted for a year yet, so that the readings do not show it."),
    )


class PeakShift(common.TermsEdit):
    code, article, family = "peak_shift", "約款19(4), 附則14(2)", Family.SPECIAL
    label = phrase("special.apply.peak_shift", "Peak-shift discount")
    description = say("Start or change the discount for a site whose maximum demand has moved out of the daytime.")
    form = PeakShiftForm

    def changed(self, case: Case, before: SupplyTerms) -> dict[str, Any]:
        return {"peak_shift_kw": Decimal(case.values["peak_shift_kw"])}

    def terms_problems(self, case: Case, before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
        kw, (inside, outside) = case.values["peak_shift_kw"], self._peaks(case, before)
        backups = queries.measures_of(before.point_id).backups
        power = half_up(before.contract_value or max(inside, outside))
        power += sum(row.kw for row in backups if row.holds_on(case.day))
        if case.values["special_circumstances"]:
            inside, outside, power = 1, 0, power or kw
        if not inside and not outside:
            yield Problem(say("There are no readings to show the shift. Explain it."), "special_circumstances")
        elif refusal := hours.peak_shift_refusal(kw, power, inside, outside):
            yield Problem(refusal, "peak_shift_kw")

    def comparison(self, case: Case) -> list[Difference]:
        inside, outside = self._peaks(case, common.terms_on(case, case.day))
        return [
            Difference(_("the year's peak in the hours shifted to (kW)"), inside, inside),
            Difference(_("the year's peak in the other hours (kW)"), outside, outside),
        ]

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("shifted", say("The power suits the equipment that is shifted (約款19(4)ロ)."))

    def _peaks(self, case: Case, terms: SupplyTerms) -> tuple[int, int]:
        first, end = add_months(case.received_date, -12), case.received_date
        target = hours.shift_target(first, end, curtailed(first, end) if case.values["target"] == LIGHT_LOAD else None)
        return hours.peaks_by_hours(queries.measures_of(terms.point_id).metering.read(first, end), target)
