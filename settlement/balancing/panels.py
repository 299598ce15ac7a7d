"""What balancing shows on the two home pages."""

from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.core import clock
from contracts.core.models import User
from contracts.core.panels import MOST_ITEMS, Item, Panel
from contracts.register.models import BalancingGroup
from contracts.register.scope import visible
from contracts.terms.calendar import DAY
from settlement.balancing import oversight, plans, reminders


def plans_to_correct(user: User) -> Panel:
    tomorrow = clock.today() + DAY
    groups = visible(user, reminders.planning_here(tomorrow))[:MOST_ITEMS]
    items = [
        Item(f"{group.code} {tomorrow:%Y/%m/%d}", plans.day_path(group, tomorrow), problems[0], is_urgent=True)
        for group in groups
        if (problems := plans.open_problems(group, tomorrow))
    ]
    return Panel(_("Plans to correct"), items, order=15)


def far_from_plan(user: User) -> Panel:
    groups = BalancingGroup.objects.filter(pk__in=oversight.persistently_far()).select_related("contract__party")
    path = reverse("admin:balancing_statement_changelist")
    items = [Item(group.code, f"{path}?q={group.code}", group.contract.party.name) for group in groups]
    return Panel(_("Groups persistently far from plan"), items, path=f"{path}?deviation=persistent")
