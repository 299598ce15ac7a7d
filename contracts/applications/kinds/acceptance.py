"""Which terms the operator accepts for a supply point (約款19 to 21). Loaded files are not held to these."""

from collections.abc import Iterator
from decimal import Decimal

from contracts.applications.kinds.common import year_from
from contracts.applications.registry import Problem
from contracts.register.models import SupplyTerms
from contracts.terms.equipment import parse_equipment
from contracts.terms.messages import Message, say
from contracts.terms.services import SERVICES, Method, Pricing, Voltage

AMPERES = (5, 10, 15, 20, 30, 40, 50, 60)
TEMPORARY_AMPERES = (40, 50, 60)
LEAST_KVA = 6
MOST_FLAT_VA = 400
MOST_TEMPORARY_FLAT_KW = 5
AGREED_FROM_KW = 500
LEAST_STANDBY_KW = 50
USUAL_KW = {Voltage.LOW: (0, 50), Voltage.HIGH: (50, 2000), Voltage.EXTRA_HIGH: (2000, None)}


def supply_refusals(
    terms: SupplyTerms, *, expected_kw: Decimal | None = None, is_special: bool = False
) -> Iterator[Problem]:
    """`is_special` lifts what the tariff sets only as a rule (原則として); a reviewer then judges the reason."""
    service = SERVICES[terms.service]
    if service.pricing is Pricing.ENERGY_ONLY and not terms.contract.is_self_wheeling:
        yield Problem(say("This service is for self-wheeling only (%(article)s).", article=service.article), "service")
    if service.is_temporary and not (terms.end_date and terms.end_date < year_from(terms.start_date)):
        yield Problem(say("A temporary service is for less than a year (約款20(1))."), "end_date")
    if service.code == "lighting_flat" and sum(load.watts for load in parse_equipment(terms.equipment)) > MOST_FLAT_VA:
        yield Problem(say("The flat rate is for 400 VA or less (約款19(3)イ(イ))."), "equipment")
    if method := _method_refusal(terms, expected_kw):
        yield Problem(method, "method")
    elif value := _value_refusal(terms):
        yield Problem(value, "contract_value")
    elif not is_special:
        yield from _unusual_size(terms, expected_kw)
    if not is_special:
        yield from small_standby(terms)


def _stated(terms: SupplyTerms) -> Decimal | None:
    """A loaded file may give a value beside a measured peak, where it sets nothing."""
    return None if terms.method == Method.MEASURED else terms.contract_value


def small_standby(terms: SupplyTerms) -> Iterator[Problem]:
    for field in ("standby_a_kw", "standby_b_kw"):
        if (kw := getattr(terms, field)) and kw < LEAST_STANDBY_KW and kw != terms.contract_value:
            yield Problem(say("As a rule, standby power is 50 kW or more (約款21(2))."), field)


def reduction_refusal(terms: SupplyTerms, kw: Decimal) -> Message | None:
    if terms.method != Method.MEASURED or kw >= AGREED_FROM_KW:
        return say("An agreed reduction is for a measured peak, and to under 500 kW (約款19(2)イ(イ)c).")
    return _unit_refusal(terms, kw)


def _unit_refusal(terms: SupplyTerms, value: Decimal) -> Message | None:
    is_half = value == Decimal("0.5") and SERVICES[terms.service].voltage is Voltage.LOW
    if not value or (value % 1 and not is_half):
        return say("Contract power and capacity are whole numbers, or 0.5 kW at low voltage (約款6).")
    return None


def _method_refusal(terms: SupplyTerms, expected_kw: Decimal | None) -> Message | None:
    service, method = SERVICES[terms.service], terms.method
    if not service.has_basic_charge:
        return None
    if service.is_temporary:
        return say("A temporary service has no measured peak (約款20(2)).") if method == Method.MEASURED else None
    if service.voltage is Voltage.LOW:
        return say("Agreed power is not for low voltage (約款19(2)イ).") if method == Method.AGREED else None
    kw = _stated(terms) or expected_kw or 0
    if method != Method.AGREED and (service.voltage is Voltage.EXTRA_HIGH or kw >= AGREED_FROM_KW):
        return say("From 500 kW, and at extra-high voltage, contract power is agreed (約款19(2)ロ).")
    if method == Method.AGREED and service.voltage is Voltage.HIGH and kw < AGREED_FROM_KW:
        return say("Under 500 kW, contract power follows the measured peak (約款19(2)イ).")
    return None


def _value_refusal(terms: SupplyTerms) -> Message | None:
    service, value = SERVICES[terms.service], _stated(terms)
    if value is None:
        return None
    if terms.method == Method.AMPERE:
        allowed = TEMPORARY_AMPERES if service.is_temporary else AMPERES
        amperes, article = ", ".join(map(str, allowed)), "約款20(2)イ" if service.is_temporary else "約款19(2)イ(ロ)"
        text = say("The contract current is one of %(amperes)s A (%(article)s).", amperes=amperes, article=article)
        return None if value in allowed else text
    if problem := _unit_refusal(terms, value):
        return problem
    if service.is_lighting and value < LEAST_KVA:
        return say("A contract capacity is 6 kVA or more (約款19(2)イ(ロ), 20(2)イ).")
    if service.code == "power_temporary_flat" and value > MOST_TEMPORARY_FLAT_KW:
        return say("The temporary flat rate is for 5 kW or less (約款20(3)イ(ハ)).")
    return None


def _unusual_size(terms: SupplyTerms, expected_kw: Decimal | None) -> Iterator[Problem]:
    service = SERVICES[terms.service]
    kw = _stated(terms) or expected_kw
    least, below = USUAL_KW[service.voltage]
    if kw is not None and terms.method != Method.AMPERE and (kw < least or (below and kw >= below)):
        yield Problem(
            say(
                "As a rule, low voltage is for under 50 kW, high voltage for under 2,000 kW, and extra-high "
                "voltage for the rest (%(article)s). Choose another service, or give the special circumstances.",
                article=service.article,
            ),
            "contract_value" if _stated(terms) else "expected_kw",
        )
