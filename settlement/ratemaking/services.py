"""Copies studies, and publishes their prices once a second person approves."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from contracts.core import approvals, audit
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import PriceRevision
from contracts.register.queries import tariff
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, phrase, say
from settlement.ratemaking import queries
from settlement.ratemaking.models import Basis, Cost, Demand, Forecast, Fuel, Publication, Study
from settlement.rules.ratemaking.inputs import PriceKey, Purpose
from settlement.rules.ratemaking.prices import as_decimal

_COPIED = phrase("ratemaking.copied", "Copied from the study %(name)s")
_PUBLISHED = phrase("ratemaking.published", "Published %(count)s prices, effective from %(day)s")


@transaction.atomic
def copy(study: Study, *, name: str, effective_date: date, change: Purpose | None = None, by: User) -> Study:
    """A twin, or with `change` a study of differences: the same bases and forecasts, and no amounts yet."""
    require_role(by, Role.ANALYST)
    made = Study.objects.get(pk=study.pk)
    made.pk, made._state.adding, made.name, made.effective_date = None, True, name, effective_date
    if change:
        made.purpose, made.changes = change, study
        made.transitional_transmission = made.transitional_receiving = made.later_sold_kwh = None
    made.full_clean()
    made.save()
    for model in (Cost, Basis, Demand, Forecast, Fuel):
        rows = list(model._default_manager.filter(study=study).order_by("pk"))
        if change:
            rows = [row for row in rows if model is not Cost and getattr(row, "kind", "") != "direct"]
        for row in rows:
            row.pk, row.study = None, made
        model._default_manager.bulk_create(rows)  # type: ignore[arg-type]
    audit.log(_COPIED(name=study.name), made, by=by)
    return made


@transaction.atomic
def request_publication(study: Study, *, fuel_month: date | None = None, by: User) -> Publication:
    """The study's prices, or with `fuel_month` its published prices with that month's island fuel adjustment."""
    require_role(by, Role.ANALYST)
    study = Study.objects.select_for_update().get(pk=study.pk)
    day = fuel_month or study.effective_date
    standing = study.publications.exclude(state=Publication.State.REJECTED)
    if standing.filter(effective_date=day, is_fuel_adjustment=bool(fuel_month)).exists():
        raise Refused(say("These prices are already published, or are awaiting approval."))
    request = Publication(study=study, effective_date=day, is_fuel_adjustment=bool(fuel_month))
    prices = _prices_of(request)
    edition = tariff().on(day) if fuel_month else queries.outcome(study).edition
    assert edition
    request.prices = queries.to_rows(prices)
    request.replaced = queries.to_rows({key: edition.price(*key) for key in prices})
    return approvals.request(request, by=by)


@approvals.effect_of(Publication)
def publish(request: Publication) -> None:
    prices = _prices_of(request)
    before = tariff().on(request.effective_date - DAY)
    is_overtaken = before and any(before.price(*k) != old for k, old in queries.from_rows(request.replaced).items())
    if prices != queries.from_rows(request.prices) or (is_overtaken and not request.is_fuel_adjustment):
        raise Refused(say("The prices have moved since the request was made. Reject it, and ask for a new one."))
    for (service, item), price in prices.items():
        PriceRevision.objects.update_or_create(
            effective_date=request.effective_date,
            service=service,
            item=item,
            defaults={"unit_price": price, "loaded_file": None},
        )
    audit.log(_PUBLISHED(count=len(prices), day=request.effective_date), request.study, by=request.decided_by)


def _prices_of(request: Publication) -> dict[PriceKey, Decimal]:
    """Refuses whatever must not be published."""
    study, day = request.study, request.effective_date
    if (latest := tariff().editions[-1].effective_date) > day:
        raise Refused(say("A later edition, of %(day)s, would replace these prices. Choose a later date.", day=latest))
    if request.is_fuel_adjustment:
        return _adjusted(study, day)
    if study.changes and not queries.published(study.changes):
        raise Refused(say("Publish the study that it changes first."))
    proposal = queries.outcome(study).proposal
    if failures := proposal.failures:
        raise Refused(failures[0])
    return proposal.prices


def _adjusted(study: Study, month: date) -> dict[PriceKey, Decimal]:
    """算定規則32(1): each month's adjustment applies to the study's own energy prices, from its first day."""
    in_force = Publication.objects.filter(state=Publication.State.APPROVED, is_fuel_adjustment=False)
    base = in_force.filter(effective_date__lte=month).order_by("effective_date", "decided_at").last()
    if not base or base.study != study or month > study.last_date:
        raise Refused(say("Only a month in which this study's prices are in force can be adjusted."))
    _, adjustments = queries.fuel_adjustment(study, month)
    roles = queries.settable_prices()
    prices = {
        key: price + as_decimal(adjustments[roles[key].side])
        for key, price in queries.from_rows(base.prices).items()
        if roles[key].is_energy and roles[key].side in adjustments
    }
    if min(prices.values()) < 0:
        raise Refused(say("The adjustment would make a price negative."))
    return prices
