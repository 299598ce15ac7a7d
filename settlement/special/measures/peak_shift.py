"""Withdrawing a peak-shift discount, and taking it back (約款19(4)ハ)."""

from collections.abc import Sequence
from datetime import date

from contracts.applications.kinds.common import year_from
from contracts.register import services
from contracts.register.models import SupplyTerms
from contracts.register.notices import notify
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, phrase, say
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Terms
from settlement.rules.working import Due, MissingInput
from settlement.special.models import PeakShiftEnding
from settlement.wheeling.pricing import Pricer
from settlement.wheeling.sites import Site

WITHDRAWN = phrase("special.peak_shift.ended", "The peak-shift discount at %(point)s ends on %(day)s (約款19(4)ハ).")
EARLIER_HELD = phrase(
    "special.hold.clawback", "An earlier peak-shift discount, which is to be taken back, is not known. %(cause)s"
)


def withdraw(ending: PeakShiftEnding) -> None:
    rows, day = SupplyTerms.objects.filter(point=ending.point), ending.end_date
    if not (terms := rows.filter(in_force(day)).first()):
        raise Refused(say("The point is not supplied at high or extra-high voltage on that day."))
    services.change_terms(terms, start_date=day, peak_shift_kw=None)
    for later in rows.filter(start_date__gt=day, peak_shift_kw__isnull=False):
        services.change_terms(later, start_date=later.start_date, peak_shift_kw=None)
    notify(terms.contract.party, WITHDRAWN(point=ending.point.number, day=day))


def clawback_start(endings: Sequence[PeakShiftEnding], timeline: Sequence[Terms], facts: Facts) -> date | None:
    """The day on which the discount began, if the span is the one in which it ended within a year."""
    for ending in endings:
        if facts.span.first <= ending.end_date < facts.span.end and not ending.is_waived:
            since = ending.end_date
            for terms in reversed(timeline):
                if terms.peak_shift_kw and terms.until_date == since:
                    since = terms.start_date
            if since < ending.end_date < year_from(since):
                return since
    return None


def earlier_charges(pricer: Pricer, site: Site, facts: Facts, since: date) -> list[Due]:
    """Worked out from the facts and not read from invoices, so that a correction of one reaches this month too."""
    found, held = pricer.facts_of([site], since, facts.span.obligation_date + 32 * DAY)
    for hold in held:
        if hold.period_date and since - 35 * DAY < hold.period_date < facts.span.period.first:
            raise MissingInput(EARLIER_HELD(cause=hold.cause))
    earlier = [each for each in found if since < each.span.end <= facts.span.first]
    try:
        return [due for each in earlier for due in charges.price(each)]
    except MissingInput as missing:
        raise MissingInput(EARLIER_HELD(cause=missing.cause)) from missing
