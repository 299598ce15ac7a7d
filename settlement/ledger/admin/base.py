"""What the ledger's staff pages share."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.admin import StaffAdmin
from contracts.terms.messages import Refused
from settlement.ledger.statements import date_field


class DayForm(forms.Form):
    day = date_field(_("date"), initial=clock.today)


class CheckedForm(forms.ModelForm[Any]):
    """Shows a service's refusal in the form, before anything is stored."""

    check: Callable[[Any], object]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if isinstance(ground := self.fields.get("ground"), forms.ChoiceField):
            # The admin would preselect the first, and a ground must be chosen on purpose.
            ground.choices = self._meta.model._meta.get_field("ground").get_choices()

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if not self.errors:
            try:
                self.check(self.instance)
            except Refused as refusal:
                self.add_error(None, str(refusal))


class ActingAdmin(StaffAdmin):
    """Records that are never edited, and that move on only through a service."""

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def url_of(self, item: Any) -> str:
        return reverse(f"admin:ledger_{self.opts.model_name}_change", args=[item.pk])

    def ask(
        self,
        request: HttpRequest,
        form: Callable[..., forms.Form],
        act: Callable[..., object],
        *,
        title: object,
        back: str,
        intro: object = "",
    ) -> HttpResponse:
        """Ask for a form, and pass its values to `act`. A URL that `act` returns is where the user goes next."""
        filled = form(request.POST) if request.method == "POST" else form()
        if filled.is_valid():
            try:
                with transaction.atomic():
                    result = act(**filled.cleaned_data, by=request.user)
            except Refused as refusal:
                filled.add_error(None, str(refusal))
            else:
                messages.success(request, _("Done: %(act)s") % {"act": title})
                return redirect(result if isinstance(result, str) else back)
        context = {"form": filled, "submit": title, "intro": intro, "back": back}
        return self.render_page(request, "staff/form.html", title=title, **context)
