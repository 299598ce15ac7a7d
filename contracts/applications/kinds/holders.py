"""Joint holders of a connection supply contract, for whom its own party is the representative (約款4)."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from contracts.applications.kinds import common
from contracts.applications.kinds.contract_forms import JointHoldersForm
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem
from contracts.core import clock
from contracts.register.models import Contract, Party
from contracts.register.notices import notify
from contracts.terms.messages import phrase, say

MANDATE = Check("mandate", say("Every joint holder has appointed the applicant as representative (約款4)."))
JOINED = phrase("applications.joined", "You are a joint holder of contract %(number)s. Its representative is %(name)s.")
LEFT = phrase("applications.left", "You are no longer a joint holder of contract %(number)s.")


def holder_problems(case: Case, *, is_self_wheeling: bool) -> Iterator[Problem]:
    if case.values["joint_holders"] and is_self_wheeling:
        yield Problem(say("A self-wheeling contract cannot have joint holders (約款4)."), "joint_holders")
    if case.party in case.values["joint_holders"]:
        yield Problem(say("List only the other holders: you are the representative."), "joint_holders")


def set_holders(contract: Contract, parties: list[Party]) -> None:
    for leaving in contract.joint_holders.exclude(party__in=parties):
        notify(leaving.party, LEFT(number=contract.number))
        leaving.delete()
    for party in parties:
        if contract.joint_holders.get_or_create(party=party)[1]:
            notify(party, JOINED(number=contract.number, name=contract.party.name))


class HolderChange(ApplicationKind):
    code, article, family = "holder_change", "約款4, 51(1)", Family.CHANGE
    label = phrase("applications.holder_change", "Change of joint holders")
    description = say("Name everyone who is to hold the contract with you. It takes effect on approval.")
    document_title = common.CHANGE_DOCUMENT
    form = JointHoldersForm

    def problems(self, case: Case) -> Iterator[Problem]:
        contract = case.contract
        yield from holder_problems(case, is_self_wheeling=contract.is_self_wheeling)
        supplying = contract.supply_terms.filter(common.lasting(clock.today()), holder__isnull=False)
        if terms := supplying.exclude(holder__in=case.values["joint_holders"]).first():
            text = say("%(party)s still supplies a point under the contract.", party=terms.holder)
            yield Problem(text, "joint_holders")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield MANDATE

    def comparison(self, case: Case) -> Iterator[Difference]:
        before = [holder.party for holder in case.contract.joint_holders.order_by("pk")]
        yield Difference(
            _("joint holders"), *(", ".join(map(str, each)) for each in (before, case.values["joint_holders"]))
        )

    def apply(self, case: Case) -> None:
        set_holders(case.contract, case.values["joint_holders"])
