"""Adding a receiving point, and changing its power (約款9(4)ハ, 13, 51(2))."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import AgreedDateForm, ApplicationForm
from contracts.applications.kinds import common, short_use
from contracts.applications.kinds.supply_forms import district_field, group_field
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem, TermsChange
from contracts.register.models import Contract, Point, ReceivingTerms
from contracts.terms.messages import phrase, say
from contracts.terms.services import Voltage

VOLTS = (100, 200, 6000, 20000, 60000, 140000)
STANDARD_VOLTS = ((50, (100, 200)), (2000, (6000,)), (10000, (20000,)), (50000, (60000,)))
"""約款13(3): the voltages for a power under each figure in kW."""
ABOVE_LOW = {"volts": [str(volts) for volts in VOLTS if Voltage.of(volts) is not Voltage.LOW]}

GRID_DEPOSIT = Check("grid_deposit", say("Any interconnection deposit that is needed has been required (約款9(4))."))


def volts_field() -> fields.OptionField:
    return fields.OptionField(label=_("receiving voltage (V)"), choices=[(str(v), f"{v:,}") for v in VOLTS])


def source_field() -> fields.OptionField:
    sources = {
        "solar": _("Solar power"),
        "wind": _("Wind power"),
        "battery": _("Storage battery"),
        "fuel_cell": _("Fuel cell"),
        "thermal": _("Thermal power or cogeneration"),
        "biomass": _("Biomass power"),
        "hydro": _("Hydro or geothermal power"),
        "pumped": _("Pumped-storage power"),
        "other": _("Another source, or several"),
    }
    return fields.OptionField(label=_("source of power"), choices=sources.items(), required=False)


def unusual_voltage(kw: Decimal, volts: int) -> Iterator[Problem]:
    standard = next((usual for below, usual in STANDARD_VOLTS if kw < below), VOLTS[-1:])
    if volts not in standard:
        text = say("As a rule, this power is received at %(volts)s V (約款13(3)).", volts=standard[-1])
        yield Problem(text, "volts")


class ReceivingPointForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("receiving point number"), help_text=_("22 digits."))
    start_date = fields.DayField(label=_("day to start"))
    generator_name = forms.CharField(label=_("generator name"), max_length=200)
    address = forms.CharField(label=_("place of generation"), max_length=300)
    district = district_field()
    group_code = group_field()
    supply_point = fields.PointNumberField(
        label=_("the site's supply point"), required=False, help_text=_("Its contract power lowers the charge.")
    )
    volts = volts_field()
    source = source_field()
    receiving_kw = fields.NumberField(label=_("contracted receiving power (kW)"))
    maximum_kw = fields.NumberField(label=_("maximum export (kW)"))
    rated_kw = fields.NumberField(label=_("rated output (kW)"), required=False)
    plant = fields.OptionField(label=_("class of plant"), choices=ReceivingTerms.Plant.choices)
    expected_kwh = fields.WholeField(
        label=_("expected export a month (kWh)"),
        required=False,
        max_value=10**10,
        help_text=_("For the estimate of the monthly charge."),
    )
    study = fields.AnsweredField(
        "receiving_study",
        label=_("answered connection study"),
        required=False,
        help_text=_("A point that is already connected needs none."),
    )
    is_selected = fields.YesField(
        label=_("This follows a joint study process, or a selection for offshore wind"), required=False
    )
    special_circumstances = common.special_circumstances()
    generator_consents = fields.ConsentField(
        label=_("The generator accepts the tariff and the grid interconnection contract (約款8(2), 9(4))")
    )

    asked_when = {"study": ABOVE_LOW, "is_selected": ABOVE_LOW}
    sections = {"volts": _("The plant"), "generator_consents": _("Undertakings")}


class DiscountForm(AgreedDateForm):
    """The discounts follow the substation (別表2), which the operator knows and the applicant does not."""

    discount_a = fields.OptionField(
        label=_("discount A"), required=False, choices=[(name, name) for name in ("A-1", "A-2", "A-3")]
    )
    discount_b = fields.OptionField(
        label=_("discount B"), required=False, choices=[(name, name) for name in ("B-1", "B-2")]
    )


class ReceivingPoint(ApplicationKind):
    code, article, family = "receiving_point", "約款9(4)ハ", Family.POINT
    label = phrase("applications.receiving_point", "New receiving point")
    description = say("Add a power plant or a battery to a generation contract.")
    form = ReceivingPointForm
    answer_form = DiscountForm
    takes_files = True

    def changes(self, case: Case) -> list[TermsChange]:
        values = case.values
        after = ReceivingTerms(
            point=common.point_of(case, Point.Kind.RECEIVING),
            contract=case.contract,
            start_date=case.day,
            end_date=case.contract.end_date,
            group=case.contract.groups.filter(code=values["group_code"]).first(),
            supply_point=Point.objects.filter(number=values["supply_point"], kind=Point.Kind.SUPPLY).first(),
            volts=int(values["volts"]),
            **{name: values[name] for name in ("generator_name", "address", "district", "maximum_kw", "rated_kw")},
            **{name: case.answer.get(name, "") for name in ("discount_a", "discount_b")},
            plant=values["plant"],
        )
        return [TermsChange(case.day, None, after)]

    def problems(self, case: Case) -> Iterator[Problem]:
        values = case.values
        after: Any = case.changes[0].after
        point = after.point
        yield from common.not_in_the_past(case)
        yield from common.within_contract(case)
        if point.kind != Point.Kind.RECEIVING:
            yield Problem(say("A number cannot be both a supply point and a receiving point."), "point_number")
        elif point.pk and point.receiving_terms.filter(common.lasting(case.day)).exists():
            yield Problem(say("The point already belongs to a contract on that day (約款15(4))."), "point_number")
        if values["group_code"] and not after.group:
            yield Problem(say("The contract has no group with this code."), "group_code")
        if values["supply_point"] and not after.supply_point:
            yield Problem(say("No supply point has this number (約款9(4)ハ(イ))."), "supply_point")
        if not 0 < values["maximum_kw"] <= values["receiving_kw"]:
            text = say("The maximum export is above zero, and no more than the contracted receiving power.")
            yield Problem(text, "maximum_kw")
        if not values["special_circumstances"]:
            yield from unusual_voltage(values["receiving_kw"], after.volts)
        if "study" in values and not point.pk and not values["is_selected"]:
            yield from _study_problems(case)
        yield from (problem for problem in common.register_problems(after) if problem.field != "end_date")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield common.CONSENTS_SEEN
        yield Check("discounts", say("The class of plant and the discounts agree with the substation (約款22, 別表2)."))
        if "study" in case.values:
            yield GRID_DEPOSIT
        if case.values["special_circumstances"] or case.values.get("is_selected"):
            yield common.SPECIAL_CASE
        yield common.NO_OBSTACLE

    def apply(self, case: Case) -> None:
        common.store(case)


def _study_problems(case: Case) -> Iterator[Problem]:
    study = case.values["study"]
    if not study or study.data["purpose"] != Contract.Kind.GENERATION:
        yield Problem(say("Above low voltage, a connection study for the plant comes first (約款9(1)ロ)."), "study")
    elif case.received_date > (last := common.within_months(study.decided_date, 12)):
        yield Problem(say("The year in which to apply ended on %(day)s (約款9(4)).", day=last), "study")
    elif case.values["maximum_kw"] > Decimal(study.data["maximum_kw"]):
        yield Problem(say("The study was for %(kw)s kW at most (約款9(1)).", kw=study.data["maximum_kw"]), "maximum_kw")


class ReceivingChangeForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("receiving point number"), help_text=_("22 digits."))
    start_date = fields.DayField(label=_("day of the change"))
    maximum_kw = fields.NumberField(label=_("maximum export (kW)"), min_value=Decimal("0.001"))
    rated_kw = fields.NumberField(label=_("rated output (kW)"), required=False)
    source = source_field()
    reason = fields.TextField(label=_("reason"))


class ReceivingChange(common.TermsEdit):
    code, article, family = "receiving_change", "約款51(1), (2)", Family.CHANGE
    label = phrase("applications.receiving_change", "Change of maximum export")
    description = say("Raise or lower the power that a plant may feed in.")
    form = ReceivingChangeForm
    answer_form = short_use.PointAnswerForm

    def effective_date(self, case: Case) -> date:
        """約款51(2)ロ(イ): a reduction asked for too late takes effect on the day that it is received."""
        day, now = super().effective_date(case), common.terms_on(case, case.received_date)
        return max(day, case.received_date) if now and case.values["maximum_kw"] < now.maximum_kw else day

    def changed(self, case: Case, before: ReceivingTerms) -> dict[str, Any]:
        return {"maximum_kw": case.values["maximum_kw"], "rated_kw": case.values["rated_kw"] or before.rated_kw}

    def checklist(self, case: Case) -> Iterator[Check]:
        before: Any = case.changes[0].before
        if case.values["maximum_kw"] < before.maximum_kw:
            yield common.NOT_A_PAUSE
        else:
            yield Check("capacity", say("The network can take the new power, by a study if need be (約款9(1))."))
            yield GRID_DEPOSIT
