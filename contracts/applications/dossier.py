"""All that a page shows of one application."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import get_language

from contracts.applications import cases
from contracts.applications.models import Application, State
from contracts.applications.registry import Check, Cost
from contracts.terms.messages import Message


@dataclass
class Dossier:
    summary: Sequence[Sequence[str]]
    answer: Sequence[Sequence[str]] = ()
    """Empty until approval: the applicant does not see a reviewer's work in progress."""
    comparison: Sequence[Sequence[str]] = ()
    problems: list[str] = field(default_factory=list)
    blockers: list[Message] = field(default_factory=list)
    costs: list[Cost] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)

    @property
    def has_before(self) -> bool:
        """A new point or contract has nothing to be compared with."""
        return any(before for _label, before, _after in self.comparison)


def dossier_of(application: Application) -> Dossier:
    """An open application is examined against the register as it now stands. An approved one reads as it did then."""
    if application.state == State.APPROVED:
        outcome = application.outcome.get(get_language(), application.outcome["ja"])
        return Dossier(outcome["summary"], outcome["answer"], outcome["comparison"])
    summary = cases.form_of(application).summary()
    if not application.is_open:
        return Dossier(summary)
    try:
        case = cases.examine(application)
    except cases.Unacceptable as refusal:
        return Dossier(summary, problems=refusal.texts)
    return Dossier(
        summary,
        comparison=cases.worded(cases.comparison(case)),
        blockers=cases.blockers(case),
        costs=cases.costs(case),
        checks=cases.checklist(case),
    )
