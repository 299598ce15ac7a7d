"""The one workflow: draft, submit, review, and approve, return, refuse or withdraw.

Each step locks the application, checks who may take it, and writes to the audit log.
"""

import hashlib
import json
from collections.abc import Collection, Mapping
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import translation
from django_fsm import can_proceed

from contracts.applications import cases, hooks
from contracts.applications.models import Application, State
from contracts.applications.registry import KINDS, Case, Family
from contracts.core import audit, changes, clock, counters
from contracts.core.models import User
from contracts.core.roles import Role, has_role, require_role
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.register.queries import operator
from contracts.register.scope import membership
from contracts.terms.messages import Message, Refused, phrase, say

DRAFTED = phrase("application.drafted", "Drafted the application")
EDITED = phrase("application.edited", "Edited the application")
SUBMITTED = phrase("application.submitted", "The application was received")
TAKEN_UP = phrase("application.taken_up", "The review has started")
REVIEWED = phrase("application.reviewed", "The review is complete")
RETURNED = phrase("application.returned", "The application was returned for changes: %(reason)s")
APPROVED = phrase("application.approved", "The application was approved")
REFUSED = phrase("application.refused", "The application was refused (約款16): %(reason)s")
WITHDRAWN = phrase("application.withdrawn", "The application was withdrawn")
NEWS = phrase("application.news", "%(number)s %(kind)s: %(news)s")
_AS_AN_ACT = {
    SUBMITTED.code: phrase("application.act_raised", "It was sent for review"),
    RETURNED.code: phrase("application.act_returned", "It was returned to its drafter: %(reason)s"),
    APPROVED.code: phrase("application.act_decided", "The grid operator has decided it, and issued its notice"),
    REFUSED.code: phrase("application.act_rejected", "It was rejected: %(reason)s"),
    WITHDRAWN.code: phrase("application.act_dropped", "Its drafter withdrew it"),
}
"""No one applied for an act of the operator, such as a cancellation, so its steps have words of their own."""

LONGEST_REASON = 2000
LOCK = "applications"


def may_edit(user: Any, party: Party, kind: str) -> bool:
    """The party's editors, and reviewers, who enter what arrives on paper and draft the operator's own acts."""
    member = membership(user)
    is_editor = bool(member and member.party_id == party.pk and member.can_edit)
    return has_role(user, Role.REVIEWER) or (is_editor and KINDS[kind].family is not Family.OPERATOR)


@transaction.atomic
def draft(kind: str, data: Mapping[str, Any], *, party: Party, by: User, **fields: Any) -> Application:
    """Save what has been typed so far, complete or not. Values may be text, numbers, dates or booleans."""
    if not may_edit(by, party, kind):
        raise PermissionDenied
    is_by_operator = KINDS[kind].family is Family.OPERATOR
    application = Application(kind=kind, party=party, created_by=by, is_by_operator=is_by_operator, **fields)
    fill(application, data).save()
    application.handlers.add(by)
    audit.log(DRAFTED, application, by=by)
    return application


def fill(application: Application, data: Mapping[str, Any]) -> Application:
    """Put a form's data into an application without saving it, as a preview does."""
    form = application.rules.form(data, party=application.party)
    asked_before = _what_is_asked(application)
    application.data = form.stored()
    found = {}
    for name in ("contract", "point_number", application.rules.date_field):
        with suppress(KeyError, ValidationError):
            found[name] = form.fields[name].clean(application.data[name])
    application.contract = found.get("contract")
    application.point_number = found.get("point_number") or ""
    application.effective_date = found.get(application.rules.date_field)
    # The day of receipt decides late notice (約款53(3)イ), so it does not carry over to another request.
    if _what_is_asked(application) != asked_before:
        application.received_date, application.answer = None, {}
    return application


def _what_is_asked(application: Application) -> list[str | None]:
    return [application.data.get(name) for name in ("contract", "point_number", application.rules.date_field)]


