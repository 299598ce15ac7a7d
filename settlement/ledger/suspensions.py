"""Warning, suspension and resumption (約款45, 46), and the days that are billed by 約款47."""

from collections.abc import Collection
from datetime import date

from django.db import transaction

from contracts.core import audit, changes, clock
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Contract, Point
from contracts.register.notices import notify
from contracts.register.queries import in_force
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.ledger.models import Suspension

WARNED = phrase(
    "ledger.warned", "Supply at point %(point)s may be suspended under 約款%(article)s unless this ends: %(reason)s"
)
SUSPENDED = phrase("ledger.suspended", "Supply at point %(point)s was suspended on %(day)s under 約款%(article)s.")
RESUMED = phrase("ledger.resumed", "Supply at point %(point)s was resumed on %(day)s (約款46).")
RESOLVED = phrase("ledger.resolved", "The warning about point %(point)s was withdrawn on %(day)s.")


def suspended_days(
    point_ids: Collection[int], first: date = date.min, end: date = date.max
) -> dict[int, list[tuple[date, date]]]:
    """Half-open spans. 約款33(9) counts the day of suspension and not the day of resumption."""
    spans: dict[int, list[tuple[date, date]]] = {}
    wanted = set(point_ids)
    rows = Suspension.objects.filter(suspended_date__lt=end).exclude(resolved_date__lte=first)
    for each in rows.order_by("suspended_date"):
        assert each.suspended_date
        span = max(each.suspended_date, first), min(each.resolved_date or end, end)
        if each.point_id in wanted and span[0] < span[1]:
            spans.setdefault(each.point_id, []).append(span)
    return spans


def check(suspension: Suspension) -> Contract:
    """Returns the contract that is warned."""
    point = suspension.point
    _not_in_future(suspension.warned_date)
    terms = point.supply_terms if point.kind == Point.Kind.SUPPLY else point.receiving_terms
    if not (current := terms.filter(in_force(suspension.warned_date)).first()):
        raise Refused(say("The point is under no contract on that day."))
    return current.contract


@transaction.atomic
def warn(suspension: Suspension, *, by: User) -> Suspension:
    require_role(by, Role.CLERK, Role.REVIEWER)
    suspension.contract = check(suspension)
    return _save(suspension, WARNED(point=suspension.point, article=suspension.ground, reason=suspension.reason), by)


@transaction.atomic
def suspend(suspension: Suspension, *, day: date, by: User) -> Suspension:
    require_role(by, Role.APPROVER)
    suspension = _lock(suspension, day)
    if suspension.needs_warning and day <= suspension.warned_date:
        raise Refused(say("On this ground, supply is suspended only after a warning has gone unheeded (約款45)."))
    if suspension.point.suspensions.exclude(suspended_date=None).exclude(resolved_date__lte=day).exists():
        raise Refused(say("The point is already suspended on that day or later."))
    suspension.suspended_date = day
    _save(suspension, SUSPENDED(point=suspension.point, day=day, article=suspension.ground), by)
    changes.record([suspension.point.number], day)
    return suspension


@transaction.atomic
def resolve(suspension: Suspension, *, day: date, by: User) -> Suspension:
    """The cause has gone: resume supply, or withdraw a warning that led to no suspension."""
    require_role(by, Role.CLERK, Role.REVIEWER, Role.APPROVER)
    suspension = _lock(suspension, day)
    suspension.resolved_date = day
    _save(suspension, (RESUMED if suspension.suspended_date else RESOLVED)(point=suspension.point, day=day), by)
    if suspension.suspended_date:
        changes.record([suspension.point.number], day)
    return suspension


def _lock(suspension: Suspension, day: date) -> Suspension:
    changes.hold_still()
    suspension.refresh_from_db()
    _not_in_future(day)
    if suspension.resolved_date:
        raise Refused(say("This warning has already been resolved."))
    if day < (latest := suspension.suspended_date or suspension.warned_date):
        raise Refused(say("The day cannot come before %(day)s.", day=latest))
    return suspension


def _not_in_future(day: date) -> None:
    if day > clock.today():
        raise Refused(say("Record this once the day has come."))


def _save(suspension: Suspension, news: Message, by: User) -> Suspension:
    suspension.save()
    audit.log(news, suspension, by=by)
    notify(suspension.contract.party, news)
    return suspension
