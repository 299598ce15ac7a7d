"""Reading an application: its problems, its checklist, its costs and what it would change."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any

from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from contracts.applications import hooks
from contracts.applications.forms import ApplicationForm
from contracts.applications.models import Application
from contracts.applications.registry import Case, Check, Cost, Difference, Problem, TermsChange
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Message, Refused, say, verbatim
from contracts.terms.rounding import exact_text
from contracts.terms.services import SERVICES, Method

_NOT_COMPARED = {"id", "point", "start_date", "until_date", "loaded_file"}


class Unacceptable(Refused):
    """Every problem with an application, for a form or the API to show by field."""

    def __init__(self, problems: list[Problem], form: ApplicationForm) -> None:
        texts = [
            f"{form.fields[field].label}: {message}" if field in form.fields else str(message)
            for message, field in problems
        ]
        super().__init__(verbatim(" / ".join(texts)))
        self.problems, self.texts = problems, texts


def form_of(application: Application) -> ApplicationForm:
    return application.rules.form(application.data, party=application.party)


def answer_form_of(application: Application) -> ApplicationForm | None:
    form = application.rules.answer_form
    return form(application.answer, party=application.party) if form else None


def form_with_problems(application: Application) -> ApplicationForm:
    """The form as it was typed, with each refusal beside its field."""
    form = form_of(application)
    if form.is_valid():
        try:
            examine(application)
        except Unacceptable as refusal:
            for message, field in refusal.problems:
                form.add_error(field if field in form.fields and form.asks(field) else None, str(message))
    return form


def problems_in(form: ApplicationForm) -> list[Problem]:
    return [
        Problem(verbatim(str(error)), name if name in form.fields else "")
        for name, errors in form.errors.items()
        for error in errors
    ]


def examine(application: Application) -> Case:
    """The case, if it meets every rule as the register now stands. Otherwise raises `Unacceptable`."""
    form, answer = form_of(application), answer_form_of(application)
    if not form.is_valid():
        raise Unacceptable(problems_in(form), form)
    case = Case(application, form.cleaned_data, answer.cleaned_data if answer and answer.is_valid() else {})
    if problems := list(case.kind.problems(case)) or list(chain(*hooks.more_problems(case))):
        raise Unacceptable(problems, form)
    return case


def checklist(case: Case) -> list[Check]:
    return [*case.kind.checklist(case), *chain(*hooks.more_checks(case))]


def blockers(case: Case) -> list[Message]:
    return [*case.kind.blockers(case), *chain(*hooks.more_blockers(case))]


def costs(case: Case) -> list[Cost]:
    return list(chain(*hooks.costs(case)))


def comparison(case: Case) -> list[Difference]:
    """Before and after. Many points at once, as when a contract ends, are for the kind to sum up."""
    rows = _differences(case.changes[0]) if len(case.changes) == 1 and case.application.point_number else []
    return [*rows, *case.kind.comparison(case)]


def worded(rows: Iterable[Difference]) -> list[list[str]]:
    return [[capfirst(_text(label)), _text(before), _text(after)] for label, before, after in rows]


def contract_unit(terms: SupplyTerms) -> str:
    if terms.method == Method.AMPERE:
        return "A"
    return "kVA" if terms.method == Method.BREAKER and SERVICES[terms.service].is_lighting else "kW"


def _differences(change: TermsChange) -> list[Difference]:
    terms = change.after or change.before
    assert terms
    rows = [Difference(_("point number"), change.before and terms.point.number, terms.point.number)]
    if not change.after:
        return [*rows, Difference(say("First day without supply"), terms.end_date, change.day)]
    rows.append(Difference(_("applies from"), change.before and change.before.start_date, change.day))
    for field in sorted(terms._meta.fields, key=lambda field: field.name != "contract"):
        before, after = _value(change.before, field), _value(change.after, field)
        if field.name not in _NOT_COMPARED and (before or after):
            rows.append(Difference(field.verbose_name, before, after))
    return rows


def _value(terms: Any, field: Any) -> object:
    if terms is None:
        return None
    value = getattr(terms, field.name, None)
    if value and field.name == "contract_value":
        return f"{_text(value)} {contract_unit(terms)}"
    return dict(field.flatchoices).get(value, value) if field.choices else value


def _text(value: object) -> str:
    if isinstance(value, date):
        return f"{value:%Y/%m/%d}"
    if isinstance(value, int | Decimal):
        return f"{Decimal(exact_text(value)):,f}"
    return "" if value is None else str(value)
