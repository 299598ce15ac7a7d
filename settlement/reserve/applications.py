"""A resource joins a reserve contract, changes its patterns, or leaves (運用規程4-16)."""

from abc import abstractmethod
from collections.abc import Iterator
from datetime import date

from contracts.applications.contracting import contracts_from, open_contract
from contracts.applications.forms import AgreedDateForm
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem
from contracts.core import changes, clock
from contracts.register.models import Contract
from contracts.terms.half_hours import midnight
from contracts.terms.messages import Message, phrase, say
from settlement.reserve import endings, examination, patterns
from settlement.reserve.fields import prices_in
from settlement.reserve.forms import EndingForm, PatternsForm, ResourceForm
from settlement.reserve.models import PriceSheet, Resource, TaxRate
from settlement.rules.reserve import resources
from settlement.rules.reserve.prices import price_problems
from settlement.rules.reserve.resources import Function, Product

CONSENTS = Check(
    "consents",
    say("Whoever holds each site's supply contract has consented to its use (運用規程11, the guide's 同意書)."),
)
RESPONSE_GROUP = Check(
    "response_group", say("Any demand response group of these sites has no site outside the patterns (運用規程13(3)).")
)
_FORM_FIELDS = {"functions": "balancing", "products": "balancing"}


class Examined(ApplicationKind):
    """Approval waits for the pre-examination."""

    answer_form = AgreedDateForm

    @abstractmethod
    def checks(self, case: Case) -> list[str]:
        """The items to examine."""

    def deadline(self, case: Case) -> date:
        items = self.checks(case) or [Function.BALANCING]
        return max(resources.check_due_date(item, case.received_date) for item in items)

    def on_submit(self, case: Case) -> None:
        examination.open_items(case.application, self.checks(case))

    def blockers(self, case: Case) -> Iterator[Message]:
        yield from examination.outstanding(case.application)
        if case.day < clock.today():
            yield say("The start date has passed. The reviewer must enter an agreed date.")


class NewResource(Examined):
    code = "reserve_contract"
    label = phrase("reserve.application.contract", "Reserve capacity contract")
    description = say("Offer a generator, a storage plant or list patterns for use after gate closure.")
    article = "運用規程6"
    family = Family.CONTRACT
    form = ResourceForm

    def checks(self, case: Case) -> list[str]:
        return resources.checks_for(_resource(case).functions)

    def problems(self, case: Case) -> Iterator[Problem]:
        resource = _resource(case)
        yield from _date_problems(case)
        if not case.party.registration_number:
            yield Problem(
                say("A provider must be a qualified invoice issuer, with its number on record (運用規程4(7)).")
            )
        if Resource.objects.filter(code=resource.code).exists():
            yield Problem(say("This resource code is taken."), "code")
        sharing = Resource.objects.filter(grid_code=resource.grid_code).select_related("contract")
        if any(case.day < other.until_date and (resource.is_list or other.is_list) for other in sharing):
            yield Problem(say("List patterns have a grid code of their own (運用規程13(2))."), "grid_code")
        if not resource.functions:
            yield Problem(say("Choose at least one function (運用規程4(1))."), "balancing")
        for field, message in resources.resource_problems(resource):
            yield Problem(message, _FORM_FIELDS.get(field, field))
        for message in patterns.problems(resource, case.values["sites"], case.day):
            yield Problem(message, "sites")
        if not resources.is_primary_only(resource.products):
            for message in price_problems(resource, prices_in(case.values), 1):
                yield Problem(message, "bands")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield CONSENTS
        if resources.Kind(case.values["resource_kind"]).cuts_demand:
            yield RESPONSE_GROUP
        if case.values["resource_kind"] != resources.Kind.DEMAND_LIST:
            yield Check("own_group", say("Each plant has a balancing group, or a line in its plan, of its own."))

    def apply(self, case: Case) -> Contract:
        """A provider has one contract in the area, which each further resource joins."""
        contract = contracts_from(case.party, Contract.Kind.RESERVE, case.day).first()
        contract = contract or open_contract(case.party, Contract.Kind.RESERVE, case.day)
        if case.day < contract.start_date:
            contract.start_date = case.day
            contract.save()
        resource = _resource(case)
        resource.contract = contract
        resource.save()
        patterns.replace(resource, case.values["sites"], case.day)
        if not resources.is_primary_only(resource.products):
            PriceSheet.of(prices_in(case.values), resource=resource, starts_at=midnight(case.day)).save()
        if (percent := case.values.get("revenue_tax_percent")) is not None:
            TaxRate.objects.create(contract=contract, effective_date=case.day, percent=percent)
        return contract


