"""Applications on the two home pages."""

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.applications.kinds.common import within_months
from contracts.applications.models import WITH_STAFF, Application, State
from contracts.applications.queries import BY_DEADLINE, TO_APPROVE, TO_REVIEW, applications_for
from contracts.core import clock
from contracts.core.models import User
from contracts.core.panels import MOST_ITEMS, Item, Panel
from contracts.core.roles import Role, has_role
from contracts.terms.calendar import add_months

_NEXT_STEP = {
    "receiving_study": ("study", 12),
    "congestion_inquiry": ("earlier", 2),
    "congestion_outline": ("earlier", 1),
}
"""For an answered study, the field by which the next application names it, and the months in which to apply."""


def _title(application: Application) -> str:
    return f"{application.number} {application.rules.label}"


def needing_action(user: User) -> Panel:
    found = applications_for(user).filter(state__in=[State.RETURNED, State.DRAFT]).order_by("-state", "-pk")
    items = [
        Item(_title(each), each.get_absolute_url(), each.reason or State(each.state).label, is_urgent=bool(each.reason))
        for each in found[:MOST_ITEMS]
    ]
    path = f"{reverse('applications')}?state=yours"
    return Panel(
        _("Applications that need you"), items, found.count(), path, _("Nothing is waiting for you."), order=10
    )


def awaiting_answer(user: User) -> Panel:
    found = applications_for(user).filter(state__in=WITH_STAFF).order_by(*BY_DEADLINE)
    items = [
        Item(_title(each), each.get_absolute_url(), each.point_number, each.deadline_date)
        for each in found[:MOST_ITEMS]
    ]
    path = f"{reverse('applications')}?state=waiting"
    return Panel(_("Applications awaiting an answer"), items, found.count(), path, order=20)


def studies_to_follow_up(user: User) -> Panel:
    today, items = clock.today(), []
    mine = applications_for(user)
    for study in mine.filter(kind__in=_NEXT_STEP, state=State.APPROVED, decided_date__gte=add_months(today, -13)):
        assert study.decided_date
        field, months = _NEXT_STEP[study.kind]
        last = within_months(study.decided_date, months)
        is_for_a_plant = study.data.get("purpose", "generation") == "generation"
        if is_for_a_plant and last >= today and not mine.filter(**{f"data__{field}": study.number}).exists():
            items.append(Item(_title(study), study.get_absolute_url(), _("Apply for the next step by this day."), last))
    return Panel(_("Answered studies"), sorted(items, key=lambda item: item.due_date or today), order=21)


def _queue(title: str, found: QuerySet[Application], name: str) -> Panel:
    items = [
        Item(
            _title(each),
            reverse("admin:applications_application_change", args=[each.pk]),
            each.party.name,
            each.deadline_date,
        )
        for each in found.order_by(*BY_DEADLINE)[:MOST_ITEMS]
    ]
    path = f"{reverse('admin:applications_application_changelist')}?queue={name}"
    return Panel(title, items, found.count(), path, _("No application is waiting."), order=10)


def to_review(user: User) -> Panel | None:
    if not has_role(user, Role.REVIEWER, Role.AUDITOR):
        return None
    return _queue(_("Applications to review"), applications_for(user).filter(TO_REVIEW), "review")


def to_approve(user: User) -> Panel | None:
    if not has_role(user, Role.APPROVER, Role.AUDITOR):
        return None
    return _queue(_("Applications to approve"), applications_for(user).filter(TO_APPROVE), "approve")
