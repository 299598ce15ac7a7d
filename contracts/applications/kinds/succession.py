"""A change of name (約款52): the successor takes a contract with all of its rights and debts."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.applications.kinds import common
from contracts.applications.kinds.endings import WHEELING_KINDS
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem
from contracts.core import clock
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.messages import Message, phrase, say

CLAIMED = phrase("applications.claimed", "%(name)s has applied to succeed to your contract %(number)s (約款52).")
PASSED = phrase("applications.passed", "Contract %(number)s has passed to %(name)s (約款52).")


class NameChangeForm(ApplicationForm):
    contract_number = fields.CodeField(label=_("contract to succeed to"), max_length=40)
    predecessor = fields.PartyField(label=_("the present holder's party code"))
    start_date = fields.DayField(label=_("day of succession"))
    reason = fields.TextField(
        label=_("reason"), help_text=_("For example, a merger. Attach the document that shows it.")
    )
    succeeds = fields.ConsentField(label=_("We succeed to every right and debt under the contract (約款52)"))


def _contract(case: Case) -> Contract | None:
    held = case.values["predecessor"].contracts.filter(kind__in=WHEELING_KINDS)
    return held.filter(number=case.values["contract_number"]).first()


class NameChange(ApplicationKind):
    code, article, family = "name_change", "約款52", Family.CHANGE
    label = phrase("applications.name_change", "Change of contract holder")
    description = say("Succeed to another company's contract, as after a merger. The successor applies.")
    document_title = common.CHANGE_DOCUMENT
    form = NameChangeForm

    def problems(self, case: Case) -> Iterator[Problem]:
        contract = _contract(case)
        if case.values["predecessor"] == case.party:
            yield Problem(say("The successor applies, not the present holder (約款52)."), "predecessor")
        elif not contract or (contract.end_date and contract.end_date <= case.day):
            yield Problem(say("That company has no such contract in force."), "contract_number")

    def blockers(self, case: Case) -> Iterator[Message]:
        yield from common.evidence(case, say("The document that shows the succession must be attached (約款52)."))
        if case.day > clock.today():
            yield say("The contract passes on approval, so that waits until %(day)s.", day=case.day)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("succession", say("The document shows that every right and debt passes to the applicant (約款52)."))
        yield Check(
            "records",
            say("The applicant may see the contract's earlier invoices and readings. The present holder loses them."),
        )
        if (contract := _contract(case)) and contract.is_self_wheeling:
            yield Check("self_wheeling", say("The successor has proved the requirements of 約款8(1)リ."))

    def comparison(self, case: Case) -> Iterator[Difference]:
        yield Difference(_("contract holder"), case.values["predecessor"].name, case.party.name)

    def on_submit(self, case: Case) -> None:
        notify(case.values["predecessor"], CLAIMED(name=case.party.name, number=case.values["contract_number"]))

    def apply(self, case: Case) -> Contract:
        contract = _contract(case)
        assert contract
        notify(contract.party, PASSED(name=case.party.name, number=contract.number))
        contract.party = case.party
        contract.save()
        return contract
