"""What a provider sends: prices, plans, baselines, files, trouble reports and replies."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from contracts.core import clock, formats
from contracts.core.admin import attempt
from contracts.files.sources import File
from contracts.files.writers import CONTENT_TYPES
from contracts.register.scope import visible
from contracts.terms.half_hours import midnight, round_down, when
from contracts.terms.messages import Refused
from portal.accounts.access import editor_required, member_of, member_required
from portal.pages.reserve import forms
from portal.pages.reserve.viewing import own_resource, own_statement
from settlement.reserve import files, operations, statements, submissions
from settlement.reserve.models import Exclusion, Offer, Resource
from settlement.rules.reserve import times


def _ask(request: HttpRequest, form: Any, act: Callable[[], Any], back: str, **context: Any) -> HttpResponse:
    """Show a form, and once it is valid act on it. A refusal is shown above the fields."""
    if form.is_valid():
        try:
            done = act()
        except Refused as refusal:
            form.add_error(None, str(refusal))
        else:
            messages.success(request, _("Your submission has been recorded."))
            if any(isinstance(each, Offer) and each.is_late for each in (done if isinstance(done, list) else [done])):
                messages.warning(
                    request, _("The plan came after the weekly deadline, and is marked as late (運用規程24(1)).")
                )
            return redirect(back)
    return render(request, "reserve/form.html", {"form": form, "back": back, **context})


def _submit(
    request: HttpRequest, resource: Resource, form_class: Any, title: str, initial: dict[str, Any]
) -> HttpResponse:
    week = times.next_week(clock.now())
    span = {"starts_at": midnight(week), "ends_at": midnight(week + times.WEEK), "date": week}
    form = form_class(request.POST or None, resource=resource, initial=span | initial)
    intro = _(
        "The week from %(week)s is due by %(deadline)s. Changes are taken until an hour before each half-hour."
    ) % {"week": formats.day(week), "deadline": when(times.weekly_deadline(week))}

    def act() -> Any:
        return submissions.submit(form.entry(), by=member_of(request).user)

    return _ask(request, form, act, resource.get_absolute_url(), resource=resource, title=title, intro=intro)


@editor_required
def prices(request: HttpRequest, code: str) -> HttpResponse:
    resource, initial = own_resource(request, code), {}
    if last := resource.pricesheets.order_by("pk").last():
        rows = {
            name: "\n".join(" ".join(map(str, row)) for row in getattr(last, name)) for name in ("bands", "stop_cases")
        }
        initial = {**rows, "v4": last.v4}
    return _submit(request, resource, forms.PricesForm, _("Register prices"), initial)


@editor_required
def plan(request: HttpRequest, code: str) -> HttpResponse:
    return _submit(request, own_resource(request, code), forms.PlanForm, _("Submit a reserve plan"), {})


@editor_required
def baseline(request: HttpRequest, code: str) -> HttpResponse:
    return _submit(request, own_resource(request, code), forms.BaselineForm, _("Submit a baseline"), {})


@editor_required
def trouble(request: HttpRequest, code: str) -> HttpResponse:
    resource = own_resource(request, code)
    form = forms.TroubleForm(request.POST or None, resource=resource, initial={"starts_at": round_down(clock.now())})

    def act() -> Exclusion:
        return operations.report_trouble(resource, **form.cleaned_data, by=member_of(request).user)

    intro = _("Half-hours of trouble do not count as adjustment, and are settled as imbalance (運用規程8, 35).")
    return _ask(
        request, form, act, resource.get_absolute_url(), resource=resource, title=_("Report trouble"), intro=intro
    )


@editor_required
@require_POST
def trouble_over(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(visible(request.user, Exclusion.objects.all()), pk=pk)
    with attempt(request, _("Your submission has been recorded.")):
        operations.report_restored(found, by=member_of(request).user)
    return redirect(found.resource)


@editor_required
def upload(request: HttpRequest) -> HttpResponse:
    form = forms.UploadForm(*((request.POST, request.FILES) if request.method == "POST" else ()))

    def act() -> list[Any]:
        sent = form.cleaned_data["file"]
        file = File.from_bytes(sent.name, sent.read(files.MOST_UPLOAD_BYTES + 1))
        return files.upload(file, by=member_of(request).user)

    intro = _("Prices, reserve plans or baselines. A file is stored whole or not at all, under the usual deadlines.")
    examples = files.PROVIDERS_OWN.values()
    return _ask(request, form, act, "/reserve/", title=_("Upload a reserve file"), intro=intro, examples=examples)


@member_required
def example(request: HttpRequest, kind: str) -> HttpResponse:
    if not (loader := files.PROVIDERS_OWN.get(kind)):
        raise Http404
    headers = {"Content-Disposition": f'attachment; filename="{kind}.csv"'}
    return HttpResponse(b"".join(loader.example_chunks("csv")), CONTENT_TYPES["csv"], headers=headers)


@editor_required
@require_POST
def reply(request: HttpRequest, number: str) -> HttpResponse:
    invoice, form = own_statement(request, number).invoice, forms.ReplyForm(request.POST)
    if form.is_valid():
        with attempt(request, _("Your submission has been recorded.")):
            statements.reply(invoice, **form.cleaned_data, by=member_of(request).user)
    else:
        messages.error(request, " ".join(str(error) for errors in form.errors.values() for error in errors))
    return redirect("reserve-statement", number)
