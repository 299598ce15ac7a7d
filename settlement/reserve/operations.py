"""The operator's log of instructions, exclusions and market awards, and providers' trouble reports (運用規程26-35)."""

from collections.abc import Iterator
from datetime import datetime

from django.db import transaction

from contracts.core import audit, clock
from contracts.core.models import User
from contracts.register.notices import notify
from contracts.terms.calendar import DAY
from contracts.terms.half_hours import midnight, when
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.reserve.models import CondenserCost, Exclusion, Instruction, MarketAward, Resource
from settlement.reserve.submissions import LONGEST_SPAN, require_provider, span_problems
from settlement.rules.reserve.prices import MOST_OPERATING_PATTERNS
from settlement.rules.reserve.resources import FUNCTION_LABELS, Function, Product
from settlement.rules.reserve.treatment import TROUBLE, Order, function_for

REPORTED = phrase("reserve.trouble_reported", "Reported trouble")
RESTORED = phrase("reserve.trouble_over", "Reported that the trouble is over")
EXCLUDED = phrase("reserve.excluded", "Half-hours of %(resource)s from %(time)s do not count as adjustment: %(note)s")

LogEntry = Instruction | Exclusion | MarketAward


def problems_with(entry: LogEntry) -> Iterator[Message]:
    """The admin's forms and the files both ask this."""
    yield from span_problems(entry)
    if isinstance(entry, Instruction):
        yield from _instruction_problems(entry)
    if isinstance(entry, MarketAward) and bool(entry.pattern_number) != entry.resource.is_list:
        yield say("An award names a pattern for list patterns, and for nothing else (運用規程25(1)(3)).")


def _instruction_problems(instruction: Instruction) -> Iterator[Message]:
    resource, order = instruction.resource, Order(instruction.order)
    if instruction.ends_at - instruction.starts_at > LONGEST_SPAN:
        yield say("One entry covers at most 35 days.")
    if (function := function_for(order)) not in resource.functions:
        yield say(
            "The resource does not provide this function: %(name)s (運用規程4(1)).", name=FUNCTION_LABELS[function]
        )
    if order is Order.FREQUENCY and Product.SECONDARY_1 not in resource.products:
        yield say("The resource does not provide secondary reserve 1 (運用規程4(3)).")
    if order is Order.BLACK_START and not instruction.emergency:
        yield say("Black start is for an emergency. State its ground (運用規程4(1), 32).")
    if not 1 <= instruction.operating_pattern <= (1 if resource.is_list else MOST_OPERATING_PATTERNS):
        yield say("Operating patterns are numbered from 1 to 10, and a list has only 1 (運用規程14(10)).")


def condenser_problems(cost: CondenserCost) -> Iterator[Message]:
    resource = cost.resource
    if Function.VOLTAGE not in resource.functions:
        name = FUNCTION_LABELS[Function.VOLTAGE]
        yield say("The resource does not provide this function: %(name)s (運用規程4(1)).", name=name)
    if not resource.start_date <= cost.date < resource.until_date:
        yield say("The resource is not under contract on %(day)s.", day=cost.date)


@transaction.atomic
def record(entry: LogEntry, *, by: User | None) -> LogEntry:
    for problem in problems_with(entry):
        raise Refused(problem)
    is_new = entry.pk is None
    if is_new:
        entry.recorded_by = by
    entry.save()
    if is_new and isinstance(entry, Exclusion) and (by is None or by.is_staff):
        resource = entry.resource
        message = EXCLUDED(resource=resource.code, time=when(entry.starts_at), note=entry.note)
        notify(resource.contract.party, message, path=resource.get_absolute_url())
    return entry


@transaction.atomic
def report_trouble(
    resource: Resource, *, starts_at: datetime, ends_at: datetime | None, note: str, by: User
) -> Exclusion:
    """運用規程35. A report is prompt: one that reached further back could undo half-hours already settled."""
    require_provider(by, resource.contract.party_id)
    if starts_at < midnight(clock.today() - DAY):
        raise Refused(say("Trouble that began before yesterday must be recorded by the operator (運用規程35)."))
    trouble = Exclusion(resource=resource, ground=TROUBLE, starts_at=starts_at, ends_at=ends_at, note=note)
    audit.log(REPORTED, record(trouble, by=by), by=by)
    return trouble


@transaction.atomic
def report_restored(trouble: Exclusion, *, by: User) -> None:
    require_provider(by, trouble.resource.contract.party_id)
    if trouble.ground != TROUBLE or trouble.ends_at:
        raise Refused(say("Only trouble that is still open can be reported as over."))
    if clock.now() <= trouble.starts_at:
        raise Refused(say("The end must come after the start."))
    trouble.ends_at = clock.now()
    trouble.save()
    audit.log(RESTORED, trouble, by=by)
