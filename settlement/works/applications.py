"""Applying for works, and the operator's final account and withdrawal, which a second person approves."""

from collections.abc import Iterator
from typing import Any

from django_fsm import can_proceed

from contracts.applications import workflow
from contracts.applications.kinds import common
from contracts.applications.models import Application
from contracts.applications.registry import ApplicationKind, Case, Check, Cost, Difference, Family, Problem
from contracts.core import clock, formats
from contracts.core.models import User
from contracts.register.models import Contract
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.services import Voltage
from settlement.billing.services import bill_now
from settlement.rules.working import Due, Line, yen
from settlement.rules.works import contribution
from settlement.rules.works.design import BASES, Design, Purpose
from settlement.works import forms, projects, queries
from settlement.works.kinds import WORKS
from settlement.works.models import Project

_Kind = Contract.Kind
_CONTRACTS = {
    Purpose.RECEIVING: [_Kind.GENERATION],
    Purpose.RECEIVING_CHANGE: [_Kind.GENERATION],
    Purpose.RELOCATION: [_Kind.SUPPLY, _Kind.GENERATION],
    Purpose.SPECIAL_DISTRICT: [_Kind.SUPPLY, _Kind.GENERATION],
    Purpose.INTERCONNECTOR: [_Kind.SUPPLY, _Kind.TRANSFER],
}
_ASKED_FOR = ("purpose", "volts", "added_kw")
_REFUND_YEARS = {"shared": 3, "undedicated": 10}
_MOST_DROP = {
    100: "6 V",
    200: "20 V",
    6000: say("300 V in towns and 600 V elsewhere"),
    20_000: "2,000 V",
    60_000: "6,000 V",
    140_000: "14,000 V",
}
"""別表13: the voltage drop that the standard design allows."""


def _figures(asked: dict[str, str], given: dict[str, str]) -> dict[str, str]:
    design = {name: text for name, text in given.items() if name in forms.DesignForm.base_fields}
    figures = {**design, **{name: asked[name] for name in _ASKED_FOR if name in asked}}
    if figures["basis"] != (basis := Design.of(figures).basis):
        raise Refused(say("For these works the basis of the price is “%(basis)s”.", basis=BASES[basis]))
    return figures


class Priced(ApplicationKind):
    """A kind that shows its amount before it is approved."""

    def lines(self, case: Case) -> tuple[Line, ...]:
        raise NotImplementedError

    def costs(self, case: Case) -> Iterator[Cost]:
        lines = self.lines(case)
        yield Cost(self.label, yen(lines), lines)


def costs(case: Case) -> Iterator[Cost]:
    if isinstance(case.kind, Priced):
        yield from case.kind.costs(case)


class Works(Priced):
    code, article, family = projects.APPLICATION_KIND, "約款67-74", Family.POINT
    label = phrase("applications.works", "Application for construction")
    description = say("Have lines built, altered or moved. You get an estimate, and nothing is billed until you agree.")
    document_title = phrase("applications.document.works", "Answer on the design of works")
    form = forms.RequestForm
    answer_form = forms.DesignForm

    def figures(self, case: Case) -> dict[str, str]:
        asked = case.application.data
        return _figures(asked, case.application.answer) if case.answer else asked

    def lines(self, case: Case) -> tuple[Line, ...]:
        edition = queries.edition_on(clock.today())
        return contribution.estimate(Design.of(self.figures(case)), edition, case.values.get("disaster_date"))

    def costs(self, case: Case) -> Iterator[Cost]:
        try:
            lines = self.lines(case)
        except Refused as refusal:
            yield Cost(WORKS.label, None, note=refusal.message)
            return
        note = say("Provisional, until the operator has designed the works and sent its estimate.")
        is_known = case.answer or lines[0].label != contribution.NOTHING_DUE
        yield Cost(WORKS.label, yen(lines), lines, note) if is_known else Cost(WORKS.label, None, note=note)

    def problems(self, case: Case) -> Iterator[Problem]:
        purpose = case.values["purpose"]
        yield from common.not_in_the_past(case)
        yield from common.within_contract(case)
        if case.contract.kind not in _CONTRACTS.get(purpose, [_Kind.SUPPLY]):
            yield Problem(say("These works are not for this kind of contract."), "purpose")
        if purpose == Purpose.COMMISSIONED and Voltage.of(int(case.values["volts"])) is not Voltage.LOW:
            yield Problem(say("The operator inspects and repairs at low voltage only (約款80)."), "volts")
        if case.values.get("disaster_date") and (refusal := _relief_refusal(case)):
            yield Problem(refusal, "disaster_date")

    def blockers(self, case: Case) -> Iterator[Message]:
        try:
            self.lines(case)
        except Refused as refusal:
            yield refusal.message

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("place", say("The point, the service wire and the meter's place are agreed (約款57-66)."))
        yield Check("design", say("Lengths and costs are those of the standard design, with tax (別表13)."))
        if limit := _MOST_DROP.get(int(case.values["volts"])):
            yield Check("drop", say("The voltage drop is within %(limit)s (別表13).", limit=limit))
        if case.values.get("disaster_date"):
            yield Check(
                "disaster", say("The disaster is designated, and the site and its former supply qualify (附則20).")
            )

    def apply(self, case: Case) -> None:
        projects.open_project(case.application, self.figures(case), self.lines(case), by=case.by)


