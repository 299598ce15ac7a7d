"""A change of retailer (約款51(3)): one request to start and one to end, which are approved together.

Neither retailer learns anything of the other but that the requests have met.
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from contracts.applications import workflow
from contracts.applications.kinds import common, supply_forms
from contracts.applications.kinds.supply import SupplyPoint, lock_problems
from contracts.applications.models import PENDING, Application
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem, TermsChange
from contracts.core import clock
from contracts.register import services
from contracts.register.models import District, SupplyTerms
from contracts.register.queries import business_days, in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.services import SERVICES, Voltage

IN, OUT = "switch_in", "switch_out"
MATCHED = phrase("applications.matched", "The other retailer's request has arrived, and the two are matched.")
LAPSED = phrase("applications.unmatched", "It lapsed: the other retailer made no request by %(day)s (約款51(3)).")


def last_day_to_match(application: Application, day: date) -> date | None:
    """Two days before the switch, back one business day (eight with no recording meter), and back a day more."""
    terms = _supplied(application.point_number, day)
    if not terms or SERVICES[terms.service].voltage is not Voltage.LOW:
        return None
    return business_days().add(day - 2 * DAY, -8 if application.data.get("has_old_meter") else -1) - DAY


def counterpart(application: Application) -> Application | None:
    """Of several requests to start, the first to be received has the match."""
    waiting = Application.objects.filter(point_number=application.point_number, state__in=PENDING).order_by(
        "received_date", "pk"
    )
    start, end = waiting.filter(kind=IN).first(), waiting.filter(kind=OUT).first()
    return end if application == start else start if application == end else None


def lapse_unmatched(**only: str) -> None:
    today = clock.today()
    for application in Application.objects.filter(
        kind__in=[IN, OUT], state__in=PENDING, deadline_date__lt=today, **only
    ):
        last = application.effective_date and last_day_to_match(application, application.effective_date)
        partner = counterpart(application)
        if last and last < today and not (partner and partner.received_date and partner.received_date <= last):
            try:
                workflow.lapse(application, LAPSED(day=last))
            except Refused:
                continue  # Someone decided it in the meantime.


def _supplied(point_number: str, day: date) -> SupplyTerms | None:
    """The terms on the eve of the switch."""
    return SupplyTerms.objects.filter(in_force(day - DAY), point__number=point_number).first()


class Switch(ApplicationKind):
    family = Family.POINT
    takes_files = True

    def partner(self, case: Case) -> Application | None:
        return counterpart(case.application)

    def deadline(self, case: Case) -> date:
        return last_day_to_match(case.application, case.day) or super().deadline(case)

    def blockers(self, case: Case) -> Iterator[Message]:
        if not self.partner(case):
            yield say("The other retailer's request has not arrived yet (約款51(3)).")

    def on_submit(self, case: Case) -> None:
        lapse_unmatched(point_number=case.application.point_number)
        if partner := self.partner(case):
            for application in (case.application, partner):
                workflow.tell(application, MATCHED)

    def late(self, case: Case) -> Iterator[Problem]:
        last = last_day_to_match(case.application, case.values[self.date_field])
        if last and case.received_date > last:
            text = say("For that day, both requests were due by %(day)s (約款51(3)).", day=last)
            yield Problem(text, self.date_field)


class SwitchIn(Switch, SupplyPoint):
    code, article = IN, "約款51(3)ロ"
    label = phrase("applications.switch_in", "Switch: start supply")
    description = say("Take over a customer from another retailer, who asks to end supply.")
    form = supply_forms.SwitchInForm

    def district(self, case: Case) -> District:
        terms = _supplied(case.values["point_number"], case.day)
        assert terms
        return terms.district

    def point_problems(self, case: Case) -> Iterator[Problem]:
        terms = _supplied(case.values["point_number"], case.day)
        if not terms or terms.contract == case.contract:
            yield Problem(say("No other contract supplies this point on the day before (約款51(3))."), "point_number")
        elif terms.point.supply_terms.filter(start_date__gte=case.day).exclude(contract=terms.contract).exists():
            yield Problem(say("Another start of supply has already been approved for this point."), "point_number")
        elif SERVICES[terms.service].voltage is not SERVICES[case.values["service"]].voltage:
            yield Problem(say("The point is supplied at another voltage."), "service")
        else:
            after: Any = case.changes[0].after
            yield from self.late(case)
            yield from lock_problems(terms, after)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("same_site", say("Both requests are for the same customer, and both accept the day (約款51(3))."))


class SwitchOut(Switch):
    code, article, date_field = OUT, "約款51(3)イ", "end_date"
    label = phrase("applications.switch_out", "Switch: end supply")
    description = say("Let a customer go to another retailer, who asks to start supply.")
    form = supply_forms.SwitchOutForm
    document_title = common.CHANGE_DOCUMENT

    def effective_date(self, case: Case) -> date:
        """約款51(3)イ: supply ends on the day that the new retailer's starts."""
        partner = self.partner(case)
        return (partner and partner.effective_date) or case.values["end_date"]

    def changes(self, case: Case) -> list[TermsChange]:
        return [TermsChange(case.day, common.terms_on(case, case.day - DAY), None)]

    def problems(self, case: Case) -> Iterator[Problem]:
        if not common.terms_on(case, case.day - DAY):
            yield common.not_yours(case.day - DAY)
        elif case.values["end_date"] < case.received_date:
            yield Problem(say("The day cannot come before the application is received (約款9, 51(1))."), "end_date")
        else:
            yield from self.late(case)

    def apply(self, case: Case) -> None:
        assert case.changes[0].before
        services.end_point(case.changes[0].before.point, contract=case.contract, end_date=case.day)