class PatternChange(Examined):
    code = "reserve_patterns"
    label = phrase("reserve.application.patterns", "Change of list patterns")
    description = say("Replace a reserve resource's list patterns, at most once in three months.")
    article = "運用規程13(4)"
    family = Family.CHANGE
    form = PatternsForm

    def checks(self, case: Case) -> list[str]:
        """運用規程13(5): after a switch or trouble only the functions are confirmed again."""
        items = resources.checks_for(case.values["resource"].functions)
        is_regular = case.values["cause"] == "regular"
        return [item for item in items if is_regular or item not in resources.EQUIPMENT_CHECKS]

    def problems(self, case: Case) -> Iterator[Problem]:
        resource = case.values["resource"]
        yield from _date_problems(case)
        if problem := _own_problem(case):
            yield problem
        elif not resource.is_list:
            yield Problem(say("Only list patterns have a pattern number (運用規程25(1)(3))."), "resource")
        else:
            allowed = resources.next_change_date(resource.patterns_date)
            if case.values["cause"] == "regular" and case.received_date < allowed:
                yield Problem(
                    say("The next regular change can be asked for from %(day)s (運用規程13(4)).", day=allowed), "cause"
                )
            for message in patterns.problems(resource, case.values["sites"], case.day):
                yield Problem(message, "sites")

    def checklist(self, case: Case) -> list[Check]:
        return [CONSENTS, RESPONSE_GROUP] if resources.Kind(case.values["resource"].kind).cuts_demand else [CONSENTS]

    def comparison(self, case: Case) -> Iterator[Difference]:
        before = patterns.sites_on(case.values["resource"], case.day)
        after = patterns.by_pattern(case.values["sites"])
        for number in sorted({*before, *after}):
            old, new = (" ".join(sorted(each.get(number, ()))) for each in (before, after))
            if old != new:
                yield Difference(say("Pattern %(number)s", number=number), old, new)

    def apply(self, case: Case) -> None:
        resource = case.values["resource"]
        patterns.replace(resource, case.values["sites"], case.day)
        if case.values["cause"] == "regular":
            resource.patterns_date = case.received_date
            resource.save()
        changes.record(*resource.reach_from(case.day))


class Ending(ApplicationKind):
    code = "reserve_ending"
    label = phrase("reserve.application.ending", "End of a reserve contract or resource")
    description = say("Take one resource out of a reserve contract, or end the contract.")
    article = "運用規程16"
    family = Family.CHANGE
    form = EndingForm
    answer_form = AgreedDateForm

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from _date_problems(case)
        if case.values["resource"] and (problem := _own_problem(case)):
            yield problem
        is_breach, demanded = case.values["ground"] == "breach", case.values.get("demanded_date")
        for message in endings.problems(case.contract, case.day, is_breach=is_breach, demanded_date=demanded):
            yield Problem(message, "start_date")

    def apply(self, case: Case) -> None:
        if resource := case.values["resource"]:
            endings.end_resource(resource, case.day)
        else:
            endings.end(case.contract, case.day)


def _resource(case: Case) -> Resource:
    values = case.values
    return Resource(
        **{name: values[name] for name in ("code", "grid_code", "name", "capacity_kw", "link")},
        kind=values["resource_kind"],
        minimum_kw=values.get("minimum_kw") or 0,
        declared_kw=values.get("declared_kw"),
        functions=[function.value for function in Function if values.get(function)],
        products=[product.value for product in Product if values.get(product)],
        offers_up=values["offers_up"],
        offers_down=values["offers_down"],
        start_date=case.day,
        patterns_date=clock.today(),
    )


def _date_problems(case: Case) -> Iterator[Problem]:
    if case.day < case.received_date:
        yield Problem(say("The day cannot come before the application."), "start_date")


def _own_problem(case: Case) -> Problem | None:
    resource = case.values["resource"]
    if resource.contract_id != case.contract.pk or not resource.start_date <= case.day < resource.until_date:
        return Problem(say("The resource is not under contract on %(day)s.", day=case.day), "resource")
    return None
