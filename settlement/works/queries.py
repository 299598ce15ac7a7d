from datetime import date
from typing import Any

from django.db.models import QuerySet

from contracts.core import audit
from contracts.register import queries as register
from contracts.terms.messages import Refused
from contracts.terms.tariff import Edition
from settlement.billing.models import Charge
from settlement.ledger.books import books_of
from settlement.rules.spans import NO_EDITION
from settlement.works.kinds import WORKS
from settlement.works.models import Project


def edition_on(day: date) -> Edition:
    if not (edition := register.tariff().on(day)):
        raise Refused(NO_EDITION(day=day))
    return edition


def subject_of(project: Project) -> str:
    return project.point_number or project.contract.number


def charges_of(project: Project) -> QuerySet[Charge]:
    """Every version that has been issued, oldest first."""
    charges = Charge.objects.filter(kind=WORKS.code, subject=subject_of(project), reference=project.number)
    return charges.select_related("invoice").order_by("version")


def unpaid(project: Project) -> int:
    invoice_ids = set(charges_of(project).values_list("invoice", flat=True))
    debts = books_of(project.contract.party_id).receivable if invoice_ids else []
    owed = sum(item.outstanding for item in debts if invoice_ids & {invoice.pk for invoice in item.family})
    return min(owed, project.amount)


def page_of(project: Project) -> dict[str, Any]:
    """What both the applicant's page and the staff's show."""
    return {
        "project": project,
        "charges": charges_of(project),
        "unpaid": unpaid(project),
        "steps": audit.entries_for(project),
    }
