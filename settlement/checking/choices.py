"""The services and ways of setting contract power that a point may choose (約款19), and what each commits it to."""

from collections.abc import Iterator
from copy import copy
from datetime import date
from decimal import Decimal
from math import ceil
from typing import Any, NamedTuple

from contracts.applications.kinds import acceptance, locks
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Message, say
from contracts.terms.services import METHOD_LABELS, SERVICES, Method, Pricing, Service, Voltage

BREAKER_MARGIN = Decimal("1.5")
"""A breaker trips on a moment's load, and a peak is a half-hour's average. This margin is ours, not the tariff's."""


class Choice(NamedTuple):
    service: Service
    method: str
    value: Decimal | None

    @classmethod
    def of(cls, terms: SupplyTerms) -> "Choice":
        service = SERVICES[terms.service]
        method = terms.method if service.has_basic_charge else ""
        return cls(service, method, terms.contract_value if method not in ("", Method.MEASURED) else None)

    @property
    def key(self) -> str:
        return f"{self.service.code}:{self.method}:{self.value or ''}"

    @property
    def power(self) -> str:
        if not self.method:
            return ""
        is_kva = self.service.is_lighting and self.method == Method.BREAKER
        unit = "A" if self.method == Method.AMPERE else "kVA" if is_kva else "kW"
        return f"{METHOD_LABELS[Method(self.method)]}" + (f" {self.value:,f} {unit}" if self.value else "")


def can_choose(service: Service) -> bool:
    return not service.is_temporary and service.pricing is not Pricing.FLAT


def choices(terms: SupplyTerms, peak_kw: Decimal) -> list[Choice]:
    """The present terms first, then every other that an application could ask for."""
    now = Choice.of(terms)
    found = [now]
    for service in SERVICES.values():
        if can_choose(service) and (service.voltage, service.is_lighting) == (
            now.service.voltage,
            now.service.is_lighting,
        ):
            for method, value in _ways(now, peak_kw) if service.has_basic_charge else [("", None)]:
                asked: Any = copy(terms)
                asked.service, asked.method, asked.contract_value = service.code, method, value
                refusals = acceptance.supply_refusals(asked, expected_kw=peak_kw, is_special=True)
                if (choice := Choice(service, method, value)) not in found and not any(refusals):
                    found.append(choice)
    return found


def _ways(now: Choice, peak_kw: Decimal) -> Iterator[tuple[str, Decimal | None]]:
    """A limiter or a breaker that the point already has keeps its size."""
    if now.method:
        yield now.method, now.value
    yield Method.MEASURED, None
    if now.service.voltage is not Voltage.LOW:
        yield Method.AGREED, Decimal(ceil(peak_kw))
        return
    needed = peak_kw * BREAKER_MARGIN
    amperes = [each for each in acceptance.AMPERES if each >= needed * 10] if now.service.is_lighting else []
    if now.method == Method.MEASURED or not now.method:
        yield from [(Method.AMPERE, Decimal(amperes[0]))] if amperes else [(Method.BREAKER, Decimal(ceil(needed) or 1))]


def commitments(now: Choice, choice: Choice) -> Iterator[Message]:
    """What follows from making the change."""
    if choice.service is not now.service:
        if choice.service.pricing is Pricing.STANDARD:
            yield say("For a year, no return to a time-of-use or energy-only service (約款19(3)ホ(ハ)).")
        else:
            yield say("The service is then kept for a year (約款19(3)ホ(ロ)).")
    is_low = now.service.voltage is Voltage.LOW
    if (
        is_low
        and now.method
        and choice.method
        and (now.method == Method.MEASURED) != (choice.method == Method.MEASURED)
    ):
        yield say("The way of setting contract power is then kept for a year (約款19(2)イ(ニ)).")
    if choice.value and (choice.method, choice.value) != (now.method, now.value):
        if is_low:
            yield say("The size is 1.5 times the half-hour peak. Confirm it on site, or the breaker may trip.")
        else:
            yield say("Demand above agreed power bears the excess charge (約款41).")
        yield say("Lowering it within a year of setting or raising it is settled afterwards (約款54).")


def lock_on(terms: SupplyTerms, choice: Choice, day: date) -> Message | None:
    """Why the change cannot be made on that day."""
    return locks.service_lock(terms, choice.service.code, day) or locks.method_lock(terms, choice.method, day)
