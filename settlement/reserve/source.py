"""The month's reserve charges, and the energy that they take out of imbalance."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from contracts.register import queries
from contracts.register.models import Contract
from contracts.terms.calendar import DAY, SLOTS, add_months
from contracts.terms.half_hours import midnight
from contracts.terms.messages import phrase, verbatim
from contracts.terms.rounding import MICRO, half_up
from settlement.balancing.hooks import Instructed
from settlement.billing.kinds import Kind
from settlement.billing.queries import standing_charges
from settlement.billing.sources import Outcome, Scope, Source
from settlement.metering.packing import Integers
from settlement.reserve.models import Instruction, Resource, TaxRate
from settlement.reserve.series import INVOICE, PURCHASE
from settlement.reserve.starts import start_lines
from settlement.reserve.timeline import Timeline
from settlement.rules.reserve import charges, resources, times
from settlement.rules.working import Due, Held, Line, MissingInput

OF_RESOURCE = phrase("reserve.of_resource", "Reserve resource %(resource)s, %(cause)s")
REFUND = "refund"
"""Marks start-up cost that the provider pays, so that a change of sign is a credit and a new charge."""


class ReserveSource(Source):
    name = "reserve"
    kinds = (
        Kind(charges.UP, phrase("reserve.kind.up", "Up adjustment energy charge"), PURCHASE),
        Kind(charges.DOWN, phrase("reserve.kind.down", "Down adjustment energy charge"), INVOICE),
        Kind(charges.STARTUP, phrase("reserve.kind.startup", "Start-up cost"), PURCHASE),
        Kind(charges.CONDENSER, phrase("reserve.kind.condenser", "Condenser running cost"), PURCHASE),
    )

    def plan(self, scope: Scope) -> list[int]:
        is_covered = scope.last_as_of_date and scope.last_as_of_date >= scope.month.replace(day=times.NOTICE_DAY)
        if is_covered and not scope.changed:
            return []
        return list(Contract.objects.filter(kind=Contract.Kind.RESERVE).values_list("pk", flat=True))

    def work(self, scope: Scope, part: Any) -> Outcome:
        """A contract's resources are added up before anything is truncated, so they share one charge of each kind."""
        contract = Contract.objects.get(pk=part)
        own = list(contract.resources.select_related("contract"))
        outcome = Outcome(subjects=[contract.number, *(resource.code for resource in own)])
        month = add_months(scope.month, -times.MONTHS_TO_SETTLE)
        obligation_date = times.statement_date(month, queries.business_days())
        first, end = max(month, contract.start_date), min(add_months(month, 1), contract.end_date or date.max)
        if first >= end or not scope.includes(obligation_date):
            return outcome

        lines: dict[str, list[Line]] = {kind.code: [] for kind in self.kinds}
        for resource in own:
            try:
                for kind, found in lines_of(resource, month).items():
                    lines[kind] += found
            except MissingInput as gap:
                outcome.held.append(Held(contract.pk, resource.code, gap.cause))
        try:
            _keep_what_was_billed(contract, month, outcome.held)
            rates = {"provider_percent": _rate(contract, month), "operator_percent": _rate(None, month)}
            taxed = list(charges.with_taxes(lines, **rates))
        except MissingInput as gap:
            outcome.held.append(Held(contract.pk, contract.number, gap.cause))
            return outcome
        for kind, is_purchase, working in taxed:
            reference = REFUND if kind == charges.STARTUP and not is_purchase else ""
            series = PURCHASE if is_purchase else INVOICE
            days = (month, first, end - DAY, obligation_date)
            outcome.due.append(Due(kind, contract.pk, contract.number, *days, working, reference, series.code))
        return outcome


def lines_of(resource: Resource, month: date) -> dict[str, list[Line]]:
    """運用規程39, by kind of charge and before taxes."""
    end = add_months(month, 1)
    timeline = Timeline(resource, month, end)
    items = [item for slot in timeline.counted for item in timeline.priced(slot)]
    costs = resource.condenser_costs.filter(date__gte=month, date__lt=end).order_by("date", "pk")
    return {
        charges.UP: charges.energy_lines(resource.code, items, is_up=True),
        charges.DOWN: charges.energy_lines(resource.code, items, is_up=False),
        charges.STARTUP: start_lines(resource, month, end) if resource.kind == resources.Kind.GENERATOR else [],
        charges.CONDENSER: [charges.condenser_line(resource.code, c.amount, verbatim(c.basis)) for c in costs],
    }


def _keep_what_was_billed(contract: Contract, month: date, held: list[Held]) -> None:
    """Leaving out a resource that is already on a document would take its money back, so the contract waits."""
    if held:
        issued = standing_charges().filter(subject=contract.number, period_date=month, contract=contract)
        billed = {code for charge in issued for code in charges.resources_in(charge.lines)}
        for each in held:
            if each.subject in billed:
                raise MissingInput(OF_RESOURCE(resource=each.subject, cause=each.cause))


def _rate(contract: Contract | None, month: date) -> Decimal | None:
    rates = TaxRate.objects.filter(contract=contract, effective_date__lt=add_months(month, 1))
    return rates.order_by("effective_date", "pk").values_list("percent", flat=True).last()


def adjustment_by_point(first: date, end: date) -> Iterator[Instructed]:
    """約款31(20)-(25): what a point did under instruction is paid for here, and is not imbalance."""
    instructed = Instruction.objects.filter(starts_at__lt=midnight(end), ends_at__gt=midnight(first))
    for resource in Resource.objects.filter(pk__in=instructed.values("resource")).select_related("contract"):
        yield from _adjustment_of(Timeline(resource, first, end))


def _adjustment_of(timeline: Timeline) -> Iterator[Instructed]:
    energy: dict[int, Integers] = defaultdict(lambda: np.zeros(timeline.size, np.int64))
    try:
        for slot in timeline.counted:
            for point, metered in timeline.metered(slot).items():
                energy[point.pk][slot] = half_up(metered.adjustment * MICRO)
    except MissingInput as gap:
        problem = OF_RESOURCE(resource=timeline.resource.code, cause=gap.cause)
        for point in timeline.book.points:
            yield Instructed(point.pk, energy[point.pk].reshape(-1, SLOTS), problem)
    else:
        for point_id, values in energy.items():
            yield Instructed(point_id, values.reshape(-1, SLOTS))