def _relief_refusal(case: Case) -> Message | None:
    values, day = case.values, case.values["disaster_date"]
    if case.contract.kind != _Kind.SUPPLY or not contribution.RELIEF_FROM <= day <= case.received_date:
        return say("Free works are for a supply point, after a disaster from 2025/04/01 on (附則20).")
    if case.received_date > (last := contribution.last_day_of_relief(day)):
        return say("Free works had to be applied for by %(day)s (附則20).", day=last)
    if values["purpose"] == Purpose.SUPPLY and values["added_kw"] > (values["former_kw"] or 0):
        return say("Reconnection is free only up to the contract power at the time of the disaster (附則20(4)).")
    earlier = Project.objects.filter(point_number=values["point_number"], purpose=Purpose.RELOCATION, disaster_date=day)
    if values["purpose"] == Purpose.RELOCATION and earlier.exclude(state=Project.State.WITHDRAWN).exists():
        return say("Only the first move is free (附則20(7)).")
    return None


class Settling(Priced):
    family = Family.OPERATOR
    document_title = phrase("applications.document.works_account", "Statement of the cost of works")

    def problems(self, case: Case) -> Iterator[Problem]:
        if (project := case.values["project"]) and project.contract != case.contract:
            yield Problem(say("The contract has no job with this number."), "project")
            return
        try:
            self.lines(case)
        except Refused as refusal:
            yield Problem(refusal.message)

    def comparison(self, case: Case) -> Iterator[Difference]:
        project = case.values["project"]
        charge = queries.charges_of(project).last() if project else None
        amounts = (formats.exact(amount) for amount in (charge.amount if charge else 0, yen(self.lines(case))))
        yield Difference(say("Amount billed for the works (yen)"), *amounts)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("figures", say("The figures agree with the records of the works."))


class FinalAccount(Settling):
    code, article = "works_account", "約款71"
    label = phrase("applications.works_account", "Final account of works")
    description = say("Settle finished works. The difference is billed or credited on approval.")
    form = forms.AccountForm

    def lines(self, case: Case) -> tuple[Line, ...]:
        project: Project = case.values["project"]
        ground = case.values["ground"]
        years = _REFUND_YEARS.get(ground)
        if not can_proceed(project.settle) or (years and not project.completed_date):
            raise projects.wrong_state(project)
        if not project.started_date or not project.started_date <= case.day <= clock.today():
            raise Refused(say("The day must fall between the start of the works and today."))
        agreed, built = Design.of(project.design), Design.of(_figures(project.design, case.application.data))
        if project.disaster_date:
            return project.lines
        edition = queries.edition_on(project.estimate_date)
        lines = contribution.final_account(
            agreed,
            project.lines,
            built,
            edition,
            lengths=ground not in ("completed", "materials"),
            costs=ground != "completed",
        )
        if years and case.day > (last := common.within_months(project.completed_date or case.day, 12 * years)):
            raise Refused(say("The time for this refund ended on %(day)s (約款71).", day=last))
        if ground == "shared" and not (built.is_extra_high or agreed.network_cost or agreed.has_reverse_flow):
            raise Refused(say("Sharing gives a refund at extra-high voltage, or on a plant's reinforcement (約款71)."))
        if years and yen(lines) >= project.amount:
            raise Refused(say("This ground gives only a refund, and the new amount is no lower (約款71)."))
        return lines

    def apply(self, case: Case) -> None:
        project, lines = case.values["project"], self.lines(case)
        figures = project.design if lines == project.lines else _figures(project.design, case.application.data)
        projects.settle(project, figures, lines, used_from=case.day, by=case.by)


class Withdrawal(Settling):
    code, article = "works_withdrawal", "約款72"
    label = phrase("applications.works_withdrawal", "Cost of withdrawn works")
    description = say("Charge what was spent on supply that never started, in place of any contribution.")
    form = forms.WithdrawalForm

    def lines(self, case: Case) -> tuple[Line, ...]:
        sums = {name: case.values[name] or 0 for name in ("spent", "survey", "compensation", "bid_bond")}
        is_plant = case.contract.kind == _Kind.GENERATION
        if not is_plant and (sums["compensation"] or sums["bid_bond"]):
            raise Refused(say("Compensation and bid bonds are for plants only (約款72, 附則13)."))
        return contribution.withdrawal(is_plant=is_plant, **sums)

    def apply(self, case: Case) -> None:
        lines, contract, day = self.lines(case), case.contract, clock.today()
        if project := case.values["project"]:
            projects.withdraw(project, lines, by=case.by)
        else:
            due = Due(WORKS.code, contract.pk, contract.number, day, day, day, day, lines, case.application.number)
            bill_now([due], by=case.by)


def draft_for(project: Project, kind: str, *, by: User) -> Application:
    """A final account or a withdrawal, filled in with what is known of the job."""
    known: dict[str, Any] = {"contract": project.contract.number, "project": project.number, "ground": "completed"}
    data = {**project.design, **known, "start_date": clock.today()}
    return workflow.draft(kind, data, party=project.contract.party, by=by)
