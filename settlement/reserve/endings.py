"""Ending a reserve contract, or one of its resources (運用規程16)."""

from collections.abc import Iterator
from datetime import date

from contracts.core import changes, clock
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.reserve.models import Resource, Termination
from settlement.rules.reserve.times import first_termination_date

DEMANDED = phrase("reserve.demanded", "Please cure this breach of contract %(contract)s before %(day)s: %(reason)s")
TERMINATED = phrase("reserve.terminated", "The reserve contract %(contract)s is terminated from %(day)s: %(reason)s")


def problems(contract: Contract, day: date, *, is_breach: bool, demanded_date: date | None) -> Iterator[Message]:
    if not contract.start_date < day < (contract.end_date or date.max):
        yield say("The day must fall within the contract's term.")
    if is_breach and not demanded_date:
        yield say("Termination for a breach needs a written demand first (運用規程16(1)).")
    if is_breach and demanded_date and day < (first := first_termination_date(demanded_date)):
        yield say("Thirty days must pass after the demand, so the earliest day is %(day)s (運用規程16(2)).", day=first)


def problems_with(termination: Termination) -> Iterator[Message]:
    is_breach = termination.ground == Termination.Ground.BREACH
    return problems(
        termination.contract, termination.end_date, is_breach=is_breach, demanded_date=termination.demanded_date
    )


def tell_of_demand(termination: Termination) -> None:
    if termination.ground == Termination.Ground.BREACH:
        _tell(DEMANDED, termination)


def terminate(termination: Termination) -> None:
    """The provider has its thirty days to cure a breach, so approval waits for them too."""
    for problem in problems_with(termination):
        raise Refused(problem)
    demanded = termination.demanded_date if termination.ground == Termination.Ground.BREACH else None
    if demanded and clock.today() < (first := first_termination_date(demanded)):
        raise Refused(
            say("Thirty days must pass after the demand, so the earliest day is %(day)s (運用規程16(2)).", day=first)
        )
    end(termination.contract, termination.end_date)
    _tell(TERMINATED, termination)


def end(contract: Contract, day: date) -> None:
    contract.end_date = day
    contract.save()
    for resource in contract.resources.all():
        changes.record(*resource.reach_from(day))


def end_resource(resource: Resource, day: date) -> None:
    resource.end_date = day
    resource.save()


def _tell(news: Message, termination: Termination) -> None:
    contract = termination.contract
    notify(contract.party, news(contract=contract.number, day=termination.end_date, reason=termination.reason))
