"""The steps of a job: estimate, agreement, payment, start, and the final account or withdrawal (約款71, 72, 74)."""

from collections.abc import Mapping
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q
from django_fsm import can_proceed

from contracts.applications import workflow
from contracts.applications.models import Application
from contracts.core import audit, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.deposits.services import SET_BY_OCCTO
from contracts.register.notices import notify
from contracts.terms.messages import Message, Refused, phrase, say, verbatim
from settlement.billing.services import bill_now
from settlement.ledger import deposits, interest, posting
from settlement.ledger.models import Account, Entry
from settlement.rules.working import Due, Line, encode_lines
from settlement.rules.works.design import Purpose
from settlement.works import queries
from settlement.works.kinds import WORKS
from settlement.works.models import Project

APPLICATION_KIND = "works"

ESTIMATED = phrase("works.estimated", "The estimate is %(amount)s yen")
AGREED = phrase("works.agreed", "The estimate was agreed to")
STARTED = phrase("works.started", "The works have started")
STARTED_UNPAID = phrase("works.started_unpaid", "The works have started before payment: %(reason)s")
SETTLED = phrase("works.settled", "The final account is %(amount)s yen")
CALLED_OFF = phrase("works.called_off", "The works were called off")
WITHDRAWN = phrase("works.withdrawn", "The cost of calling off is %(amount)s yen")
DEPOSIT_APPLIED = phrase("works.deposit_applied", "Deposit %(deposit)s applied to works %(number)s (約款71(1))")
NEWS = phrase("works.news", "Works %(number)s: %(news)s")


def open_project(
    application: Application, design: Mapping[str, str], lines: tuple[Line, ...], *, by: User | None
) -> None:
    assert application.contract
    disaster = application.data.get("disaster_date")
    project = Project.objects.create(
        application=application,
        contract=application.contract,
        point_number=application.point_number,
        purpose=design["purpose"],
        design=design,
        estimate=encode_lines(lines),
        working=encode_lines(lines),
        disaster_date=date.fromisoformat(disaster) if disaster else None,
        estimate_date=clock.today(),
    )
    _record(project, ESTIMATED(amount=project.amount), by)


@transaction.atomic
def agree(project: Project, *, by: User) -> Project:
    """The applicant accepts the estimate, or a reviewer enters a signed paper. The contribution is billed at once."""
    project = _applicants_step(project, "agree", by)
    project.agreed_date = clock.today()
    _record(project, AGREED, by)
    _bill(project, None)
    _apply_deposits(project)
    return project


@transaction.atomic
def call_off(project: Project, *, by: User) -> Project:
    project = _applicants_step(project, "call_off", by)
    _record(project, CALLED_OFF, by)
    return project


@transaction.atomic
def start(project: Project, *, reason: str = "", by: User) -> Project:
    """約款71(1): payment comes first as a rule, so starting without it needs a reason."""
    require_role(by, Role.REVIEWER)
    project = _step(project, "start")
    if (owed := queries.unpaid(project)) and not reason:
        raise Refused(say("%(owed)s yen is unpaid, and works start after payment as a rule (約款71(1)).", owed=owed))
    project.started_date = clock.today()
    _record(project, STARTED_UNPAID(reason=verbatim(reason)) if owed else STARTED, by)
    return project


def settle(
    project: Project, design: Mapping[str, str], lines: tuple[Line, ...], *, used_from: date, by: User | None
) -> None:
    """The difference from what was billed becomes a correction: a further invoice, or a credit note."""
    project = _step(project, "settle")
    project.design, project.working = design, encode_lines(lines)
    project.completed_date = project.completed_date or used_from
    _record(project, SETTLED(amount=project.amount), by)
    _bill(project, by)


def withdraw(project: Project, lines: tuple[Line, ...], *, by: User | None) -> None:
    project = _step(project, "withdraw")
    project.working = encode_lines(lines)
    _record(project, WITHDRAWN(amount=project.amount), by)
    _bill(project, by)


def _bill(project: Project, by: User | None) -> None:
    day, subject = project.estimate_date, queries.subject_of(project)
    due = Due(WORKS.code, project.contract_id, subject, day, day, day, clock.today(), project.lines, project.number)
    bill_now([due], by=by)


def _apply_deposits(project: Project) -> None:
    """約款71(1). A deposit that was required for another plant's application stays."""
    if project.purpose not in (Purpose.RECEIVING, Purpose.RECEIVING_CHANGE, Purpose.SPECIAL_DISTRICT):
        return
    own = Q(application=None) | Q(application__point_number__in=["", project.point_number])
    posting.lock()
    left, party, today = queries.unpaid(project), project.contract.party, clock.today()
    for deposit in project.contract.deposits.filter(own, ground__in=SET_BY_OCCTO).order_by("pk"):
        if amount := min(deposit.balance, left):
            memo = DEPOSIT_APPLIED(deposit=deposit.number, number=project.number)
            amounts = {Account.DEPOSITS: amount, Account.RECEIVABLE: -amount}
            with interest.watching([party.pk]):
                posting.post(
                    Entry.Kind.DEPOSIT_APPLIED, amounts, on=today, memo=memo, by=None, party=party, deposit=deposit
                )
                deposits.follow(deposit, on=today, by=None)
            left -= amount


def _applicants_step(project: Project, name: str, by: User) -> Project:
    if not workflow.may_edit(by, project.contract.party, APPLICATION_KIND):
        raise PermissionDenied
    return _step(project, name)


def _step(project: Project, name: str) -> Project:
    posting.lock()  # A step may bill.
    project = Project.objects.get(pk=project.pk)
    if not can_proceed(step := getattr(project, name)):
        raise wrong_state(project)
    step()
    return project


def wrong_state(project: Project) -> Refused:
    return Refused(
        say("That cannot be done now: %(number)s is “%(state)s”.", number=project.number, state=project.status)
    )


def _record(project: Project, news: Message, by: User | None) -> None:
    project.save()
    audit.log(news, project, by=by)
    notify(project.contract.party, NEWS(number=project.number, news=news), path=project.get_absolute_url())
