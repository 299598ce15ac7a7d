"""Sending plans, and seeing every version."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from contracts.core import clock
from contracts.files import limits
from contracts.files.sources import File
from contracts.files.writers import CONTENT_TYPES, csv_chunks
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.messages import Message, Refused
from portal.accounts.access import editor_required, member_of, member_required
from portal.pages.balancing.forms import UploadForm, series_set
from settlement.balancing import outlooks, plan_checks, plan_views, plans
from settlement.balancing.loaders import plans as files
from settlement.balancing.models import Plan
from settlement.balancing.queries import day_or_404, group_or_404, groups_of
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import OUTLOOKS, STAGE_LABELS, Stage
from settlement.rules.balancing.plans import ITEM_NAMES, Item, Key

MOST_WARNINGS = 10
MOST_INSTRUCTIONS = 20


def _chosen(versions: Any, request: HttpRequest) -> Any:
    if not (text := request.GET.get("version")):
        return None
    if found := next((version for version in versions if str(version.pk) == text), None):
        return found
    raise Http404


def _stage(text: str) -> Stage:
    if text not in OUTLOOKS:
        raise Http404
    return Stage(text)


def _tell(request: HttpRequest, news: str, warnings: Sequence[Message]) -> None:
    messages.success(request, news)
    for warning in warnings[:MOST_WARNINGS]:
        messages.warning(request, str(warning))


def _edit(request: HttpRequest, formset: Any, submit: Callable[[], list[Message]], **context: Any) -> HttpResponse:
    refusal = None
    if formset.is_valid():
        try:
            with transaction.atomic():
                _tell(request, _("The plan has been received."), submit())
            return redirect(context["back"])
        except Refused as refused:
            refusal = refused.message
    return render(request, "balancing/edit.html", {"formset": formset, "refusal": refusal, **context})


@member_required
def calendar(request: HttpRequest, code: str) -> HttpResponse:
    group = group_or_404(request.user, code)
    if "day" in request.GET:
        return redirect(plans.day_path(group, day_or_404(request.GET["day"])))
    instructions = group.instructions.select_related("point", "group__contract").order_by("-start_at")
    context = {
        "group": group,
        "days": plan_views.nearby_days(group),
        "outlooks": plan_views.coming_outlooks(group),
        "instructions": instructions[:MOST_INSTRUCTIONS],
        "baselines": group.baselines.exclude(end_date__lte=clock.today()).prefetch_related("points").order_by("code"),
    }
    return render(request, "balancing/plans.html", context)


@member_required
def day(request: HttpRequest, code: str, day: str) -> HttpResponse:
    group, date = group_or_404(request.user, code), day_or_404(day)
    context = plan_views.day_table(group, date, _chosen(group.plans.filter(date=date), request))
    is_open = deadlines.first_open_slot(date, clock.now()) < SLOTS
    around = {"group": group, "day": date, "before": date - DAY, "after": date + DAY, "is_open": is_open}
    return render(request, "balancing/plan.html", context | around)


@editor_required
def edit_day(request: HttpRequest, code: str, day: str) -> HttpResponse:
    group, date = group_or_404(request.user, code), day_or_404(day)
    stored, items = plans.draft_for(group, date), plan_checks.ITEMS[group.contract.kind]
    formset = series_set(request.POST or None, stored, items=items, count=SLOTS, width=8)
    return _edit(
        request,
        formset,
        lambda: plans.submit(group, date, formset.series, channel=Plan.Channel.PAGE, by=member_of(request).user),
        group=group,
        title=_("Plan for %(day)s") % {"day": f"{date:%Y/%m/%d}"},
        guide=_("Give 48 figures of whole kWh, from 0:00 on. Half-hours whose gate has closed stay as they were."),
        back=plans.day_path(group, date),
    )


@member_required
def day_file(request: HttpRequest, code: str, day: str) -> HttpResponse:
    """The day's plan in the layout that an upload takes."""
    group, date = group_or_404(request.user, code), day_or_404(day)
    items = plan_checks.ITEMS[group.contract.kind]
    series = [pair for pair in plan_views.in_order(plans.draft_for(group, date)) if pair[0].item in items]
    rows = [[group.code, ITEM_NAMES[key.item], key.code, date, *values] for key, values in series]
    content = csv_chunks(
        files.HALF_HOURLY.headers, rows or [[group.code, ITEM_NAMES[items[0]], "", date, *[None] * SLOTS]]
    )
    disposition = f'attachment; filename="plan-{group.code}-{date}.csv"'
    return HttpResponse(content, content_type=CONTENT_TYPES["csv"], headers={"Content-Disposition": disposition})


