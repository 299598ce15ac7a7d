"""Questions and checks that several kinds share."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import ConsentField, DayField, TextField
from contracts.applications.registry import ApplicationKind, Case, Check, Problem, TermsChange
from contracts.register import services
from contracts.register.models import Contract, Point, ReceivingTerms, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Message, phrase, say

CONSENTS_SEEN = Check("consents", say("The copies of the consents are attached, or are not needed (約款9(4))."))
SPECIAL_CASE = Check("special_case", say("The special circumstances justify departing from the usual rule."))
NO_OBSTACLE = Check("no_obstacle", say("Neither the network nor unpaid debts give reason to refuse (約款16)."))
NOT_A_PAUSE = Check("not_a_pause", say("This is not just for an inspection, a repair or a pause (約款51(2), 53(2))."))
CHANGE_DOCUMENT = phrase("applications.document.change", "Change of contract")


def special_circumstances() -> TextField:
    return TextField(
        label=_("special circumstances"),
        required=False,
        help_text=_("Only if you ask to depart from what the tariff sets as the usual rule."),
    )


def tariff_accepted() -> ConsentField:
    return ConsentField(label=_("We accept the wheeling tariff (約款9)"))


def end_day() -> DayField:
    return DayField(label=_("day to end"), help_text=_("The first day without supply."))


def lasting(day: date, field: str = "until_date") -> Q:
    """A filter for what has not ended by a day, whether or not it has started."""
    return Q(**{field: None}) | Q(**{f"{field}__gt": day})


def year_from(day: date) -> date:
    """The first day on which a year has passed. One that starts on 29 February runs to the end of February."""
    return within_months(day - DAY, 12) + DAY


def within_months(day: date, months: int) -> date:
    """The last day of so many months from a day, which is itself not counted (民法140, 143)."""
    first = day + DAY
    later = add_months(first, months)
    return later - DAY if later.day == first.day else later


def not_in_the_past(case: Case, field: str = "start_date") -> Iterator[Problem]:
    if case.day < case.received_date:
        yield Problem(say("The day cannot come before the application is received (約款9, 51(1))."), field)


def within_contract(case: Case) -> Iterator[Problem]:
    contract = case.contract
    if case.day < contract.start_date:
        yield Problem(say("The contract starts on %(day)s (約款11).", day=contract.start_date), "start_date")
    if contract.end_date and case.day >= contract.end_date:
        yield Problem(say("The contract ends on %(day)s (約款53).", day=contract.end_date), "contract")


def evidence(case: Case, what: Message) -> Iterator[Message]:
    if not (case.application.pk and case.application.attachments.exists()):
        yield what


def point_of(case: Case, kind: str) -> Point:
    """The point with the application's number, unsaved if it is new."""
    number = case.values["point_number"]
    return Point.objects.filter(number=number).first() or Point(number=number, kind=kind)


def terms_model(contract: Contract) -> Any:
    return SupplyTerms if contract.kind == Contract.Kind.SUPPLY else ReceivingTerms


def terms_on(case: Case, day: date) -> Any:
    """The terms that the application's point has on a day under its contract, if any."""
    rows = terms_model(case.contract).objects.filter(point__number=case.values["point_number"], contract=case.contract)
    return rows.filter(in_force(day)).first()


def not_yours(day: date) -> Problem:
    """The same words whether the point is another company's or no one's."""
    return Problem(say("The contract has no point with this number on %(day)s.", day=day), "point_number")


def register_problems(terms: SupplyTerms | ReceivingTerms) -> Iterator[Problem]:
    return (Problem(message, field) for field, message in services.problems_with(terms).items())


def store(case: Case) -> None:
    """Write the terms that the case proposes, and their point if it is new."""
    terms: Any = case.changes[0].after
    if terms.point.pk is None:
        terms.point.save()
        terms.point_id = terms.point.pk
    services.save_terms(terms)


class TermsEdit(ApplicationKind):
    """約款51(1): a point keeps its terms, with some fields changed from a day on."""

    document_title = CHANGE_DOCUMENT
    takes_files = True

    def changed(self, case: Case, before: Any) -> dict[str, Any]:
        """The fields of the terms that change."""
        raise NotImplementedError

    def terms_problems(self, case: Case, before: Any, after: Any) -> Iterable[Problem]:
        return ()

    def changes(self, case: Case) -> list[TermsChange]:
        before = terms_on(case, case.day)
        kept = {field.name: getattr(before, field.name) for field in before._meta.fields if field.editable}
        after = type(before)(**{**kept, "id": None, "start_date": case.day, **self.changed(case, before)})
        return [TermsChange(case.day, before, after)]

    def problems(self, case: Case) -> Iterable[Problem]:
        if not (before := terms_on(case, case.day)):
            return [not_yours(case.day)]
        if before.until_date != before.end_date:
            text = say("Other terms already start on %(day)s. Choose that day or a later one.", day=before.until_date)
            return [Problem(text, "start_date")]
        if all(getattr(before, name) == value for name, value in self.changed(case, before).items()):
            return [Problem(say("The point already has these terms."))]
        after: Any = case.changes[0].after
        return [*not_in_the_past(case), *(list(register_problems(after)) or self.terms_problems(case, before, after))]

    def checklist(self, case: Case) -> Iterator[Check]:
        if case.values.get("special_circumstances"):
            yield SPECIAL_CASE

    def apply(self, case: Case) -> None:
        store(case)