@transaction.atomic
def edit(application: Application, data: Mapping[str, Any], *, by: User) -> Application:
    """What staff already had goes back to being a draft, to be submitted and reviewed anew."""
    application = lock_for_editing(application, by)
    if can_proceed(application.reopen):
        application.reopen()
    fill(application, data).save()
    application.handlers.add(by)
    audit.log(EDITED, application, by=by)
    return application


@transaction.atomic
def submit(application: Application, *, by: User, quietly: bool = False) -> Application:
    """Raises `cases.Unacceptable` with every problem. A file's rows go `quietly`, and share one notice."""
    counters.lock(LOCK)  # Two requests for one point must see each other.
    application = lock_for_editing(application, by)
    _step(application, "submit")
    application.received_date = application.received_date or clock.today()
    case = cases.examine(application)
    case.by = by
    if application.effective_date:
        application.effective_date = case.day
    application.deadline_date = case.kind.deadline(case)
    application.handlers.add(by)
    _record(application, SUBMITTED, by, quietly=quietly)
    case.kind.on_submit(case)
    hooks.submitted(case)
    return application


@transaction.atomic
def send_in(
    kind: str, data: Mapping[str, Any], *, party: Party, by: User, key: str = "", as_draft: bool = False
) -> tuple[Application, bool]:
    """Draft and submit at once, or store nothing. A `key` seen before gives that application again, and False."""
    counters.lock(LOCK)
    fingerprint = hashlib.sha256(json.dumps([kind, data], sort_keys=True, default=str).encode()).hexdigest()
    if key and (earlier := party.applications.filter(idempotency_key=key).first()):
        if earlier.fingerprint != fingerprint:
            raise Refused(say("This idempotency key was used for %(number)s, which differs.", number=earlier.number))
        return earlier, False
    application = draft(kind, data, party=party, by=by, idempotency_key=key, fingerprint=fingerprint)
    return application if as_draft else submit(application, by=by), True


@transaction.atomic
def review(
    application: Application,
    *,
    by: User,
    checked: Collection[str] = (),
    answer: Mapping[str, Any] | None = None,
    finish: bool = True,
    revision: int | None = None,
) -> Application:
    """Record the checklist and the answer. With `finish` both must be complete, and it goes to the approvers."""
    require_role(by, Role.REVIEWER)
    application = lock(application, revision)
    was_waiting = application.state == State.SUBMITTED
    _step(application, "review")
    application.checked = sorted(filter(str.isprintable, checked))
    if answer is not None and (form := application.rules.answer_form):
        application.answer = form(answer, party=application.party).stored()
    application.handlers.add(by)
    if was_waiting or not finish:
        _record(application, TAKEN_UP, by, quietly=not was_waiting)
    if finish:
        case = _reviewed_case(application)
        application.reviewed_by = by
        application.effective_date = application.effective_date and case.day
        _record(application, REVIEWED, by, quietly=True)
    return application


@transaction.atomic
def send_back(application: Application, *, reason: str, by: User) -> Application:
    require_role(by, Role.REVIEWER, Role.APPROVER)
    application = lock(application)
    _step(application, "send_back", _stated(reason))
    _record(application, RETURNED(reason=application.reason), by)
    return application


@transaction.atomic
def approve(application: Application, *, by: User, revision: int | None = None) -> Application:
    """Check it again, write the register, and fix the wording of its document, all or nothing."""
    require_role(by, Role.APPROVER)
    counters.lock(LOCK)  # One approval at a time, so that each is checked against the last.
    case = _approvable_case(lock(application, revision), by)
    partner = case.kind.partner(case)
    together = [case, _approvable_case(lock(partner), by)] if partner else [case]
    changes.hold_still()
    read_first = [(each, each.day, cases.comparison(each)) for each in together]
    for each, day, comparison in read_first:
        approved = each.application
        approved.contract = each.kind.apply(each) or approved.contract
        approved.effective_date = approved.effective_date and day
        _step(approved, "approve", by)
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                approved.outcome[language] = _outcome(approved, comparison)
        _record(approved, APPROVED, by)
    for each in together:
        hooks.approved(each)
    return case.application


