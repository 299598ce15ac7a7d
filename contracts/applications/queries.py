import re
from typing import Any

from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, When

from contracts.applications import cases
from contracts.applications.fields import plain
from contracts.applications.models import WITH_STAFF, Application, Comment, State
from contracts.applications.registry import KINDS, ApplicationKind, Family
from contracts.core import audit
from contracts.core.models import AuditEntry
from contracts.core.roles import Role, has_role
from contracts.register.scope import visible

TO_REVIEW = Q(state__in=WITH_STAFF, reviewed_by=None)
TO_APPROVE = Q(state=State.IN_REVIEW, reviewed_by__isnull=False)
OPEN_FIRST = Case(When(state__in=WITH_STAFF, then=0), When(decided_date=None, then=1), default=2).asc()
BY_DEADLINE = (F("deadline_date").asc(nulls_last=True), "pk")

_INTERNAL_STEPS = ("application.noted", "application.reviewed")


def applications_for(user: Any) -> QuerySet[Application]:
    """What `scope.visible` allows, less what an applicant has never sent: staff have no business with that."""
    found = visible(user, Application.objects.select_related("party", "contract"))
    return (
        found.filter(Q(deadline_date__isnull=False) | Q(created_by__is_staff=True)) if has_role(user, *Role) else found
    )


def unanswered() -> Q:
    """A filter for applications whose thread ends with the applicant's message."""
    thread = Comment.objects.filter(is_internal=False)
    reply = thread.filter(application=OuterRef("application"), pk__gt=OuterRef("pk"), author__is_staff=True)
    return Q(pk__in=thread.filter(~Exists(reply), author__is_staff=False).values("application"))


def kinds_by_family(*, for_staff: bool = False) -> dict[Family, list[ApplicationKind]]:
    families = [family for family in Family if for_staff or family is not Family.OPERATOR]
    grouped = {family: [kind for kind in KINDS.values() if kind.family is family] for family in families}
    return {family: kinds for family, kinds in grouped.items() if kinds}


def steps_for_applicant(application: Application) -> QuerySet[AuditEntry]:
    steps = audit.entries_for(application).exclude(action__in=_INTERNAL_STEPS)
    return steps.filter(action="application.act_decided") if application.is_by_operator else steps


def by_number(text: str) -> Q | None:
    """A filter for the application with this number, if the text is one."""
    found = re.fullmatch(r"A-?([0-9]{1,12})", plain(text).upper())
    return Q(pk=int(found[1])) if found else None


def partner_of(application: Application) -> Application | None:
    try:
        return application.rules.partner(cases.examine(application))
    except cases.Unacceptable:
        return None
