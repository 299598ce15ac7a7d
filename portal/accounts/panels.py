"""The home pages' panels that belong to no one app."""

from django.apps import apps
from django.contrib import admin
from django.db.models import Count, Min, Model, Sum
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from contracts.core import formats
from contracts.core.models import Approvable, User
from contracts.core.panels import MOST_ITEMS, Item, Panel
from contracts.register.models import Notice
from contracts.register.scope import visible
from portal.accounts.models import SignUp
from settlement.billing.models import Hold, Invoice, Run


def unread_notices(user: User) -> Panel:
    unread = visible(user, Notice.objects.filter(read_at=None)).order_by("-created_at", "-pk")
    items = [
        Item(notice.message, reverse("notice", args=[notice.pk]), formats.day(notice.created_at))
        for notice in unread[:MOST_ITEMS]
    ]
    return Panel(_("Unread notices"), items, unread.count(), reverse("notices"), _("You have read them all."), order=40)


def sign_ups(user: User) -> Panel:
    waiting = SignUp.objects.filter(state=SignUp.State.PENDING).order_by("pk")
    items = [Item(each.name, _page(SignUp, each.pk), formats.day(each.created_at)) for each in waiting[:MOST_ITEMS]]
    path = _page(SignUp, state__exact=SignUp.State.PENDING)
    return Panel(_("Companies to verify"), items, waiting.count(), path, order=15)


def requests_to_approve(user: User) -> Panel:
    """Every kind of request that needs a second person, whichever app it is in."""
    items = []
    for model in apps.get_models():
        if issubclass(model, Approvable) and (count := model._default_manager.filter(state="pending").count()):
            waiting = _("%(count)s waiting") % {"count": f"{count:,}"}
            items.append(Item(capfirst(model._meta.verbose_name_plural), _page(model, state__exact="pending"), waiting))
    return Panel(_("Requests awaiting a second person"), items, order=15)


def held_charges(user: User) -> Panel:
    months = list(Hold.objects.values("month").annotate(count=Count("pk"), since=Min("held_at")).order_by("month"))
    items = [
        Item(
            f"{row['month']:%Y/%m}",
            _page(Hold, month=row["month"]),
            _("%(count)s held, the oldest since %(day)s")
            % {"count": f"{row['count']:,}", "day": formats.day(row["since"])},
            is_urgent=True,
        )
        for row in months
    ]
    total = sum(row["count"] for row in months)
    return Panel(_("Charges held back"), items, total, _page(Hold), _("No charge is held back."), order=20)


def drafts_to_issue(user: User) -> Panel:
    drafts = Invoice.objects.filter(number=None).values("month")
    months = list(drafts.annotate(count=Count("pk"), amount=Sum("total")).order_by("month"))
    items = []
    for row in months[:MOST_ITEMS]:
        run = Run.objects.filter(month=row["month"]).order_by("pk").last()
        link = _page(Run, run.pk if run else None)
        detail = _("%(count)s drafted") % {"count": f"{row['count']:,}"}
        items.append(Item(f"{row['month']:%Y/%m}", link, detail, amount=row["amount"]))
    total = sum(row["count"] for row in months)
    return Panel(_("Invoices to issue"), items, total, _page(Run), _("No draft is waiting."), order=25)


def _page(model: type[Model], pk: int | None = None, **filters: object) -> str:
    """The admin's page for the row, or else its list. A model may have neither."""
    if not admin.site.is_registered(model):
        return ""
    name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
    return reverse(f"{name}_change", args=[pk]) if pk else reverse(f"{name}_changelist", query=filters)
