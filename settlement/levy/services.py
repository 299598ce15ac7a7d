"""Writes for the change levy: its contracts' terms, snapshots and exemptions."""

from collections.abc import Sequence

from django.db import transaction

from contracts.core import audit, changes
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Contract
from contracts.terms.calendar import JAPAN
from contracts.terms.messages import Refused, phrase, say
from settlement.levy.models import Capacity, Exemption, UsePlan
from settlement.levy.review import term

REVOKED = phrase("levy.revoked", "Revoked the exemption")


def follow_parents() -> None:
    """要綱5(2). Settlement reads the parent's dates itself; this keeps the register showing the same."""
    for contract in (
        Contract.objects.filter(kind=Contract.Kind.CHANGE_LEVY).exclude(parent=None).select_related("parent")
    ):
        if (contract.start_date, contract.end_date) != term(contract):
            contract.start_date, contract.end_date = term(contract)
            contract.save()


@transaction.atomic
def store_plans(plans: Sequence[UsePlan]) -> None:
    if UsePlan.objects.bulk_create(plans, batch_size=500):
        changes.record({plan.contract.number for plan in plans}, min(plan.date for plan in plans))


@transaction.atomic
def store_capacity(rows: Sequence[Capacity]) -> None:
    if Capacity.objects.bulk_create(rows, batch_size=500):
        numbers = Contract.objects.filter(kind=Contract.Kind.CHANGE_LEVY).values_list("number", flat=True)
        changes.record(numbers, min(row.date for row in rows))


def note_exemption(exemption: Exemption) -> None:
    changes.record([exemption.contract.number], exemption.starts_at.astimezone(JAPAN).date())


@transaction.atomic
def revoke(exemption: Exemption, *, by: User) -> None:
    require_role(by, Role.APPROVER)
    if exemption.state != Exemption.State.APPROVED or exemption.is_revoked:
        raise Refused(say("Only an exemption that is in force can be revoked."))
    exemption.is_revoked = True
    exemption.save()
    audit.log(REVOKED, exemption, by=by)
    note_exemption(exemption)
