"""Reminders, shortened due dates, suspensions and direct collection."""

from functools import partial
from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.urls import URLPattern, reverse
from django.utils.translation import gettext_lazy as _

from contracts.core.admin import Button, ReadOnlyAdmin, badge, row_actions
from contracts.core.roles import Role, has_role
from contracts.register.admin.points import PointField
from contracts.register.models import Point
from settlement.ledger import direct, due_dates, suspensions
from settlement.ledger.admin.base import ActingAdmin, CheckedForm, DayForm
from settlement.ledger.admin.requests import RequestAdmin
from settlement.ledger.models import CreditEvent, DirectCollection, Reminder, Suspension


class SteppingAdmin(ActingAdmin):
    """Shows the next steps above a record."""

    change_form_before_template = "ledger/steps.html"
    ordering = ["-pk"]

    def steps(self, user: Any, item: Any) -> dict[str, object]:
        """Labels by the name of the route."""
        raise NotImplementedError

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        item, prefix = context.get("original"), f"admin:ledger_{self.opts.model_name}_"
        steps = self.steps(request.user, item) if item else {}
        context["steps"] = [
            Button(label, reverse(prefix + name, args=[item.pk])) for name, label in steps.items() if item
        ]
        return super().render_change_form(request, context, *args, **kwargs)


@admin.register(Reminder)
class ReminderAdmin(ReadOnlyAdmin):
    list_display = fields = ["sent_date", "party", "entry", "due_date", "outstanding", "stage"]
    list_select_related = ["entry__party"]
    search_fields = ["entry__party__code", "entry__party__name", "entry__invoice__number"]
    ordering = ["-pk"]

    @admin.display(description=_("party"), ordering="entry__party__code")
    def party(self, reminder: Reminder) -> object:
        return reminder.entry.party


class CreditEventForm(CheckedForm):
    check = staticmethod(due_dates.check)


@admin.register(CreditEvent)
class CreditEventAdmin(SteppingAdmin):
    edit_roles = (Role.APPROVER,)
    form = CreditEventForm
    list_display = ["party", "ground", "event_date", "lifted_date", "reason"]
    list_select_related = ["party"]
    search_fields = ["party__code", "party__name"]
    autocomplete_fields = ["party"]
    LIFT = _("Return to 30-day due dates")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["lifted_date"] if obj else []

    def save_model(self, request: Any, obj: CreditEvent, form: Any, change: bool) -> None:
        due_dates.record(obj, by=request.user)

    def steps(self, user: Any, item: CreditEvent) -> dict[str, object]:
        return {"lift": self.LIFT} if has_role(user, Role.APPROVER) and not item.lifted_date else {}

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("<int:pk>/lift/", self.lift_view, "lift", Role.APPROVER), *super().get_urls()]

    def lift_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        event = self.object_or_404(request, pk)
        intro = _("This holds for charges that arise from tomorrow, and the party is told (約款34(5)).")
        act = partial(due_dates.lift, event)
        return self.ask(request, forms.Form, act, title=self.LIFT, intro=intro, back=self.url_of(event))


class SuspensionForm(CheckedForm):
    check = staticmethod(suspensions.check)
    point = PointField(label=_("point number"))


@admin.register(Suspension)
class SuspensionAdmin(SteppingAdmin):
    edit_roles = (Role.CLERK, Role.REVIEWER)
    form = SuspensionForm
    list_display = ["point", "contract", "ground", "status", "warned_date", "suspended_date", "resolved_date"]
    list_select_related = ["point", "contract"]
    search_fields = ["point__number", "contract__number"]
    SUSPEND, RESUME, WITHDRAW = _("Suspend supply"), _("Resume supply"), _("Withdraw the warning")

    @admin.display(description=_("state"))
    def status(self, item: Suspension) -> str:
        if item.resolved_date:
            return badge(_("Resolved"))
        return badge(_("Supply suspended"), "error") if item.suspended_date else badge(_("Warned"), "warning")

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["contract", "suspended_date", "resolved_date"] if obj else []

    def save_model(self, request: Any, obj: Suspension, form: Any, change: bool) -> None:
        suspensions.warn(obj, by=request.user)

    def steps(self, user: Any, item: Suspension) -> dict[str, object]:
        if item.resolved_date or not has_role(user, Role.APPROVER, *self.edit_roles):
            return {}
        if item.suspended_date:
            return {"resolve": self.RESUME}
        return {"resolve": self.WITHDRAW} | ({"suspend": self.SUSPEND} if has_role(user, Role.APPROVER) else {})

    def get_urls(self) -> list[URLPattern]:
        return [
            self.page_url("<int:pk>/suspend/", self.suspend_view, "suspend", Role.APPROVER),
            self.page_url("<int:pk>/resolve/", self.resolve_view, "resolve", Role.APPROVER, *self.edit_roles),
            *super().get_urls(),
        ]

    def suspend_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        item = self.object_or_404(request, pk)
        intro = _("From this day until it is resumed, the point pays the charge for no use (約款47).")
        act = partial(suspensions.suspend, item)
        return self.ask(request, DayForm, act, title=self.SUSPEND, intro=intro, back=self.url_of(item))

    def resolve_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        item = self.object_or_404(request, pk)
        title = self.RESUME if item.suspended_date else self.WITHDRAW
        act = partial(suspensions.resolve, item)
        return self.ask(request, DayForm, act, title=title, intro=item.point, back=self.url_of(item))


@row_actions.add
def _warning_button(request: HttpRequest, item: Any) -> Button | None:
    if isinstance(item, Point) and has_role(request.user, *SuspensionAdmin.edit_roles):
        return Button(_("Warn of suspension"), f"{reverse('admin:ledger_suspension_add')}?point={item.number}")
    return None


class DirectCollectionForm(CheckedForm):
    check = staticmethod(direct.check)
    point = PointField(label=_("receiving point number"), kind=Point.Kind.RECEIVING)


@admin.register(DirectCollection)
class DirectCollectionAdmin(RequestAdmin, SteppingAdmin):
    form = DirectCollectionForm
    list_display = ["point", "contract", "ground", "first_date", "last_date", "state"]
    search_fields = ["point__number", "contract__number"]
    autocomplete_fields = ["contract"]
    END = _("End direct collection")

    def steps(self, user: Any, item: DirectCollection) -> dict[str, object]:
        is_open = item.state == item.State.APPROVED and not item.last_date
        return {"end": self.END} if is_open and has_role(user, Role.APPROVER) else {}

    def get_urls(self) -> list[URLPattern]:
        return [self.page_url("<int:pk>/end/", self.end_view, "end", Role.APPROVER), *super().get_urls()]

    def end_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        item = self.object_or_404(request, pk)
        intro = _("Periods that open after this day are billed to the generation contract again.")
        return self.ask(
            request, DayForm, partial(direct.end, item), title=self.END, intro=intro, back=self.url_of(item)
        )
