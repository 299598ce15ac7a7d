"""約款10(2): a contract that no one has ended goes on for another year on the same terms."""

from datetime import date

from django.db import transaction
from django.db.models import F, Q

from contracts.applications.kinds.common import year_from
from contracts.applications.models import ContractPeriod
from contracts.core import audit, clock
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase

RENEWING = (Contract.Kind.SUPPLY, Contract.Kind.GENERATION, Contract.Kind.INTERCONNECTION)
RENEWED = phrase("applications.renewed", "Contract %(number)s goes on under the same terms until %(day)s (約款10(2)).")


def term_end(contract: Contract, day: date) -> date:
    """The first day after the one-year term that holds on a day."""
    end = year_from(contract.start_date)
    while end <= day:
        end = year_from(end)
    return end


@transaction.atomic
def renew_contracts() -> None:
    """A contract seen for the first time is given its present term without a notice: it may be decades old."""
    today = clock.today()
    unseen = Contract.objects.filter(kind__in=RENEWING, period=None)
    ContractPeriod.objects.bulk_create(
        (ContractPeriod(contract=contract, end_date=term_end(contract, today)) for contract in unseen),
        ignore_conflicts=True,
    )
    going_on = Q(contract__end_date=None) | Q(contract__end_date__gt=F("end_date"))
    for period in ContractPeriod.objects.select_for_update(of=["self"]).filter(going_on, end_date__lte=today):
        contract = period.contract
        period.end_date = term_end(contract, today)
        period.save()
        news = RENEWED(number=contract.number, day=min(period.end_date, contract.end_date or date.max) - DAY)
        audit.log(news, contract, by=None)
        notify(contract.party, news)
