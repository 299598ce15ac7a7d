"""What is asked about a supply point (約款9(4)イ). The service decides which questions apply."""

from collections.abc import Callable, Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm, Row, When
from contracts.applications.kinds import sizing
from contracts.applications.kinds.common import special_circumstances
from contracts.register.models import Contract, District, JointHolder
from contracts.register.models.points import method_choices, service_choices
from contracts.terms.services import METHOD_NAMES, SERVICES, Method, Pricing, Service, Voltage


def services(test: Callable[[Service], bool]) -> dict[str, list[str]]:
    return {"service": [code for code, service in SERVICES.items() if test(service)]}


LOW = services(lambda s: s.voltage is Voltage.LOW)
WITH_BASIC = services(lambda s: s.has_basic_charge)
WITH_STANDBY = services(lambda s: s.voltage is not Voltage.LOW and not s.is_temporary)
STATED = [Method.AMPERE, Method.BREAKER, Method.AGREED]
METHODS_OFFERED: dict[str, When] = {
    Method.MEASURED: services(lambda s: not s.is_temporary and s.voltage is not Voltage.EXTRA_HIGH),
    Method.AMPERE: services(lambda s: s.is_lighting),
    Method.BREAKER: LOW,
    Method.AGREED: services(lambda s: s.is_temporary or s.voltage is not Voltage.LOW),
}
BY_BREAKER = {"method": [Method.BREAKER]}
BREAKER_QUESTIONS: dict[str, Any] = {
    "breaker_amperes": BY_BREAKER,
    "wiring": BY_BREAKER,
    "two_wire_volts": {"wiring": ["single_two"]},
}


def service_field() -> fields.OptionField:
    names = {f"{s.name}{suffix}": code for code, s in SERVICES.items() for suffix in ("", "接続送電サービス")}
    return fields.OptionField(label=_("service"), choices=service_choices(), aliases=names)


def method_field(required: bool = True) -> fields.OptionField:
    names = {name: str(method) for method, name in METHOD_NAMES.items()}
    return fields.OptionField(
        label=_("how contract power is set"),
        choices=method_choices(),
        aliases=names,
        required=required,
        help_text=_(
            "Amperes are for lighting, and a main breaker for low voltage. "
            "Regular high-voltage supply takes the measured peak under 500 kW, and agreed power from there (約款19(2))."
        ),
    )


def value_field() -> fields.NumberField:
    return fields.NumberField(
        label=_("contract value"),
        required=False,
        decimal_places=1,
        help_text=_("Amperes for an ampere contract, kVA for a lighting breaker, otherwise kW."),
    )


def equipment_field() -> forms.CharField:
    return forms.CharField(
        label=_("contracted equipment"),
        max_length=1000,
        help_text=_("For example: 電灯40W 機器120VA. An output such as 蛍光灯高力率40W×2 is converted (別表4)."),
    )


def standby_field(label: object) -> fields.NumberField:
    return fields.NumberField(label=label, required=False, decimal_places=0)


def district_field() -> fields.RowField:
    hint = _("It sets the meter reading day. Ask the grid operator if you do not know it.")
    return fields.RowField(District.objects.all(), to_field_name="code", label=_("reading district"), help_text=hint)


def group_field() -> fields.CodeField:
    return fields.CodeField(label=_("BG code"), required=False, help_text=_("If blank, the contract's first group."))


class PointForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.SUPPLY)
    point_number = fields.PointNumberField(label=_("supply point number"), help_text=_("22 digits."))


