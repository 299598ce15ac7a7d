from django.db.models import QuerySet

from contracts.core import clock
from contracts.register.models import SupplyTerms
from contracts.register.queries import in_force


def present_terms(terms: QuerySet[SupplyTerms]) -> QuerySet[SupplyTerms]:
    """Of these, the ones in force today."""
    return terms.filter(in_force(clock.today())).select_related("point", "contract__party")
