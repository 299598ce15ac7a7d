"""What a party applies for here: a demand response site, FIT planning, and a plant's disaster relief."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.applications.kinds import common
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem
from contracts.register.models import BalancingGroup, Contract, Point, SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, Refused, phrase, say, verbatim
from contracts.terms.services import SERVICES, Pricing
from settlement.balancing import baselines, reliefs
from settlement.balancing.models import Baseline, GroupTerms, PlantRelief
from settlement.balancing.models.base import during

_METHODS = {"a": Baseline.Method.CAPPED, "b": Baseline.Method.UNCAPPED}


def _site(case: Case) -> Point:
    return Point.objects.get(number=case.values["point_number"])


def _model_problems(row: Any, field: str) -> Iterator[Problem]:
    try:
        row.clean()
    except ValidationError as error:
        yield from (Problem(verbatim(text), field) for text in error.messages)


def _taken(case: Case) -> Iterator[Problem]:
    try:
        baselines.require_free([_site(case)], Baseline(start_date=case.day))
    except Refused as refusal:
        yield Problem(refusal.message, "point_number")


def first_site_problems(case: Case) -> Iterator[Problem]:
    if case.kind.code == "demand_response_contract":
        yield from _taken(case)


def add_first_site(case: Case) -> None:
    """A new demand response contract names its first site, which gets a baseline of its own."""
    if case.kind.code == "demand_response_contract" and (contract := case.application.contract):
        site, method = _site(case), _METHODS[case.values["counting"]]
        baselines.add_site(contract.groups.earliest("pk"), site, code=site.number, method=method, start_date=case.day)


class SiteForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.DEMAND_RESPONSE)
    point_number = fields.PointNumberField(label=_("supply point number"), help_text=_("22 digits."))
    start_date = fields.DayField(label=_("day to start"))
    baseline_code = fields.CodeField(
        label=_("baseline code"),
        max_length=22,
        required=False,
        help_text=_(
            "Give one of your baselines to add the site to it. If blank, the site has its own, under its number."
        ),
    )
    customer_consents = fields.ConsentField(label=_("The customers accept the tariff (約款8(4)ホ)"))


class DemandResponseSite(ApplicationKind):
    code, article, family, form = "demand_response_site", "約款8(4), 31(17)", Family.POINT, SiteForm
    label = phrase("applications.demand_response_site", "Add a demand response site")
    description = say("Put another site under a baseline. Its reduction is measured as the contract's others are.")
    takes_files = True

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from common.not_in_the_past(case)
        yield from common.within_contract(case)
        terms = SupplyTerms.objects.filter(in_force(case.day), point__number=case.values["point_number"]).first()
        if not terms or SERVICES[terms.service].pricing is Pricing.FLAT:
            text = say("The site must be supplied on that day, and not at a flat rate (約款8(4)ハ, ニ).")
            yield Problem(text, "point_number")
        else:
            yield from _taken(case)

    def blockers(self, case: Case) -> Iterator[Message]:
        if not self._latest(case):
            yield say("The contract has no baseline yet, so staff must enter its first one with its method.")

    def apply(self, case: Case) -> None:
        latest, site = self._latest(case), _site(case)
        assert latest
        code = case.values["baseline_code"] or site.number
        baselines.add_site(latest.group, site, code=code, method=latest.method, start_date=case.day)

    def _latest(self, case: Case) -> Baseline | None:
        return Baseline.objects.filter(group__contract=case.contract).order_by("start_date").last()


class FitPlanningForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION)
    group_code = fields.CodeField(label=_("BG code"))
    start_date = fields.DayField(label=_("day to start"))
    scheme = fields.OptionField(
        label=_("how imbalance is priced"),
        choices=[choice for choice in GroupTerms.Scheme.choices if choice[0] != GroupTerms.Scheme.ISLAND],
    )


class FitPlanning(ApplicationKind):
    code, article, family, form = "fit_planning", "附則5", Family.SPECIAL, FitPlanningForm
    label = phrase("applications.fit_planning", "FIT special group")
    description = say(
        "Have the operator plan a FIT group and settle it at the avoided cost, or stop that. Each binds for a year."
    )

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from common.not_in_the_past(case)
        yield from common.within_contract(case)
        if not (group := self._group(case)):
            yield Problem(say("This is not one of your balancing groups."), "group_code")
        elif group.terms.filter(start_date__gte=case.day).exists():
            yield Problem(say("The group's terms already change on or after that day."), "start_date")
        else:
            terms = list(group.terms.all())
            ranges = [(t.start_date, min(t.end_date or case.day, case.day)) for t in terms if t.is_operator_planned]
            joined = [(case.day, None)] if case.values["scheme"] in GroupTerms.OPERATOR_PLANNED else []
            if problem := GroupTerms.binding_problem([*ranges, *joined]):
                yield Problem(problem, "start_date")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("fit_plants", say("The group holds FIT plants of one kind of buyer only (附則5(1))."))
        yield Check("no_cofiring", say("It has no fossil co-firing plant that 附則5(5) excludes."))

    def apply(self, case: Case) -> None:
        group = self._group(case)
        assert group
        terms = GroupTerms(group=group, start_date=case.day, scheme=case.values["scheme"])
        if before := group.terms.filter(during(case.day, case.day + DAY)).first():
            terms.distributor, terms.end_date, before.end_date = before.distributor, before.end_date, case.day
            before.save()
        terms.save()

    def _group(self, case: Case) -> BalancingGroup | None:
        return case.contract.groups.filter(code=case.values["group_code"]).first()


class ReliefForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION, Contract.Kind.INTERCONNECTION)
    point_number = fields.PointNumberField(label=_("receiving point number"), help_text=_("22 digits."))
    disaster_date = fields.DayField(label=_("day of the disaster"))
    designated_date = fields.DayField(label=_("day the disaster was designated"))
    idle_until_date = fields.DayField(
        label=_("day generation resumed"), required=False, help_text=PlantRelief.idle_until_date.field.help_text
    )
    unusable_kw = fields.NumberField(label=_("power out of service (kW)"), required=False)


class PlantDisasterRelief(ApplicationKind):
    code, article, family, form = "plant_relief", "附則20(13)-(15)", Family.SPECIAL, ReliefForm
    label = phrase("applications.plant_relief", "Disaster relief for a plant")
    description = say("Reduce and defer the generation charge of a plant that a designated disaster damaged.")
    takes_files = True

    def problems(self, case: Case) -> Iterator[Problem]:
        day = case.values["disaster_date"]
        if not common.terms_on(case, day):
            yield common.not_yours(day)
        elif PlantRelief.objects.filter(point=_site(case), disaster_date=day).exists():
            yield Problem(say("The plant already has relief for this disaster."), "point_number")
        else:
            yield from _model_problems(self._relief(case), "designated_date")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("designated", say("The plant's area was designated on that day, and its damage is shown (附則20)."))

    def apply(self, case: Case) -> None:
        reliefs.grant(self._relief(case), by=case.by)

    def _relief(self, case: Case) -> PlantRelief:
        names = ("disaster_date", "designated_date", "idle_until_date", "unusable_kw")
        return PlantRelief(point=_site(case), requested_date=case.received_date, **{n: case.values[n] for n in names})
