"""What the applicant asks for, and the figures that staff give."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.applications.kinds.short_use import ShortUseForm
from contracts.core.fields import choices_of
from contracts.register.models import Contract
from settlement.rules.works.contribution import RELIEF_ARTICLES
from settlement.rules.works.design import BASES, PURPOSES, Basis, Purpose
from settlement.works.models import Project

VOLTS = (100, 200, 6000, 20_000, 60_000, 140_000, 275_000, 500_000)
_Kind = Contract.Kind


def _contract() -> fields.ContractField:
    return fields.ContractField(_Kind.SUPPLY, _Kind.GENERATION, _Kind.TRANSFER)


def _metres(label: object) -> fields.NumberField:
    return fields.NumberField(label=label, required=False, decimal_places=1, max_value=10**6)


def _count(label: object, least: int = 1) -> fields.WholeField:
    return fields.WholeField(label=label, required=False, min_value=least, max_value=10_000)


def _kw(label: object, **options: Any) -> fields.NumberField:
    return fields.NumberField(label=label, min_value=Decimal("0.1"), max_value=10**7, decimal_places=1, **options)


def _under(bases: list[Basis], names: str) -> dict[str, Any]:
    return {name: {"basis": bases} for name in names.split()}


class ProjectField(fields.CodeField):
    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("job number"), **options)

    def clean(self, value: Any) -> Project | None:
        if not (number := super().clean(value)):
            return None
        match = re.fullmatch(r"W-(\d{1,9})", number)
        if project := match and Project.objects.filter(pk=match[1]).first():
            return project
        raise forms.ValidationError(_("The contract has no job with this number."))


class RequestForm(ApplicationForm):
    contract = _contract()
    purpose = fields.OptionField(label=_("kind of works"), choices=choices_of(PURPOSES))
    point_number = fields.PointNumberField(label=_("point number"), help_text=_("22 digits."))
    start_date = fields.DayField(label=_("day wanted for completion"))
    volts = fields.OptionField(label=_("standard voltage (V)"), choices=[(str(v), f"{v:,}") for v in VOLTS])
    added_kw = _kw(_("new or added power (kW)"))
    description = fields.TextField(
        label=_("place and description of the works"),
        help_text=_("Say if you want a dedicated or standby line, or more than the standard design."),
    )
    overhead_m = _metres(_("overhead line (m)"))
    underground_m = _metres(_("underground line (m)"))
    disaster_date = fields.DayField(
        label=_("day of the disaster"), required=False, help_text=_("Only to ask for free works under 附則20.")
    )
    former_kw = _kw(_("contract power at the time of the disaster (kW)"), required=False)

    asked_when = {
        "point_number": {"purpose": [purpose for purpose in Purpose if purpose is not Purpose.INTERCONNECTOR]},
        "added_kw": {"purpose": [Purpose.SUPPLY, Purpose.RECEIVING]},
        **{name: {"purpose": [Purpose.SUPPLY]} for name in ("overhead_m", "underground_m", "former_kw")},
        "disaster_date": {"purpose": list(RELIEF_ARTICLES)},
    }
    sections = {
        "overhead_m": _("For a first estimate, if you know the distance"),
        "disaster_date": _("After a disaster"),
    }


class DesignForm(ApplicationForm):
    basis = fields.OptionField(label=_("basis of the price"), choices=choices_of(BASES))
    overhead_m = _metres(_("overhead line (m)"))
    underground_m = _metres(_("underground line (m)"))
    pole_m = _metres(_("further overhead line on poles (m)"))
    restrung_overhead_m = _metres(_("restrung or added overhead line (m)"))
    restrung_underground_m = _metres(_("restrung underground line (m)"))
    spot_circuits = _count(_("circuits of a spot network"), 2)
    shared_overhead_m = _metres(_("shared overhead line (m)"))
    shared_underground_m = _metres(_("shared underground line (m)"))
    sharing_points = _count(_("points that share the line and are priced apart"))
    joint_points = _count(_("points that are priced together"))
    is_estate = fields.YesField(label=_("A housing estate that is not yet built (約款71(6))"), required=False)
    standby_overhead_m = _metres(_("overhead standby line (m)"))
    standby_underground_m = _metres(_("underground standby line (m)"))
    standby_kw = _kw(_("power of the standby line (kW)"), required=False)
    is_standby_together = fields.YesField(label=_("Built together with the main line"), required=False)
    equipment_cost = fields.cost_field(_("transformers, switches and other equipment (yen)"))
    materials_cost = fields.cost_field(_("other materials (yen)"))
    labour_cost = fields.cost_field(_("labour and overheads (yen)"))
    easement_cost = fields.cost_field(_("easements and compensation under the line, in full (yen)"))
    removal_cost = fields.cost_field(_("removal work (yen)"))
    salvage = fields.cost_field(_("salvage value (yen)"))
    months = _count(_("months of use, with a part counted as one"))
    kept_cost = fields.cost_field(_("part kept for future demand, within the free length (yen)"))
    prebuilt_cost = fields.cost_field(_("towers or ducts built beforehand (yen)"))
    prebuilt_used = _count(_("circuits or ducts used"))
    prebuilt_usable = _count(_("circuits or ducts built, without spare ducts"))
    shared_cost = fields.cost_field(_("works shared with other plants, in full (yen)"))
    shared_kw = _kw(_("power of all the plants that share them (kW)"), required=False)
    tendered_cost = fields.cost_field(_("share of joint works set by tender (yen)"))
    network_cost = fields.cost_field(_("share of network reinforcement (yen)"))
    has_reverse_flow = fields.YesField(label=_("Measures against reverse flow at the substation"), required=False)
    meter_cost = fields.cost_field(_("meter for received energy (yen)"))
    beyond_standard_cost = fields.cost_field(_("cost beyond the standard design (yen)"))
    dedicated_cost = fields.cost_field(_("dedicated equipment (yen)"))
    standby_cost = fields.cost_field(_("standby equipment not priced by length (yen)"))

    asked_when = {
        **_under([Basis.LENGTH, Basis.POWER], "overhead_m underground_m restrung_underground_m"),
        **_under([Basis.LENGTH, Basis.POWER], "standby_overhead_m standby_underground_m"),
        **_under([Basis.LENGTH], "restrung_overhead_m shared_overhead_m shared_underground_m"),
        **_under([Basis.LENGTH], "sharing_points joint_points is_estate"),
        **_under([Basis.POWER], "pole_m spot_circuits standby_kw is_standby_together"),
        **_under([Basis.RECEIVING, Basis.TEMPORARY, Basis.COST], "equipment_cost materials_cost labour_cost"),
        **_under([Basis.RECEIVING, Basis.TEMPORARY, Basis.COST], "removal_cost salvage"),
        **_under([Basis.TEMPORARY], "months kept_cost"),
        **_under([Basis.RECEIVING, Basis.COST], "easement_cost prebuilt_cost prebuilt_used prebuilt_usable"),
        **_under([Basis.RECEIVING], "shared_cost shared_kw tendered_cost network_cost has_reverse_flow meter_cost"),
        **_under([b for b in Basis if b is not Basis.TEMPORARY], "beyond_standard_cost dedicated_cost standby_cost"),
    }

    def clean(self) -> None:
        """A blank design would be estimated at nothing."""
        figures = [name for name in DesignForm.base_fields if name.endswith(("_m", "_cost"))]
        if not self.errors and all(self.cleaned_data.get(name) is None for name in figures):
            self.add_error("basis", _("Give at least one length or cost. Enter 0 if nothing is charged."))


class AccountForm(DesignForm):
    contract = _contract()
    project = ProjectField()
    ground = fields.OptionField(
        label=_("ground"),
        choices=[
            ("completed", _("The works are complete (約款71(2))")),
            ("materials", _("Complete, with changed materials, quantities or prices (約款71(2)ロ(イ))")),
            ("special", _("Complete, with special circumstances or an estate's final count (約款71(2), (6))")),
            ("shared", _("Others came to share the equipment within three years (約款71(3), (4))")),
            ("undedicated", _("Dedicated equipment became common within ten years (約款71(5))")),
        ],
    )
    start_date = fields.DayField(label=_("day of completion, or of the change in use"))

    field_order = ["contract", "project", "ground", "start_date"]
    sections = {"basis": _("The works as built")}


class WithdrawalForm(ApplicationForm):
    contract = _contract()
    project = ProjectField(required=False, help_text=_("Leave it blank if no estimate was made."))
    reason = fields.TextField(label=_("what was withdrawn, and why"))
    spent = fields.cost_field(_("cost of what was built (yen)"))
    survey = fields.cost_field(_("surveys and supervision (yen)"))
    compensation = fields.cost_field(_("compensation agreed for a joint study or congestion relief (yen)"))
    bid_bond = fields.cost_field(_("bid bond and compensation under a tender (yen)"))


class EarlyEndingForm(ShortUseForm):
    contract = fields.ContractField(_Kind.SUPPLY, _Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("point number"), help_text=_("22 digits."))
    change_date = fields.DayField(label=_("day of the ending or reduction"))

    field_order = ["contract", "point_number", "change_date"]


class StartForm(forms.Form):
    reason = fields.TextField(label=_("reason for starting before payment"), required=False, max_length=500)
