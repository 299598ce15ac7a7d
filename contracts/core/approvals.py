"""The second person: one rule for every request that staff make of each other."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db import transaction

from contracts.core import audit, changes, clock
from contracts.core.models import Approvable, Fact, User
from contracts.core.roles import Role, require_role
from contracts.terms.messages import Refused, phrase, say

REQUESTED = phrase("approval.requested", "Asked for approval")
APPROVED = phrase("approval.approved", "Approved the request")
REJECTED = phrase("approval.rejected", "Rejected the request")

A = TypeVar("A", bound=Approvable)
_effects: dict[type[Approvable], Callable[[Any], object]] = {}


def effect_of(model: type[A]) -> Callable[[Callable[[A], object]], Callable[[A], object]]:
    """Register what approval does. It runs in the approving transaction, and may raise `Refused`."""

    def register(function: Callable[[A], object]) -> Callable[[A], object]:
        _effects[model] = function
        return function

    return register


@transaction.atomic
def request(item: A, *, by: User) -> A:
    item.requested_by = by
    item.save()
    audit.log(REQUESTED, item, by=by)
    return item


@transaction.atomic
def approve(item: A, *, by: User) -> A:
    require_role(by, Role.APPROVER)
    if item.requested_by_id == by.pk:
        raise Refused(say("Whoever made a request cannot approve it."))
    item = _decide(item, Approvable.State.APPROVED, by=by)
    if effect := _effects.get(type(item)):
        effect(item)
    audit.log(APPROVED, item, by=by)
    return item


@transaction.atomic
def reject(item: A, *, by: User) -> A:
    if item.requested_by_id != by.pk:
        require_role(by, Role.APPROVER)
    item = _decide(item, Approvable.State.REJECTED, by=by)
    audit.log(REJECTED, item, by=by)
    return item


def _decide(item: A, state: str, *, by: User) -> A:
    if isinstance(item, Fact):
        changes.hold_still()
    item = type(item)._default_manager.select_for_update(of=["self"]).get(pk=item.pk)
    if item.state != Approvable.State.PENDING:
        raise Refused(say("This request has already been decided."))
    item.state, item.decided_by, item.decided_at = state, by, clock.now()
    item.save()
    return item
