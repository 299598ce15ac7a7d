"""What a supply point's terms must state for its service to be priced."""

from decimal import Decimal
from typing import Protocol

from contracts.terms.equipment import parse_equipment
from contracts.terms.messages import Message, Refused, say
from contracts.terms.services import SERVICES, Method, Pricing, Voltage

MOST_TEMPORARY_FLAT_VA = 3000


class StatedTerms(Protocol):
    service: str
    method: str
    contract_value: Decimal | None
    standby_a_kw: Decimal | None
    standby_b_kw: Decimal | None
    peak_shift_kw: Decimal | None
    equipment: str


def supply_problems(terms: StatedTerms) -> dict[str, Message]:
    """By field, what has no price. The rules for accepting an application are stricter, and are not here."""
    service = SERVICES[terms.service]
    problems = {}
    if service.pricing is Pricing.FLAT and service.is_lighting:
        if problem := _equipment_problem(terms.equipment, is_temporary=service.is_temporary):
            problems["equipment"] = problem
    elif service.pricing is Pricing.FLAT:
        if not terms.contract_value:
            problems["contract_value"] = say("This contract needs a contract value above zero.")
    elif service.has_basic_charge:
        if not terms.method:
            problems["method"] = say("Say how contract power is set: 実量, 電流, 主開閉器 or 協議.")
        elif terms.method == Method.AMPERE and not service.is_lighting:
            problems["method"] = say("An ampere contract is for lighting only (約款19(2)イ(ロ)).")
        elif terms.method == Method.BREAKER and service.voltage is not Voltage.LOW:
            problems["method"] = say("A main breaker contract is for low voltage only (約款19(2)イ).")
        elif terms.method != Method.MEASURED and not terms.contract_value:
            problems["contract_value"] = say("This contract needs a contract value above zero.")
    if service.voltage is Voltage.LOW:
        for field in ("standby_a_kw", "standby_b_kw"):
            if getattr(terms, field):
                problems[field] = say("Standby is for high and extra-high voltage only (約款21(1)).")
    if terms.peak_shift_kw and (service.voltage is Voltage.LOW or service.is_temporary or not service.has_basic_charge):
        problems["peak_shift_kw"] = say(
            "The peak-shift discount is for standard and time-of-use services above low voltage (約款19(4))."
        )
    return problems


def _equipment_problem(text: str, *, is_temporary: bool) -> Message | None:
    try:
        loads = parse_equipment(text)
    except Refused as refusal:
        return refusal.message
    if not loads:
        return say("A flat-rate lighting service needs its list of equipment.")
    if is_temporary and sum(load.watts for load in loads) > MOST_TEMPORARY_FLAT_VA:
        return say("The temporary flat rate has no price above 3 kVA (約款20(3)イ(イ)).")
    return None
