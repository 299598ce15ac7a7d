"""A change levy contract goes with a contract that uses an interconnector (要綱4, 5)."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from contracts.applications.contracting import open_contract
from contracts.applications.fields import ConsentField, ContractField
from contracts.applications.forms import ApplicationForm
from contracts.applications.registry import ApplicationKind, Case, Difference, Family, Problem
from contracts.register.models import Contract
from contracts.register.notices import notify
from contracts.terms.messages import phrase, say
from settlement.levy.services import follow_parents

PLEASE_APPLY = phrase("levy.please_apply", "Contract %(contract)s also needs a change levy contract (要綱4).")


class LevyForm(ApplicationForm):
    contract = ContractField(
        Contract.Kind.TRANSFER,
        Contract.Kind.SUPPLY,
        Contract.Kind.GENERATION,
        label=_("contract that uses the interconnector"),
    )
    accepts_terms = ConsentField(label=_("We accept the terms of the change levy (変更賦課金要綱)."))


class LevyContract(ApplicationKind):
    code = "change_levy_contract"
    label = phrase("levy.application", "Change levy contract")
    description = say("Goes with a contract that uses an interconnector, and has the same term.")
    article = "要綱4"
    family = Family.CONTRACT
    form = LevyForm

    def effective_date(self, case: Case) -> date:
        return case.contract.start_date

    def problems(self, case: Case) -> Iterator[Problem]:
        parent = case.contract
        if parent.children.filter(kind=Contract.Kind.CHANGE_LEVY).exists():
            yield Problem(say("This contract already has a change levy contract."), "contract")
        if parent.end_date and parent.end_date <= case.received_date:
            yield Problem(
                say("A change levy contract cannot go with a contract that has ended (要綱5(2))."), "contract"
            )

    def comparison(self, case: Case) -> list[Difference]:
        return [Difference(_("start date"), None, case.contract.start_date)]

    def apply(self, case: Case) -> Contract:
        parent = case.contract
        kind = Contract.Kind.CHANGE_LEVY
        return open_contract(case.party, kind, parent.start_date, end_date=parent.end_date, parent=parent)


def on_approval(case: Case) -> None:
    contract = case.application.contract
    if case.kind.code == "transfer_contract" and contract:
        path = f"/applications/new/{LevyContract.code}/?contract={contract.number}"
        notify(case.party, PLEASE_APPLY(contract=contract.number), path=path)
    elif case.kind.family in (Family.CHANGE, Family.OPERATOR):
        follow_parents()
