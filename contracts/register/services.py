"""Writes to the register. Each keeps a point's terms from overlapping."""

from collections.abc import Collection
from datetime import date
from typing import Any, TypeVar

from django.db import transaction
from django.db.models import F, OuterRef, Subquery
from django.db.models.functions import Coalesce, Least

from contracts.core import changes
from contracts.register.models import Contract, Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, Refused, say
from contracts.terms.services import Voltage
from contracts.terms.supply import supply_problems

T = TypeVar("T", SupplyTerms, ReceivingTerms)


def problems_with(terms: SupplyTerms | ReceivingTerms) -> dict[str, Message]:
    """By field, what would keep these terms from being billed. Forms, files and approvals all ask this."""
    if isinstance(terms, SupplyTerms):
        problems = supply_problems(terms)
        if terms.contract.kind != Contract.Kind.SUPPLY:
            problems["contract"] = say("A supply point needs a connection supply contract.")
    else:
        problems = {}
        if terms.contract.kind == Contract.Kind.SUPPLY:
            problems["contract"] = say("A receiving point cannot belong to a connection supply contract.")
        if terms.discount_b and Voltage.of(terms.volts) is Voltage.EXTRA_HIGH:
            problems["discount_b"] = say("Discount B is for low and high voltage only (約款22(3)ハ).")
    if terms.end_date and terms.end_date <= terms.start_date:
        problems["end_date"] = say("The end date must come after the start date.")
    if terms.group and terms.group.contract_id != terms.contract_id:
        problems["group"] = say("The group belongs to another contract.")
    return problems


@transaction.atomic
def save_terms(terms: T) -> T:
    """Store new or edited terms. They replace any of the point's that start on the same day."""
    model = type(terms)
    changes.hold_still()
    point = Point.objects.get(pk=terms.point_id)
    if (point.kind == Point.Kind.SUPPLY) != (model is SupplyTerms):
        raise Refused(say("A number cannot be both a supply point and a receiving point."))
    for problem in problems_with(terms).values():
        raise Refused(problem)
    if terms.pk is None and (same := model.objects.filter(point=point, start_date=terms.start_date).first()):
        terms.pk, terms._state.adding = same.pk, False
    terms.save()
    link_terms(model, [point.pk])
    terms.refresh_from_db(fields=["until_date"])
    return terms


@transaction.atomic
def change_terms(terms: T, *, start_date: date, **changed: Any) -> T:
    """New terms from a day on: these ones, with some fields changed."""
    kept = {field.name: getattr(terms, field.name) for field in terms._meta.fields if field.editable}
    return save_terms(type(terms)(**{**kept, "id": None, "start_date": start_date, **changed}))


@transaction.atomic
def delete_terms(terms: SupplyTerms | ReceivingTerms) -> None:
    changes.hold_still()
    terms.delete()
    link_terms(type(terms), [terms.point_id])


@transaction.atomic
def end_point(point: Point, *, contract: Contract, end_date: date) -> None:
    """Take a point out of a contract. `end_date` is the first day without supply."""
    model: Any = SupplyTerms if point.kind == Point.Kind.SUPPLY else ReceivingTerms
    rows = model.objects.filter(point=point, contract=contract)
    for later in rows.filter(start_date__gte=end_date):
        delete_terms(later)
    for terms in rows.filter(in_force(end_date - DAY)):
        terms.end_date = min(end_date, terms.end_date or end_date)
        save_terms(terms)


@transaction.atomic
def end_contract(contract: Contract, *, end_date: date) -> None:
    """End a contract and the terms of all its points, in bulk: it may have a million."""
    if end_date <= contract.start_date:
        raise Refused(say("The end date must come after the start date."))
    contract.end_date = end_date
    contract.save()
    model: Any
    for model in (SupplyTerms, ReceivingTerms):
        rows = model.objects.filter(contract=contract)
        for later in rows.filter(start_date__gte=end_date):
            delete_terms(later)
        rows.filter(in_force(end_date)).update(end_date=end_date, until_date=end_date)
    changes.record(since_date=end_date - DAY)


def link_terms(model: Any, point_ids: Collection[int]) -> None:
    """Set each row's `until_date` to its own end or the next row's start, whichever is first."""
    later = model.objects.filter(point=OuterRef("point"), start_date__gt=OuterRef("start_date"))
    next_start = Subquery(later.order_by("start_date").values("start_date")[:1])
    until = Least(Coalesce(F("end_date"), next_start), Coalesce(next_start, F("end_date")))
    model.objects.filter(point__in=point_ids).update(until_date=until)