@member_required
def outlook(request: HttpRequest, code: str, stage: str, day: str) -> HttpResponse:
    group, kind = group_or_404(request.user, code), _stage(stage)
    first, end = deadlines.period_of(kind, day_or_404(day))
    versions = group.outlooks.filter(stage=kind, first_date=first).select_related("submitted_by").order_by("-pk")
    shown = _chosen(versions, request) or versions.first()
    period = {
        "stage": kind,
        "label": STAGE_LABELS[kind],
        "first": first,
        "last": end - DAY,
        "is_open": clock.today() < end,
    }
    rows = plan_views.outlook_rows(shown) if shown else []
    context = {
        "group": group,
        "versions": versions,
        "shown": shown,
        "rows": rows,
        "deadline": deadlines.deadline(kind, first),
    }
    return render(request, "balancing/outlook.html", context | period)


@editor_required
def edit_outlook(request: HttpRequest, code: str, stage: str, day: str) -> HttpResponse:
    group, kind = group_or_404(request.user, code), _stage(stage)
    sections, width = deadlines.sections(kind, day_or_404(day)), outlooks.figure_count(kind)
    stored: dict[Key, list[int]] = defaultdict(list)
    if latest := group.outlooks.filter(stage=kind, first_date=sections[0]).order_by("pk").last():
        for row in outlooks.figures_of(latest):
            stored[row.key] += row.kw
    items = (Item.OWN, Item.PURCHASE, Item.SALE)
    formset = series_set(request.POST or None, stored, items=items, count=len(sections) * width, width=width)

    def submit() -> list[Message]:
        rows = [
            outlooks.Figures(section, key, values[index * width : (index + 1) * width])
            for key, values in formset.series.items()
            for index, section in enumerate(sections)
        ]
        return outlooks.submit(group, kind, rows, channel=Plan.Channel.PAGE, by=member_of(request).user)

    guide = (
        _("Give a line for each of these days, with its peak and its low in kW: %(days)s.")
        if kind is Stage.WEEKLY
        else _(
            "Give a line for the period from each of these days, with the weekday peak and low, "
            "then the holiday peak and low, in kW: %(days)s."
        )
    )
    return _edit(
        request,
        formset,
        submit,
        group=group,
        title=f"{STAGE_LABELS[kind]} {sections[0]:%Y/%m/%d}",
        guide=guide % {"days": ", ".join(f"{section:%Y/%m/%d}" for section in sections)},
        back=reverse("balancing-outlook", args=[group.code, kind, sections[0]]),
    )


@editor_required
def upload(request: HttpRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    groups = groups_of(request.user)
    if form.is_valid():
        sent = form.cleaned_data["file"]
        try:
            limits.check_size(sent.name, sent.size, files.UPLOAD_BYTES)
            count, warnings = files.submit_file(
                File.from_bytes(sent.name, sent.read()), groups, by=member_of(request).user
            )
        except Refused as refusal:
            form.add_error("file", str(refusal))
        else:
            _tell(request, _("Plans received: %(count)s.") % {"count": count}, warnings)
            return redirect("balancing")
    return render(request, "balancing/upload.html", {"form": form, "groups": groups, "tomorrow": clock.today() + DAY})
