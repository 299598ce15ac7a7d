"""Who is billed for a generator's charges (約款35(3)): the 発電契約者, unless they are collected directly."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from contracts.applications.models import Interconnection
from contracts.core import approvals, audit, changes
from contracts.core.models import User
from contracts.core.roles import Role, require_role
from contracts.register.models import Party
from contracts.register.notices import notify
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.ledger.models import DirectCollection

STARTED = phrase(
    "ledger.direct_started",
    "The charges of receiving point %(point)s are billed directly to the generator for periods from %(day)s "
    "(約款35(3)ロ).",
)
ENDED = phrase("ledger.direct_ended", "Direct billing of receiving point %(point)s ends after %(day)s.")

_APPROVED = DirectCollection.State.APPROVED


@dataclass(frozen=True)
class Payers:
    by_point: dict[int, list[DirectCollection]]

    def contract_id(self, point_id: int, period_first_date: date) -> int | None:
        """The generator's own contract, if that period's charges are collected directly."""
        for each in self.by_point.get(point_id, ()):
            if each.first_date <= period_first_date <= (each.last_date or date.max):
                return each.contract_id
        return None


def payers(point_ids: Collection[int]) -> Payers:
    by_point: dict[int, list[DirectCollection]] = {}
    for each in DirectCollection.objects.filter(state=_APPROVED, point__among=list(point_ids)):
        by_point.setdefault(each.point_id, []).append(each)
    return Payers(by_point)


def check(collection: DirectCollection) -> None:
    if collection.last_date and collection.last_date < collection.first_date:
        raise Refused(say("The last day cannot come before the first."))
    if Interconnection.objects.filter(contract=collection.contract).exclude(point=collection.point).exists():
        raise Refused(say("That interconnection contract is for another receiving point."))
    others = DirectCollection.objects.filter(point=collection.point, state=_APPROVED).exclude(pk=collection.pk)
    others = others.filter(first_date__lte=collection.last_date or date.max)
    if others.exclude(last_date__lt=collection.first_date).exists():
        raise Refused(say("The point's charges are already collected directly for some of these days."))


@approvals.effect_of(DirectCollection)
def _start(collection: DirectCollection) -> None:
    """Settling an issued month again then credits the 発電契約者 and bills the generator."""
    check(collection)
    _tell(collection, STARTED(point=collection.point, day=collection.first_date))
    changes.record([collection.point.number], collection.first_date)


@transaction.atomic
def end(collection: DirectCollection, *, day: date, by: User) -> None:
    require_role(by, Role.APPROVER)
    if collection.state != _APPROVED or collection.last_date:
        raise Refused(say("Only an approved collection with no end can be ended."))
    collection.last_date = day
    check(collection)
    collection.save(update_fields=["last_date"])
    audit.log(news := ENDED(point=collection.point, day=day), collection, by=by)
    _tell(collection, news)
    changes.record([collection.point.number], day)


def _tell(collection: DirectCollection, news: Message) -> None:
    terms = collection.point.receiving_terms.exclude(until_date__lte=collection.first_date)
    for party in Party.objects.filter(pk__in=[collection.contract.party_id, *(t.contract.party_id for t in terms)]):
        notify(party, news)
