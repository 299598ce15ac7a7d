"""The one function that decides what a user may see, for pages, the API, downloads and exports."""

from functools import reduce
from operator import or_
from typing import Any, TypeVar

from django.db.models import Exists, Model, OuterRef, Q, QuerySet

from contracts.core.roles import Role, has_role
from contracts.register.models import Member

M = TypeVar("M", bound=Model)


def membership(user: Any) -> Member | None:
    return getattr(user, "member", None) if user.is_active else None


def visible(user: Any, queryset: QuerySet[M]) -> QuerySet[M]:
    """Staff see everything, a member sees their party's rows, and anyone else sees nothing.

    The model's `party_path` leads to the party; a tuple gives several ways through to-many relations. Its
    optional `party_sees`, a Q, hides rows that are the party's but not yet for its eyes, such as drafts.
    """
    if has_role(user, *Role):
        return queryset
    if not (member := membership(user)):
        return queryset.none()
    model: Any = queryset.model
    queryset = queryset.filter(getattr(model, "party_sees", Q()))
    if isinstance(model.party_path, str):
        return queryset.filter(**{model.party_path: member.party_id})
    same = model._default_manager.filter(pk=OuterRef("pk"))
    return queryset.filter(reduce(or_, (Exists(same.filter(**{path: member.party_id})) for path in model.party_path)))
