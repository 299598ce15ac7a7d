"""The pre-examination (運用規程17-23): an item for each thing to confirm, with its evidence, result and deadline."""

from collections.abc import Iterator, Sequence

from django.db import transaction

from contracts.applications import workflow
from contracts.applications.models import WITH_STAFF, Application
from contracts.core import audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.reserve.models import Examination
from settlement.rules.reserve.resources import CHECK_LABELS, EQUIPMENT_CHECKS, Function, check_due_date

Result, Method = Examination.Result, Examination.Method
_NEWS = {
    Result.WAITING: phrase("reserve.examination.waiting", "To be examined again: %(item)s"),
    Result.NEEDS_TEST: phrase("reserve.examination.needs_test", "A live test is needed (運用規程23): %(item)s"),
    Result.PASSED: phrase("reserve.examination.passed", "Passed: %(item)s"),
    Result.FAILED: phrase("reserve.examination.failed", "Failed: %(item)s"),
}
_NOT_EXAMINED = {"start_date", "name", "bands", "stop_cases", "v4", "revenue_tax_percent"}


def open_items(application: Application, items: Sequence[str]) -> None:
    """運用規程20: an application that comes back with other equipment or functions is examined again."""
    data = {name: text for name, text in application.data.items() if name not in _NOT_EXAMINED}
    for stale in application.examinations.all():
        if stale.item not in items or stale.examined_data != data:
            stale.delete()
    for item in items:
        defaults = {"examined_data": data, "due_date": check_due_date(item, application.received_date or clock.today())}
        Examination.objects.get_or_create(application=application, item=item, defaults=defaults)


def outstanding(application: Application) -> Iterator[Message]:
    for each in Examination.objects.filter(application=application.pk).exclude(result=Result.PASSED):
        yield say("The pre-examination has not been passed: %(item)s", item=CHECK_LABELS[each.item])


def problems_with(examination: Examination) -> Iterator[Message]:
    if examination.application.state not in WITH_STAFF:
        yield say("The application is not with staff, so its examination cannot change.")
    if examination.result != Result.WAITING and not (examination.method and examination.evidence):
        yield say("State how the item was examined, and the evidence.")
    if examination.result == Result.NEEDS_TEST and examination.item != Function.BALANCING:
        yield say("A live test is for the balancing function (運用規程23).")
    if examination.method == Method.CONTRACT and examination.item in EQUIPMENT_CHECKS:
        yield say("An existing contract stands in only for a check of performance (運用規程20).")
    needed_test = Examination.objects.filter(pk=examination.pk, result=Result.NEEDS_TEST).exists()
    if needed_test and examination.result == Result.PASSED and examination.method != Method.TEST:
        yield say("This item was found to need a live test, and passes only by one (運用規程23).")


@transaction.atomic
def record(examination: Examination, *, by: User) -> None:
    """The provider is told the result (運用規程6(3)). Whoever gives one cannot approve the application."""
    require_role(by, Role.REVIEWER)
    application = examination.application = workflow.lock(examination.application)
    for problem in problems_with(examination):
        raise Refused(problem)
    examination.examined_by, examination.examined_date = by, clock.today()
    examination.save()
    application.handlers.add(by)
    news = _NEWS[Result(examination.result)](item=CHECK_LABELS[examination.item])
    audit.log(news, application, by=by)
    workflow.tell(application, news)
