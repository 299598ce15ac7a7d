from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from contracts.core.models import User
from contracts.core.panels import MOST_ITEMS, Item, Panel
from contracts.register.scope import visible
from settlement.works.models import Project


def to_agree(user: User) -> Panel:
    waiting = visible(user, Project.objects.filter(state=Project.State.ESTIMATED)).order_by("pk")
    items = [
        Item(job, job.get_absolute_url(), job.get_purpose_display(), amount=job.amount) for job in waiting[:MOST_ITEMS]
    ]
    return Panel(_("Estimates awaiting your agreement"), items, waiting.count(), reverse("works"), order=10)


def to_handle(user: User) -> Panel:
    waiting = Project.objects.filter(state__in=[Project.State.AGREED, Project.State.CALLED_OFF]).order_by("pk")
    items = [
        Item(job, reverse("admin:works_project_change", args=[job.pk]), job.status) for job in waiting[:MOST_ITEMS]
    ]
    return Panel(_("Works to start or settle"), items, waiting.count(), reverse("admin:works_project_changelist"))
