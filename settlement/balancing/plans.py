"""Taking in half-hourly plans (約款38, 別表9-11). Every version is kept."""

from collections.abc import Iterable, Mapping
from datetime import date

from django.db import transaction
from django.db.models import Q
from django.urls import reverse

from contracts.core import changes, clock
from contracts.core.models import User
from contracts.imports.models import LoadedFile
from contracts.register.models import BalancingGroup
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, SLOTS
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.balancing import plan_checks
from settlement.balancing.models import GroupTerms, Plan
from settlement.balancing.models.base import during
from settlement.balancing.plan_book import PlanBook
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import Stage
from settlement.rules.balancing.gaps import name_half_hours
from settlement.rules.balancing.plans import OPPOSITE, OWN, Series, at_the_gate, with_total

Days = Mapping[tuple[BalancingGroup, date], Series]

MOST_DAYS_AHEAD = 62

_ISSUED = phrase(
    "plan.issued",
    "The operator has set the generation plan of %(group)s for %(count)s day(s) from %(day)s (附則5(5)ト).",
)
_MOVED = phrase(
    "plan.counterparty_moved",
    "%(other)s changed its plan for %(day)s, and it no longer agrees with that of %(group)s.",
)


def day_path(group: BalancingGroup, day: date) -> str:
    return reverse("balancing-plan", args=[group.code, day])


@transaction.atomic
def submit(group: BalancingGroup, day: date, series: Series, *, channel: str, by: User | None) -> list[Message]:
    """Replace the day's plan in the half-hours whose gate is still open. Returns remarks on its timing."""
    now = clock.now()
    opens = deadlines.first_open_slot(day, now)
    series = with_total(series)
    _require_open(group, day, opens)
    plan_checks.require_complete(group, day, series, from_slot=opens)
    before = at_the_gate(plan.version for plan in group.plans.filter(date=day).order_by("pk")).series
    stage = deadlines.stage_at(day, now)
    is_late = stage is Stage.SAME_DAY and before[OWN] == [None] * SLOTS
    Plan.objects.create(
        group=group, date=day, values=_stored(series), stage=stage, channel=channel, submitted_by=by, is_late=is_late
    )
    warnings = []
    if is_late:
        warnings.append(say("The next-day plan was due at noon the day before. This one is recorded as late."))
    closed = {
        slot
        for key, values in series.items()
        for slot in range(opens)
        if values[slot] not in (None, before.get(key, [None] * SLOTS)[slot])
    }
    if closed:
        text = say(
            "The gate has closed for %(when)s, so changes there do not count.", when=name_half_hours(day, closed)
        )
        warnings.append(text)
    if stage is Stage.SAME_DAY:
        _warn_counterparties(PlanBook(day, day + DAY), group, before, series, opens)
    _record([group], [before, series], day)
    return warnings


def draft_for(group: BalancingGroup, day: date) -> Series:
    """What a new version starts from: the day's latest, or else that of the nearest day before."""
    latest = group.plans.filter(date__lte=day).order_by("date", "pk").last()
    return latest.series if latest else {}


def open_problems(group: BalancingGroup, day: date) -> list[Message]:
    """What the group should put right in the day's half-hours whose gate is still open."""
    opens = deadlines.first_open_slot(day, clock.now())
    return plan_checks.problems(PlanBook(day, day + DAY), group, range(opens, SLOTS))


@transaction.atomic
def store_final(days: Days, *, loaded_file: LoadedFile | None = None) -> None:
    """Store plans as the operator holds them, whatever the time. A series that is not given again stands."""
    if not days:
        return
    first, last = min(day for _, day in days), max(day for _, day in days)
    groups = {group for group, _ in days}
    earlier = Plan.objects.filter(group__in=groups, date__range=(first, last), stage=Stage.FINAL).order_by("pk")
    standing = {(plan.group_id, plan.date): plan.series for plan in earlier}
    Plan.objects.bulk_create(
        Plan(
            group=group,
            date=day,
            values=_stored(with_total(standing.get((group.pk, day), {}) | series)),
            stage=Stage.FINAL,
            channel=Plan.Channel.OPERATOR,
            submitted_by=loaded_file.loaded_by if loaded_file else None,
            loaded_file=loaded_file,
        )
        for (group, day), series in days.items()
    )
    planned = GroupTerms.objects.filter(during(clock.today() + DAY, None), scheme__in=GroupTerms.OPERATOR_PLANNED)
    for terms in planned.filter(group__in=groups).select_related("group__contract__party"):
        group, today = terms.group, clock.today()
        if ahead := sorted(day for each, day in days if each == group and day > today and terms.holds_on(day)):
            message = _ISSUED(group=group.code, day=ahead[0], count=len(ahead))
            notify(group.contract.party, message, path=day_path(group, ahead[0]))
    versions = Plan.objects.filter(group__in=groups, date__range=(first, last)).iterator()
    _record(groups, (plan.series for plan in versions), first)


def _record(groups: Iterable[BalancingGroup], plans: Iterable[Series], since_date: date) -> None:
    # 別表7 ties a group's plan to its counterparties', and to those of the other groups of each one's contract.
    codes = {key.code for series in plans for key in series if key.item in OPPOSITE} | {group.code for group in groups}
    reached = BalancingGroup.objects.filter(
        Q(code__in=codes) | Q(contract__groups__code__in=codes, contract__kind="generation")
    )
    changes.record(reached.values_list("code", flat=True), since_date)


def _require_open(group: BalancingGroup, day: date, opens: int) -> None:
    contract = group.contract
    if not contract.start_date <= day < (contract.end_date or date.max):
        raise Refused(say("The contract of %(group)s is not in force on %(day)s.", group=group.code, day=day))
    if opens == SLOTS:
        raise Refused(say("Every gate of %(day)s has closed, so its plan can no longer change (別表9-11).", day=day))
    if day > clock.today() + MOST_DAYS_AHEAD * DAY:
        raise Refused(say("A half-hourly plan can be sent up to %(count)s days ahead.", count=MOST_DAYS_AHEAD))


def _warn_counterparties(book: PlanBook, group: BalancingGroup, before: Series, after: Series, opens: int) -> None:
    moved = {key.code for key in {*before, *after} if key.item in OPPOSITE and before.get(key) != after.get(key)}
    for other in filter(None, map(book.groups.get, sorted(moved))):
        trades = [trade for trade in book.trades(other) if trade.key.code == group.code]
        if any(plan_checks.disagreements(trade, range(opens, SLOTS)) for trade in trades):
            message = _MOVED(other=group.code, group=other.code, day=book.first)
            notify(other.contract.party, message, path=day_path(other, book.first))


def _stored(series: Series) -> dict[str, list[int | None]]:
    return {str(key): values for key, values in series.items()}
