"""Works a low-voltage contract's value out from its breaker or its loads, so that the applicant need not."""

from contextlib import suppress
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.terms import capacity
from contracts.terms.equipment import parse_equipment
from contracts.terms.loads import parse_loads
from contracts.terms.messages import Refused, say
from contracts.terms.services import SERVICES, Method

_LONGEST_EQUIPMENT = 1000
_WIRINGS = [
    ("single_two", _("Single-phase, two-wire")),
    ("single_three", _("Single-phase, three-wire")),
    ("three_three", _("Three-phase, three-wire")),
]


def wiring_field(required: bool = True) -> fields.OptionField:
    return fields.OptionField(label=_("wiring system"), choices=_WIRINGS, required=required)


def breaker_field() -> fields.NumberField:
    return fields.NumberField(
        label=_("rating of the main breaker (A)"),
        required=False,
        decimal_places=0,
        min_value=1,
        max_value=10_000,
        help_text=_("Give this, and a main breaker contract's value is worked out for you (別表3)."),
    )


def two_wire_field() -> fields.OptionField:
    return fields.OptionField(
        label=_("voltage of the two wires (V)"), choices=[("100", "100"), ("200", "200")], required=False
    )


def loads_field() -> fields.TextField:
    return fields.TextField(
        label=_("list of loads"),
        required=False,
        help_text=_(
            "For example: 蛍光灯高力率40W×10 水銀灯低力率200W 三相電動機3.7kW 溶接機10kVA 機器500VA. "
            "A temporary service's value is worked out from it (別表4)."
        ),
    )


class SizedForm(ApplicationForm):
    """A form with `contract_value`, and any of the fields that can give it."""

    def size(self) -> capacity.Size | None:
        value = self._value
        if amperes := value("breaker_amperes"):
            wiring = value("wiring")
            volts = value("two_wire_volts") if wiring == "single_two" else wiring and 200
            if not volts:
                raise Refused(say("The breaker's capacity needs the wiring system and its voltage (別表3)."))
            return capacity.from_breaker(amperes, int(volts), is_three_phase=wiring == "three_three")
        items, service = parse_loads(value("loads") or ""), SERVICES.get(value("service"))
        if not (value("loads") and service and service.is_temporary) or value("method") in (
            Method.AMPERE,
            Method.BREAKER,
        ):
            return None
        if service.is_lighting:
            return capacity.from_lighting_loads(items, sockets=value("sockets"), is_dwelling=value("is_dwelling"))
        return capacity.from_power_loads(items)

    def clean(self) -> None:
        self._convert_equipment()
        try:
            parse_loads(self._value("loads") or "")
        except Refused as refusal:
            self.add_error("loads", str(refusal))
            return
        try:
            size = self.size()
        except Refused as refusal:
            self.add_error("breaker_amperes" if self._value("breaker_amperes") else "loads", str(refusal))
            return
        if self.asks("contract_value"):
            self._settle_value(size)
        elif size and size.exact >= capacity.HIGH_VOLTAGE_FROM_KW and not self._value("special_circumstances"):
            text = _("From 50 kW of equipment power, supply is at high voltage as a rule (約款13(4), 別表1).")
            self.add_error("breaker_amperes", text)

    def summary(self) -> list[tuple[str, str]]:
        rows = super().summary()
        with suppress(Refused):
            if size := self.size():
                rows.append((str(_("Capacity as worked out (kVA or kW)")), str(size.working)))
        return rows

    def _settle_value(self, size: capacity.Size | None) -> None:
        if "contract_value" in self.errors:
            return
        typed = self.cleaned_data["contract_value"]
        if size:
            service = SERVICES.get(self._value("service"))
            value = self.cleaned_data["contract_value"] = size.rounded(
                is_lighting=bool(service and service.is_lighting)
            )
            if typed not in (None, value):
                text = say("The breaker or the loads give %(value)s. Enter that, or leave this blank.", value=value)
                self.add_error("contract_value", str(text))
        elif typed is None:
            self.add_error("contract_value", self.fields["contract_value"].error_messages["required"])

    def _convert_equipment(self) -> None:
        """A flat-rate list that names outputs is stored as inputs (約款19(3)イ(イ)d)."""
        if not (text := self.cleaned_data.get("equipment")):
            return
        with suppress(Refused):
            parse_equipment(text)
            return
        try:
            self.cleaned_data["equipment"] = converted = capacity.as_equipment(parse_loads(text))
            if len(converted) > _LONGEST_EQUIPMENT:
                raise Refused(say("That is too many loads for a flat rate."))
        except Refused as refusal:
            self.add_error("equipment", str(refusal))

    def _value(self, name: str) -> Any:
        """Read without validating the whole form, which would ask the register."""
        if name in self.fields and self.asks(name):
            with suppress(forms.ValidationError):
                return self.fields[name].clean(self.text_of(name))
        return None
