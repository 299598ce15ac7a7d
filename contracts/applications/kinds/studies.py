"""The studies of 約款9(1) to (3). Approving one sends the reviewer's answer; the register does not change."""

from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import TICKED, ApplicationForm
from contracts.applications.kinds import common
from contracts.applications.kinds.receiving import source_field, volts_field
from contracts.applications.kinds.sizing import wiring_field
from contracts.applications.models import Application
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem
from contracts.register.models import Contract
from contracts.terms.calendar import DAY
from contracts.terms.messages import phrase, say
from contracts.terms.services import VOLTAGE_LABELS, Voltage

_Kind = Contract.Kind
_PLANT = {"purpose": [_Kind.GENERATION]}


class AnswerForm(ApplicationForm):
    result = fields.TextField(label=_("result of the study"), max_length=5000)


class WorksAnswerForm(AnswerForm):
    needs_works = fields.OptionField(label=_("works"), choices=[("no", _("Not needed")), ("yes", _("Needed"))])
    works = forms.CharField(label=_("kind of works"), max_length=500)

    field_order = ["needs_works", "works"]
    asked_when = {"works": {"needs_works": ["yes"]}}


class ReceivingAnswerForm(WorksAnswerForm):
    needed_no_study = fields.YesField(
        label=_("No study was needed, so no fee is due (約款9(1)ハ(ロ)a)"), required=False
    )


class Study(ApplicationKind):
    family = Family.STUDY
    answer_form: ClassVar[Any] = WorksAnswerForm
    document_title = phrase("applications.document.answer", "Answer to a study")
    answer_months: ClassVar[int] = 0
    """How long the operator has. None of them means two weeks."""

    def deadline(self, case: Case) -> date:
        day = case.received_date
        return common.within_months(day, self.answer_months) if self.answer_months else day + 14 * DAY

    def problems(self, case: Case) -> Iterator[Problem]:
        return common.not_in_the_past(case)

    def apply(self, case: Case) -> None:
        pass


class ReceivingStudyForm(ApplicationForm):
    purpose = fields.OptionField(
        label=_("contract in view"),
        choices=[(kind.value, kind.label) for kind in (_Kind.GENERATION, _Kind.SUPPLY, _Kind.TRANSFER)],
    )
    start_date = fields.DayField(label=_("day to start"))
    generator_name = forms.CharField(label=_("generator name"), max_length=200)
    address = forms.CharField(label=_("place of generation"), max_length=300)
    volts = volts_field()
    source = source_field()
    specification = fields.TextField(label=_("type, output and specification of the plant"))
    facilities = fields.TextField(label=_("loads and receiving equipment at the plant"))
    other_contracts = fields.TextField(label=_("related contracts with other network operators"))
    delivery_point = forms.CharField(label=_("point of delivery"), max_length=200)
    maximum_kw = fields.NumberField(label=_("largest power received (kW)"))
    minimum_kw = fields.NumberField(label=_("smallest power received (kW)"))
    is_repeat = fields.YesField(
        label=_("This repeats a study whose premises have changed"),
        required=False,
        help_text=_("Within a year of the answer to a study that was paid for, there is no fee (約款9(1)ハ(ロ)b)."),
    )
    earlier_study = fields.AnsweredField("receiving_study", label=_("answered connection study"))

    asked_when = {
        **dict.fromkeys(
            ("generator_name", "address", "volts", "source", "specification", "facilities", "is_repeat"), _PLANT
        ),
        "other_contracts": {"purpose": [_Kind.SUPPLY, _Kind.TRANSFER]},
        "delivery_point": {"purpose": [_Kind.TRANSFER]},
        "earlier_study": {"is_repeat": [TICKED]},
    }


def carries_fee(study: Application) -> bool:
    """約款9(1)ハ(ロ): a plant's study is paid for, unless none was needed or it repeats one."""
    is_waived = study.data.get("is_repeat") or study.answer.get("needed_no_study")
    return study.data.get("purpose") == _Kind.GENERATION and not is_waived


class ReceivingStudy(Study):
    code, article, answer_months = "receiving_study", "約款9(1)", 3
    label = phrase("applications.receiving_study", "Receiving-side connection study")
    description = say("Before connecting a plant above low voltage. The answer comes within three months.")
    form = ReceivingStudyForm
    answer_form = ReceivingAnswerForm

    def problems(self, case: Case) -> Iterator[Problem]:
        values = case.values
        yield from super().problems(case)
        if values["minimum_kw"] > values["maximum_kw"]:
            yield Problem(say("The smallest power cannot exceed the largest."), "minimum_kw")
        if "volts" in values and Voltage.of(int(values["volts"])) is Voltage.LOW:
            yield Problem(say("A plant at low voltage needs no study: apply for the point (約款9(1)イ)."), "volts")
        earlier = values.get("earlier_study")
        if earlier and not (
            carries_fee(earlier) and case.received_date <= common.within_months(earlier.decided_date, 12)
        ):
            text = say("The fee is waived only within a year of the answer to a paid study (約款9(1)ハ(ロ)b).")
            yield Problem(text, "earlier_study")

    def checklist(self, case: Case) -> Iterator[Check]:
        if case.values.get("earlier_study"):
            yield Check("premises", say("It is the same point, and the earlier study's premises have changed."))

    def comparison(self, case: Case) -> Iterator[Difference]:
        if case.values["purpose"] == _Kind.GENERATION:
            yield Difference(say("Time in which to apply"), None, say("One year from the answer (約款9(4))"))


class SupplyStudyForm(ApplicationForm):
    customer_name = forms.CharField(label=_("customer name"), max_length=200)
    purpose = forms.CharField(label=_("purpose of use"), max_length=100)
    address = forms.CharField(label=_("place of use"), max_length=300)
    point_number = fields.PointNumberField(label=_("supply point number"), required=False)
    voltage = fields.OptionField(
        label=_("supply voltage"), choices=[(str(v), label) for v, label in VOLTAGE_LABELS.items()]
    )
    wiring = wiring_field()
    maximum_kw = fields.NumberField(label=_("expected peak (kW)"))
    facilities = fields.TextField(label=_("loads or main breaker"))
    start_date = fields.DayField(label=_("day to start"))
    end_date = fields.DayField(label=_("day to end"), required=False)

    asked_when = {"wiring": {"voltage": [Voltage.LOW]}}


class SupplyStudy(Study):
    code, article = "supply_study", "約款9(2)"
    label = phrase("applications.supply_study", "Supply-side preliminary study")
    description = say("Ask whether a site needs works. It is free, and the answer comes within two weeks.")
    form = SupplyStudyForm


class DemandResponseStudyForm(ApplicationForm):
    customer_name = forms.CharField(label=_("customer name"), max_length=200)
    address = forms.CharField(label=_("place of use"), max_length=300)
    point_number = fields.PointNumberField(label=_("supply point number"), help_text=_("22 digits."))
    start_date = fields.DayField(label=_("day to start"))


class DemandResponseStudy(Study):
    code, article = "demand_response_study", "約款9(3)"
    label = phrase("applications.demand_response_study", "Demand response preliminary study")
    description = say("Ask whether a site needs works. It is free, and the answer comes within two weeks.")
    form = DemandResponseStudyForm
