"""Finding what a user asked for, among what they may see."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.http import Http404

from contracts.register.models import BalancingGroup
from contracts.register.scope import visible
from settlement.rules.balancing.plans import Role


def groups_of(user: Any) -> QuerySet[BalancingGroup]:
    return visible(user, BalancingGroup.objects.filter(contract__kind__in=list(Role)).select_related("contract__party"))


def group_or_404(user: Any, code: str) -> BalancingGroup:
    if code.isprintable() and (group := groups_of(user).filter(code=code).first()):
        return group
    raise Http404


def day_or_404(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise Http404 from None
    if not 2000 <= day.year < 2100:
        raise Http404
    return day
