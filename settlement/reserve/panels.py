"""Reserve deadlines on the two home pages."""

from collections.abc import Iterator

from django.db.models import Q
from django.urls import reverse

from contracts.applications.models import WITH_STAFF
from contracts.core import clock
from contracts.core.models import User
from contracts.core.panels import Item, Panel
from contracts.register.models import Contract
from contracts.register.scope import visible
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.half_hours import midnight, when
from contracts.terms.messages import say
from settlement.billing.models import Hold, Invoice
from settlement.reserve import series, statements
from settlement.reserve.models import Examination, Exclusion, Reply, Resource
from settlement.rules.reserve import times
from settlement.rules.reserve.treatment import TROUBLE

TITLE = say("Reserve capacity use")
EXAMINATION_WARNING = 30 * DAY


def for_provider(user: User) -> Panel:
    return Panel(TITLE, list(_provider_items(user)), path="/reserve/", order=20)


def _provider_items(user: User) -> Iterator[Item]:
    recent = statements.documents().filter(issue_date__gte=clock.today() - times.CONSENT_DAYS * DAY)
    for statement in map(statements.Statement, visible(user, recent)):
        if statement.status == statements.WAITING:
            number = statement.invoice.number
            text = say("Check purchase statement %(number)s", number=number)
            yield Item(text, f"/reserve/statements/{number}/", due_date=statement.consent_deadline)
    week = times.next_week(clock.now())
    overlap = {"starts_at__lt": midnight(week + times.WEEK), "ends_at__gt": midnight(week)}
    for resource in visible(user, Resource.objects.filter(start_date__lt=week + times.WEEK)).select_related("contract"):
        if week < resource.until_date and not resource.offers.filter(**overlap).exists():
            text = say("Submit the reserve plan for the week from %(week)s", week=week)
            yield Item(text, resource.get_absolute_url(), resource, times.weekly_deadline(week).date())


def for_staff(user: User) -> Panel:
    return Panel(TITLE, list(_staff_items()), order=20)


def _staff_items() -> Iterator[Item]:
    for objection in Reply.objects.filter(kind=Reply.Kind.OBJECTION, answer="").select_related("invoice"):
        yield Item(objection, reverse("admin:reserve_reply_change", args=[objection.pk]), is_urgent=True)
    this_month = month_of(clock.today())
    drafted = Invoice.objects.filter(series__in=series.CODES, month=this_month, number=None, corrects=None)
    held = Hold.objects.filter(source="reserve", month=this_month)
    for contract in Contract.objects.filter(Q(pk__in=drafted.values("contract")) | Q(pk__in=held.values("contract"))):
        deadline = times.notice_deadline(add_months(this_month, -times.MONTHS_TO_SETTLE))
        text = say("Give notice of the reserve charges (運用規程44(1))")
        yield Item(text, reverse("admin:billing_run_changelist"), contract, deadline)
    open_items = Examination.objects.filter(
        application__state__in=WITH_STAFF,
        result__in=[Examination.Result.WAITING, Examination.Result.NEEDS_TEST],
        due_date__lte=clock.today() + EXAMINATION_WARNING,
    )
    for item in open_items.select_related("application").order_by("due_date"):
        yield Item(item, reverse("admin:reserve_examination_change", args=[item.pk]), due_date=item.due_date)
    for trouble in Exclusion.objects.filter(ground=TROUBLE, ends_at=None).select_related("resource"):
        text = say(
            "Trouble at %(resource)s since %(time)s", resource=trouble.resource.code, time=when(trouble.starts_at)
        )
        yield Item(text, reverse("admin:reserve_exclusion_change", args=[trouble.pk]), trouble.note)