class SupplyPointForm(PointForm, sizing.SizedForm):
    start_date = fields.DayField(label=_("day to start"))
    customer_name = forms.CharField(label=_("customer name"), max_length=200)
    address = forms.CharField(label=_("place of use"), max_length=300)
    purpose = forms.CharField(
        label=_("purpose of use"), max_length=100, help_text=_("For example: home, shop, factory.")
    )
    district = district_field()
    holder = fields.PartyField(
        label=_("joint holder"),
        required=False,
        help_text=_("The party code of the joint holder who supplies the point, if not the representative."),
    )
    service = service_field()
    end_date = fields.DayField(label=_("day to end"), help_text=_("The first day without supply."))
    wiring = sizing.wiring_field()
    two_wire_volts = sizing.two_wire_field()
    method = method_field()
    breaker_amperes = sizing.breaker_field()
    loads = sizing.loads_field()
    sockets = fields.WholeField(
        label=_("number of sockets, if not one for each appliance"), required=False, min_value=1, max_value=1000
    )
    is_dwelling = fields.YesField(label=_("A home, dormitory, hospital, school or temple (別表6)"), required=False)
    contract_value = value_field()
    expected_kw = fields.NumberField(label=_("expected peak (kW)"), decimal_places=1)
    equipment = equipment_field()
    facilities = fields.TextField(label=_("loads, receiving equipment and generators"))
    standby_a_kw = standby_field(_("standby A power (kW)"))
    standby_b_kw = standby_field(_("standby B power (kW)"))
    expected_kwh = fields.WholeField(
        label=_("expected use a month (kWh)"),
        required=False,
        max_value=10**10,
        help_text=_("For the estimate of the monthly charge."),
    )
    special_circumstances = special_circumstances()
    customer_consents = fields.ConsentField(
        label=_("The customer accepts the tariff and consents to the sharing of data (約款8(1), 9(4))")
    )

    asked_when = {
        "end_date": services(lambda s: s.is_temporary),
        "wiring": LOW,
        "two_wire_volts": BREAKER_QUESTIONS["two_wire_volts"],
        "method": WITH_BASIC,
        "breaker_amperes": [
            {**LOW, "method": [Method.BREAKER, Method.MEASURED]},
            {"service": ["power_temporary_flat"]},
        ],
        "loads": services(lambda s: s.voltage is Voltage.LOW and (s.pricing is not Pricing.FLAT or not s.is_lighting)),
        **{name: {"service": ["lighting_temporary"], "method": [Method.AGREED]} for name in ("sockets", "is_dwelling")},
        "contract_value": [{"method": STATED}, {"service": ["power_temporary_flat"]}],
        "expected_kw": [{"method": [Method.MEASURED]}, services(lambda s: s.pricing is Pricing.ENERGY_ONLY)],
        "equipment": services(lambda s: s.pricing is Pricing.FLAT and s.is_lighting),
        "facilities": services(lambda s: s.voltage is not Voltage.LOW),
        "standby_a_kw": WITH_STANDBY,
        "standby_b_kw": WITH_STANDBY,
        "expected_kwh": services(lambda s: s.pricing is not Pricing.FLAT),
    }
    offered_when = {"method": METHODS_OFFERED}
    sections = {"service": _("Service and contract power"), "customer_consents": _("Undertakings")}

    def rows(self) -> Iterator[Row]:
        is_joint = JointHolder.objects.filter(contract__party=self.party).exists()
        return (row for row in super().rows() if is_joint or row.field.name != "holder")


def old_meter_field() -> fields.YesField:
    return fields.YesField(
        label=_("The point has no recording (smart) meter"),
        required=False,
        help_text=_("At low voltage, the two requests must then meet earlier (約款51(3))."),
    )


class SwitchInForm(SupplyPointForm):
    district = None  # type: ignore[assignment]
    has_old_meter = old_meter_field()

    field_order = ["contract", "point_number", "start_date", "has_old_meter"]


class SwitchOutForm(PointForm):
    end_date = fields.DayField(label=_("day to end"), help_text=_("The day on which the new retailer starts."))
    has_old_meter = old_meter_field()


class ChangeForm(PointForm):
    start_date = fields.DayField(label=_("day of the change"))


class PowerChangeForm(ChangeForm, sizing.SizedForm):
    method = method_field()
    breaker_amperes = sizing.breaker_field()
    wiring = sizing.wiring_field(required=False)
    two_wire_volts = sizing.two_wire_field()
    contract_value = value_field()
    reduced_kw = fields.NumberField(
        label=_("agreed reduced power (kW)"),
        required=False,
        decimal_places=1,
        help_text=_("Only if equipment was removed, so that the year's peak will plainly fall (約款19(2)イ(イ)c)."),
    )
    special_circumstances = special_circumstances()

    asked_when = {
        **BREAKER_QUESTIONS,
        "contract_value": {"method": STATED},
        "reduced_kw": {"method": [Method.MEASURED]},
    }


class ServiceChangeForm(ChangeForm, sizing.SizedForm):
    service = service_field()
    method = method_field(required=False)
    breaker_amperes = sizing.breaker_field()
    wiring = sizing.wiring_field(required=False)
    two_wire_volts = sizing.two_wire_field()
    contract_value = value_field()
    equipment = equipment_field()
    special_circumstances = special_circumstances()

    method.help_text = _("Leave it blank to keep the present way and value.")
    asked_when = {
        **BREAKER_QUESTIONS,
        "method": WITH_BASIC,
        "contract_value": {"method": STATED},
        "equipment": SupplyPointForm.asked_when["equipment"],
    }
    offered_when = {"method": METHODS_OFFERED}


class StandbyForm(ChangeForm):
    standby_a_kw = standby_field(_("standby A power (kW)"))
    standby_b_kw = standby_field(_("standby B power (kW)"))
    special_circumstances = special_circumstances()

    standby_b_kw.help_text = _("Leave a power blank to have no such standby.")


class CustomerChangeForm(ChangeForm):
    customer_name = forms.CharField(label=_("customer name"), max_length=200)
    address = forms.CharField(label=_("place of use"), max_length=300, required=False)
