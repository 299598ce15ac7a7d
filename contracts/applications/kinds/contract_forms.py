"""What 約款9(4) asks of each new contract, and the undertakings of 約款8."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import TICKED, ApplicationForm
from contracts.applications.kinds.common import end_day, special_circumstances, tariff_accepted
from contracts.register.models import Contract, Party

MOST_JOINT_HOLDERS = 100
_UNDERTAKINGS = _("Undertakings")


def _start() -> fields.DayField:
    return fields.DayField(label=_("day to start"))


def _group() -> fields.CodeField:
    return fields.CodeField(label=_("BG code"), help_text=_("The code of the contract's balancing group."))


def _contact() -> fields.TextField:
    return fields.TextField(label=_("contacts"), help_text=_("Who can be reached, and how, by day and by night."))


def _purchases() -> fields.TextField:
    return fields.TextField(label=_("sellers to you, and planned purchases"), required=False)


def _sales() -> fields.TextField:
    return fields.TextField(label=_("buyers from you, and planned sales"), required=False)


def _connection() -> fields.ConsentField:
    return fields.ConsentField(
        label=_("The sites will meet the interconnection requirements and follow dispatch instructions (約款8)")
    )


def _self_wheeling() -> fields.YesField:
    return fields.YesField(
        label=_("This is for self-wheeling"),
        required=False,
        help_text=_("Attach proof that the requirements of 約款8(1)リ are met."),
    )


class JointHoldersField(forms.CharField):
    def __init__(self) -> None:
        help_text = _("Their party codes, separated by spaces. You will be their representative (約款4).")
        super().__init__(label=_("joint holders"), required=False, max_length=2000, help_text=help_text)

    def clean(self, value: Any) -> list[Party]:
        codes = dict.fromkeys(re.findall(r"[^\s,、]+", fields.plain(super().clean(value))))
        if len(codes) > MOST_JOINT_HOLDERS:
            raise forms.ValidationError(_("Name at most %(most)s companies."), params={"most": MOST_JOINT_HOLDERS})
        return [party for code in codes if (party := fields.PartyField().clean(code))]


class JointHoldersForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.SUPPLY)
    joint_holders = JointHoldersField()


class SupplyContractForm(ApplicationForm):
    start_date = _start()
    group_code = _group()
    is_self_wheeling = _self_wheeling()
    joint_holders = JointHoldersField()
    receiving_kw = fields.NumberField(label=_("contracted receiving power (kW)"))
    planned_kw = fields.NumberField(label=_("planned supply (kW)"))
    purchases = _purchases()
    sales = _sales()
    contact = _contact()
    special_circumstances = special_circumstances()
    accepts_tariff = tariff_accepted()
    can_supply = fields.ConsentField(label=_("We can supply to our customers' planned demand (約款8(1)イ, ロ)"))
    sites_comply = _connection()
    customers_consent = fields.ConsentField(
        label=_("Our customers accept the tariff, and we and they consent to the sharing of data (約款8(1)ヘ-チ)")
    )
    related_parties = fields.ConsentField(
        label=_("The plants and the customers are our own or closely related to us (約款8(1)リ)")
    )

    asked_when = {"related_parties": {"is_self_wheeling": [TICKED]}}
    sections = {"receiving_kw": _("Plans and contacts"), "accepts_tariff": _UNDERTAKINGS}


class TransferContractForm(ApplicationForm):
    start_date = _start()
    end_date = end_day()
    is_self_wheeling = _self_wheeling()
    delivery_point = forms.CharField(label=_("point of delivery"), max_length=200)
    maximum_kw = fields.NumberField(label=_("largest power received (kW)"))
    minimum_kw = fields.NumberField(label=_("smallest power received (kW)"))
    other_contracts = fields.TextField(label=_("related contracts with other network operators"))
    contact = _contact()
    special_circumstances = special_circumstances()
    accepts_tariff = tariff_accepted()
    own_business = fields.ConsentField(label=_("The electricity is for our own business or use (約款8(1)イ, ハ)"))

    sections = {"accepts_tariff": _UNDERTAKINGS}


class GenerationContractForm(ApplicationForm):
    start_date = _start()
    group_code = _group()
    planned_kw = fields.NumberField(label=_("planned generation (kW)"))
    purchases = _purchases()
    sales = _sales()
    contact = _contact()
    accepts_tariff = tariff_accepted()
    follows_plan = fields.ConsentField(label=_("We will supply to our plans, for wheeling (約款8(2)イ, ロ)"))
    sites_comply = _connection()
    acts_as_agent = fields.ConsentField(
        label=_("We will contract with the generators and collect their charges for the operator (約款8(2)ホ-リ)")
    )
    generators_consent = fields.ConsentField(label=_("The generators accept the tariff (約款8(2)ヌ)"))

    sections = {"planned_kw": _("Plans and contacts"), "accepts_tariff": _UNDERTAKINGS}


class InterconnectionContractForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("receiving point number"))
    generator = fields.PartyField(label=_("the generator's party code"), help_text=_("It may be your own."))
    start_date = _start()
    accepts_tariff = tariff_accepted()
    sites_comply = _connection()
    generator_asks = fields.ConsentField(
        label=_("The generator asks for this contract through us, on the terms of 約款8(3)")
    )

    sections = {"accepts_tariff": _UNDERTAKINGS}


class DemandResponseContractForm(ApplicationForm):
    start_date = _start()
    end_date = end_day()
    group_code = _group()
    counting = fields.OptionField(
        label=_("how imbalance is counted"),
        choices=[("a", "約款31(14)イ"), ("b", "約款31(14)ロ")],
        help_text=_("It cannot be changed for a year."),
    )
    point_number = fields.PointNumberField(label=_("supply point number"), help_text=_("The first site."))
    customer_name = forms.CharField(label=_("customer name"), max_length=200)
    retailer_name = forms.CharField(label=_("the site's retailer"), max_length=200)
    planned_kw = fields.NumberField(label=_("planned reduction (kW)"))
    smallest_reduction_kwh = fields.NumberField(label=_("smallest reduction in a half-hour (kWh)"))
    smallest_sale_kwh = fields.NumberField(label=_("smallest planned sale in a half-hour (kWh)"))
    purchases = _purchases()
    sales = _sales()
    contact = _contact()
    special_circumstances = special_circumstances()
    accepts_tariff = tariff_accepted()
    is_qualified = fields.ConsentField(
        label=_("We meet the requirements for an aggregator, and attach proof (約款8(4)イ, ロ)")
    )
    customers_consent = fields.ConsentField(label=_("The customers accept the tariff (約款8(4)ホ)"))

    sections = {"planned_kw": _("Plans and contacts"), "accepts_tariff": _UNDERTAKINGS}