@transaction.atomic
def refuse(application: Application, *, reason: str, by: User) -> Application:
    """約款16: the applicant is told the reason."""
    require_role(by, Role.APPROVER)
    application = lock(application)
    _step(application, "refuse", by, _stated(reason))
    return _close(application, REFUSED(reason=application.reason), by)


@transaction.atomic
def withdraw(application: Application, *, by: User) -> Application:
    application = lock_for_editing(application, by)
    _step(application, "withdraw")
    return _close(application, WITHDRAWN, by)


@transaction.atomic
def lapse(application: Application, why: Message) -> Application:
    """End an application whose time under the tariff has run out. `why` is a `phrase`."""
    application = lock(application)
    _step(application, "lapse")
    return _close(application, why, None)


def tell(application: Application, news: Message) -> None:
    if not application.is_by_operator or application.state == State.APPROVED:
        message = NEWS(number=application.number, kind=application.rules.label, news=news)
        notify(application.party, message, path=application.get_absolute_url())


def lock(application: Application, revision: int | None = None) -> Application:
    application = Application.objects.select_for_update().get(pk=application.pk)
    if not application.is_open:
        raise _wrong_state(application)
    if revision not in (None, application.revision):
        raise Refused(say("The application has changed since you opened it. Please read it again."))
    return application


def lock_for_editing(application: Application, by: User) -> Application:
    if not may_edit(by, application.party, application.kind):
        raise PermissionDenied
    return lock(application)


def _reviewed_case(application: Application) -> Case:
    if (form := cases.answer_form_of(application)) and not form.is_valid():
        raise cases.Unacceptable(cases.problems_in(form), form)
    case = cases.examine(application)
    for check in cases.checklist(case):
        if check.code not in application.checked:
            raise Refused(say("The review has not confirmed this: %(item)s", item=check.label))
    return case


def _approvable_case(application: Application, by: User) -> Case:
    if application.handlers.filter(pk=by.pk).exists():
        raise Refused(say("Whoever drafted or reviewed %(number)s cannot approve it.", number=application.number))
    if not application.awaits_approval:
        raise Refused(say("The review of %(number)s is not complete.", number=application.number))
    case = _reviewed_case(application)
    for blocker in cases.blockers(case):
        raise Refused(blocker)
    case.by = by
    return case


def _outcome(application: Application, comparison: Any) -> dict[str, Any]:
    answer, grid = cases.answer_form_of(application), operator()
    return {
        "operator": {"name": grid.name, "address": grid.address},
        "party": {"name": application.party.name, "address": application.party.address},
        "summary": cases.form_of(application).summary(),
        "answer": answer.summary() if answer else [],
        "comparison": cases.worded(comparison),
    }


def _step(application: Application, name: str, *args: Any) -> None:
    if not can_proceed(step := getattr(application, name)):
        raise _wrong_state(application)
    step(*args)


def _wrong_state(application: Application) -> Refused:
    state = State(application.state).label
    return Refused(say("That cannot be done now: %(number)s is “%(state)s”.", number=application.number, state=state))


def _stated(reason: str) -> str:
    reason = reason.replace("\0", "").strip()
    if not 0 < len(reason) <= LONGEST_REASON:
        raise Refused(say("Give the applicant a reason, in up to %(most)s characters.", most=LONGEST_REASON))
    return reason


def _record(application: Application, step: Message, by: User | None, *, quietly: bool = False) -> None:
    application.save()
    if application.is_by_operator:
        step = Message(_AS_AN_ACT.get(step.code, step).code, step.values)
    audit.log(step, application, by=by)
    if not quietly:
        tell(application, step)


def _close(application: Application, step: Message, by: User | None) -> Application:
    _record(application, step, by)
    hooks.closed(application, by)
    return application
