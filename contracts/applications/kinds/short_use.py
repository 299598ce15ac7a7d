"""What a reviewer knows, and the register does not, when power is given up within a year (約款54)."""

from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import TICKED, AgreedDateForm, ApplicationForm


class ExceptionForm(ApplicationForm):
    exception = fields.OptionField(
        label=_("exception to the settlement within a year"),
        required=False,
        choices=[
            ("kept", _("Low-voltage equipment stays for future demand (約款54(1)イ(イ)c)")),
            ("year", _("The site uses the equipment for a year or more (約款54(2))")),
            ("disaster", _("A disaster or other unavoidable cause (約款54(3))")),
        ],
    )


class ShortUseForm(ExceptionForm):
    kept_kw = fields.NumberField(label=_("power used for a year or more (kW or kVA)"), required=False)
    enlarged_date = fields.DayField(
        label=_("day on which the equipment was enlarged"),
        required=False,
        help_text=_("Only for a measured peak. Give the power before it above (約款54(1)イ(ハ))."),
    )
    has_works = fields.YesField(label=_("The operator built equipment for the power that is given up"), required=False)
    equipment_cost = fields.cost_field(_("transformers, switches and other equipment (yen)"))
    materials_cost = fields.cost_field(_("other materials (yen)"))
    labour_cost = fields.cost_field(_("labour and overheads (yen)"))
    removal_cost = fields.cost_field(_("removal work (yen)"))
    salvage = fields.cost_field(
        _("salvage value (yen)"), help_text=_("For a plant, or for materials at extra-high voltage.")
    )
    paid = fields.cost_field(
        _("contribution already paid (yen)"), help_text=_("If blank, that of the point's latest works.")
    )
    works_percent = fields.WholeField(
        label=_("part of the works that matches the reduction (%)"), required=False, min_value=1, max_value=100
    )

    asked_when = {
        **{name: {"exception": [""]} for name in ("kept_kw", "enlarged_date", "has_works")},
        **{
            name: {"has_works": [TICKED]}
            for name in (
                "equipment_cost",
                "materials_cost",
                "labour_cost",
                "removal_cost",
                "salvage",
                "paid",
                "works_percent",
            )
        },
    }

    def clean(self) -> None:
        if self.cleaned_data.get("enlarged_date") and self.cleaned_data.get("kept_kw", 0) is None:
            self.add_error("kept_kw", self.fields["kept_kw"].error_messages["required"])


class PointAnswerForm(ShortUseForm, AgreedDateForm):
    """For a change or the ending of one point."""


class ContractAnswerForm(ExceptionForm, AgreedDateForm):
    """Works belong to one point, so staff settle them apart when a whole contract ends."""
