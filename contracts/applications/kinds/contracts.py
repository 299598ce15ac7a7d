"""New contracts of the five kinds (約款8 to 10). Points join a contract by applications of their own."""

from collections.abc import Iterator
from typing import ClassVar

from django.utils.translation import gettext_lazy as _

from contracts.applications.contracting import contracts_from, open_contract
from contracts.applications.forms import AgreedDateForm
from contracts.applications.kinds import common, contract_forms, holders
from contracts.applications.models import Interconnection
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem
from contracts.register.models import BalancingGroup, Contract, Party, SupplyTerms
from contracts.register.notices import notify
from contracts.register.queries import in_force
from contracts.terms.messages import Message, phrase, say
from contracts.terms.services import SERVICES, Pricing

LEAST_DEMAND_RESPONSE_KW = 100

INTERCONNECTED = phrase("applications.interconnected", "Grid interconnection contract %(number)s starts on %(day)s.")


class NewContract(ApplicationKind):
    family = Family.CONTRACT
    answer_form = AgreedDateForm
    contract_kind: ClassVar[Contract.Kind]

    def holder(self, case: Case) -> Party:
        return case.party

    def problems(self, case: Case) -> Iterator[Problem]:
        values = case.values
        yield from common.not_in_the_past(case)
        if "group_code" in values and BalancingGroup.objects.filter(code=values["group_code"]).exists():
            yield Problem(say("This BG code is already in use (約款15)."), "group_code")
        if end_date := values.get("end_date"):
            if end_date <= case.day:
                yield Problem(say("The end date must come after the start date."), "end_date")
            elif end_date < common.year_from(case.day) and not values["special_circumstances"]:
                text = say("Without special circumstances, the contract runs for a year or more (約款10(2)ハ).")
                yield Problem(text, "end_date")
        if "minimum_kw" in values and values["minimum_kw"] > values["maximum_kw"]:
            yield Problem(say("The smallest power cannot exceed the largest."), "minimum_kw")

    def blockers(self, case: Case) -> Iterator[Message]:
        if case.values.get("is_self_wheeling"):
            yield from common.evidence(case, say("Proof for self-wheeling must be attached (約款9(4))."))

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("requirements", say("The applicant meets the requirements of 約款8."))
        yield common.CONSENTS_SEEN
        if case.values.get("special_circumstances"):
            yield common.SPECIAL_CASE
        yield common.NO_OBSTACLE

    def comparison(self, case: Case) -> Iterator[Difference]:
        yield Difference(_("kind of contract"), None, self.contract_kind.label)
        yield Difference(_("contract holder"), None, self.holder(case).name)
        yield Difference(_("start date"), None, case.day)
        if end_date := case.values.get("end_date"):
            yield Difference(say("First day without supply"), None, end_date)
        else:
            yield Difference(_("term of the contract"), None, say("One year, renewed each year (約款10(2))"))
        if code := case.values.get("group_code"):
            yield Difference(_("BG code"), None, code)

    def apply(self, case: Case) -> Contract:
        contract = open_contract(
            self.holder(case),
            self.contract_kind,
            case.day,
            end_date=case.values.get("end_date"),
            is_self_wheeling=case.values.get("is_self_wheeling", False),
            parent=case.values.get("contract"),
        )
        if code := case.values.get("group_code"):
            BalancingGroup.objects.create(code=code, contract=contract)
        return contract


class SupplyContract(NewContract):
    code, article, contract_kind = "supply_contract", "約款8(1), 9(4)イ", Contract.Kind.SUPPLY
    label = phrase("applications.supply_contract", "Connection supply contract")
    description = say("For a retailer or for self-wheeling. Apply for this first, then add supply points to it.")
    form = contract_forms.SupplyContractForm

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        values = case.values
        yield from holders.holder_problems(case, is_self_wheeling=values["is_self_wheeling"])
        held = contracts_from(case.party, self.contract_kind, case.day)
        if held.filter(is_self_wheeling=values["is_self_wheeling"]).exists() and not values["special_circumstances"]:
            yield Problem(say("As a rule, a company has one connection supply contract (約款15(2))."))

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        if case.values["joint_holders"]:
            yield holders.MANDATE

    def comparison(self, case: Case) -> Iterator[Difference]:
        yield from super().comparison(case)
        for party in case.values["joint_holders"]:
            yield Difference(_("joint holder"), None, party)

    def apply(self, case: Case) -> Contract:
        contract = super().apply(case)
        holders.set_holders(contract, case.values["joint_holders"])
        return contract


class TransferContract(NewContract):
    code, article, contract_kind = "transfer_contract", "約款8(1), 9(4)ロ", Contract.Kind.TRANSFER
    label = phrase("applications.transfer_contract", "Transfer supply contract")
    description = say("To carry electricity through this area to another operator's.")
    form = contract_forms.TransferContractForm


class GenerationContract(NewContract):
    code, article, contract_kind = "generation_contract", "約款8(2), 9(4)ハ", Contract.Kind.GENERATION
    label = phrase("applications.generation_contract", "Generation balancing supply contract")
    description = say("To feed in from power plants. Apply for this first, then add receiving points to it.")
    form = contract_forms.GenerationContractForm


class InterconnectionContract(NewContract):
    code, article, contract_kind = "interconnection_contract", "約款8(3), 9(4)", Contract.Kind.INTERCONNECTION
    label = phrase("applications.interconnection_contract", "Grid interconnection contract")
    description = say("A generator's own contract for one plant, made through the holder of the generation contract.")
    form = contract_forms.InterconnectionContractForm

    def holder(self, case: Case) -> Party:
        return case.values["generator"]

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        if not (terms := common.terms_on(case, case.day)):
            yield common.not_yours(case.day)
        elif terms.point.interconnections.filter(common.lasting(case.day, "contract__end_date")):
            yield Problem(say("A plant has one grid interconnection contract (約款15(4))."), "point_number")

    def apply(self, case: Case) -> Contract:
        contract = super().apply(case)
        Interconnection.objects.create(contract=contract, point=common.terms_on(case, case.day).point)
        if contract.party != case.party:
            notify(contract.party, INTERCONNECTED(number=contract.number, day=case.day))
        return contract


class DemandResponseContract(NewContract):
    code, article, contract_kind = "demand_response_contract", "約款8(4), 9(4)ニ", Contract.Kind.DEMAND_RESPONSE
    label = phrase("applications.demand_response_contract", "Demand response balancing supply contract")
    description = say("For an aggregator that sells reductions in demand.")
    form = contract_forms.DemandResponseContractForm

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        if case.values["planned_kw"] <= LEAST_DEMAND_RESPONSE_KW:
            yield Problem(say("The reduction must be more than 100 kW (約款8(4)イ(ロ))."), "planned_kw")
        site = SupplyTerms.objects.filter(in_force(case.day), point__number=case.values["point_number"]).first()
        if not site or SERVICES[site.service].pricing is Pricing.FLAT:
            text = say("The site must be supplied on that day, and not at a flat rate (約款8(4)ハ, ニ).")
            yield Problem(text, "point_number")

    def blockers(self, case: Case) -> Iterator[Message]:
        return common.evidence(case, say("Proof of the requirements of 約款8(4)イ must be attached (約款9(4))."))
