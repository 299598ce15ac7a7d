"""Each change levy contract's charge for the month before (要綱6-8)."""

from typing import Any

from contracts.register.models import Contract
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Message, phrase, say
from settlement.billing.kinds import Kind, Series
from settlement.billing.models import Invoice
from settlement.billing.sources import Outcome, Scope, Source
from settlement.levy import review
from settlement.rules import levy
from settlement.rules.working import Due, Held, MissingInput


def _whole_amount(invoice: Invoice) -> int:
    """要綱9(3): unlike the wheeling tariff, it takes no tax out first."""
    return invoice.total - invoice.untaxed


LABEL = phrase("levy.kind", "Change levy")
SERIES = Series("change_levy", LABEL, interest_base=_whole_amount)
KIND = Kind("change_levy", LABEL, SERIES)


def price_sources(invoice: Invoice) -> list[Message]:
    if invoice.series != SERIES.code:
        return []
    lines = (line for charge in invoice.charges.filter(kind=KIND.code) for line in charge.lines)
    return [say("Source of the unit price: %(source)s", source=source) for source in levy.sources_of(lines)]


class LevySource(Source):
    name = "levy"
    kinds = (KIND,)

    def plan(self, scope: Scope) -> list[int]:
        return list(Contract.objects.filter(kind=Contract.Kind.CHANGE_LEVY).values_list("pk", flat=True))

    def work(self, scope: Scope, part: Any) -> Outcome:
        contract = Contract.objects.select_related("parent").get(pk=part)
        outcome, month = Outcome(subjects=[contract.number]), add_months(scope.month, -1)
        if not scope.includes(obligation_date := levy.obligation_date(month)):
            return outcome
        try:
            lines = levy.levy_lines(review.priced(review.review(contract, month)))
        except MissingInput as gap:
            outcome.held.append(Held(contract.pk, contract.number, gap.cause))
        else:
            first, end = review.period(contract, month)
            if lines:
                outcome.due.append(
                    Due(KIND.code, contract.pk, contract.number, month, first, end - DAY, obligation_date, lines)
                )
        return outcome
