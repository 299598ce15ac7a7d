"""Prices a past year twice with the billing rules, in parts that are safe to repeat. Nothing is issued."""

from collections import defaultdict
from collections.abc import Callable, Collection
from datetime import date, timedelta

from django.db import transaction
from django.db.models import QuerySet

from contracts.core import background, clock, tries
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Contract, Point, SupplyTerms
from contracts.register.queries import tariff
from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import Message, Refused, phrase, say, verbatim
from contracts.terms.services import SERVICES
from contracts.terms.tariff import Edition
from settlement.billing.parts import PointSource, ranges
from settlement.billing.sources import SOURCES, Scope
from settlement.ratemaking import queries
from settlement.ratemaking.models import Impact, ImpactPart, ImpactRow, Study
from settlement.rules.working import Due

MONTHS = 12
STALLED_AFTER = timedelta(minutes=10)

_REPRICED = ("wheeling", "generation")
"""The sources that charge at the prices that a study sets."""
_REVISION = phrase("ratemaking.revision", "Price revision of %(day)s")
_HELD = phrase("ratemaking.held", "%(subject)s: %(cause)s")
_GAVE_UP = phrase("ratemaking.gave_up", "The repricing of %(count)s points stopped several times, and was given up.")


def start_for_study(study: Study, first_month: date, *, by: User) -> Impact:
    outcome = queries.outcome(study)
    return _start(verbatim(study.name), outcome.edition, outcome.proposal.prices, first_month, by, study)


def start_for_revision(effective_date: date, first_month: date, *, by: User) -> Impact:
    before, after = tariff().on(effective_date - DAY), tariff().on(effective_date)
    if not (before and after):
        raise Refused(say("No edition of the tariff precedes the effective date."))
    prices = {key: after.price(*key) for key, role in queries.settable_prices().items() if role.is_listed}
    return _start(_REVISION(day=effective_date), before, prices, first_month, by)


@transaction.atomic
def _start(
    title: Message, before: Edition, prices: queries.Prices, first_month: date, by: User, study: Study | None = None
) -> Impact:
    require_role(by, Role.ANALYST)
    if not date(2000, 1, 1) <= first_month <= clock.today():
        raise Refused(say("Choose a month that has begun, from 2000 on."))
    impact = Impact.objects.create(
        title=title,
        study=study,
        first_month=month_of(first_month),
        prices=queries.to_rows(prices),
        replaced=queries.to_rows({key: before.price(*key) for key in prices}),
        started_by=by,
    )
    ImpactPart.objects.bulk_create(
        ImpactPart(impact=impact, source=name, first_id=first, last_id=last, queued_at=clock.now())
        for name in _REPRICED
        if isinstance(source := SOURCES.get(name), PointSource)
        for first, last in ranges(Point.objects.filter(kind=source.point_kind))
    )
    _queue(impact.parts.all())
    return impact


def requeue_stalled() -> None:
    _queue(ImpactPart.objects.filter(queued_at__lt=clock.now() - STALLED_AFTER))


def _queue(parts: QuerySet[ImpactPart]) -> None:
    from settlement.ratemaking.tasks import reprice

    if part_ids := list(parts.values_list("pk", flat=True)):
        parts.exclude(queued_at=None).update(queued_at=clock.now())
        background.after_commit(lambda: [reprice.delay(part_id) for part_id in part_ids])


def work(part_id: int) -> None:
    """Whichever worker finishes first stores its rows."""
    waiting = ImpactPart.objects.filter(pk=part_id, queued_at__isnull=False)
    tries.count(waiting)
    if not (part := waiting.select_related("impact").first()):
        return
    impact, source = part.impact, SOURCES[part.source]
    assert isinstance(source, PointSource)
    points = Point.objects.filter(kind=source.point_kind, pk__range=(part.first_id, part.last_id))
    point_ids = list(points.values_list("pk", flat=True))
    months = [month for index in range(MONTHS) if (month := add_months(impact.first_month, index)) <= clock.today()]
    if part.is_hopeless:
        waiting.update(queued_at=None, held=len(point_ids) * len(months), held_example=_GAVE_UP(count=len(point_ids)))
        return
    classify = _classifier(points, source)
    tariffs = [queries.with_prices(tariff(), rows) for rows in (impact.replaced, impact.prices)]
    totals: dict[tuple[str, int, str, str], list[int]] = defaultdict(lambda: [0, 0])
    held, example = 0, None
    for month in months:
        for index, prices in enumerate(tariffs):
            scope = Scope(month, clock.today())
            scope.tariff = prices
            outcome = source.price(scope, point_ids, month, scope.end_date)
            for due in outcome.due:
                totals[due.subject, due.contract_id, *classify(due)][index] += due.amount
        held += len(outcome.held)
        example = example or next((_HELD(subject=each.subject, cause=each.cause) for each in outcome.held), None)
    parties = _parties({key[1] for key in totals})
    with transaction.atomic():
        if waiting.update(queued_at=None, held=held, held_example=example):
            ImpactRow.objects.bulk_create(
                ImpactRow(
                    impact=impact,
                    subject=subject,
                    party_id=parties[contract],
                    side=side,
                    service=service,
                    before=old,
                    after=new,
                )
                for (subject, contract, side, service), (old, new) in totals.items()
            )


def _parties(contract_ids: Collection[int]) -> dict[int, int]:
    return dict(Contract.objects.filter(pk__among=contract_ids).values_list("pk", "party_id"))


def _classifier(points: QuerySet[Point], source: PointSource) -> Callable[[Due], tuple[str, str]]:
    """A charge's side and service. One that spans a change of service goes with the first."""
    if source.point_kind != Point.Kind.SUPPLY:
        return lambda due: ("generation", "generation")
    timelines = defaultdict(list)
    terms = SupplyTerms.objects.filter(point__in=points).order_by("-start_date")
    for number, start_date, service in terms.values_list("point__number", "start_date", "service"):
        timelines[number].append((start_date, service))

    def classify(due: Due) -> tuple[str, str]:
        service = next(service for start, service in timelines[due.subject] if start <= due.first_date)
        return SERVICES[service].voltage.value, service

    return classify
