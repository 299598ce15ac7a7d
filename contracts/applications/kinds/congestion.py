"""The stages of the 混雑緩和プロセス (約款51(6)). Each must follow the last one's answer in time."""

from collections.abc import Iterator
from typing import ClassVar

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.applications.kinds import common
from contracts.applications.kinds.studies import AnswerForm, Study
from contracts.applications.registry import Case, Check, Problem
from contracts.register.models import Contract
from contracts.terms.messages import phrase, say

DEPOSIT = Check("congestion_deposit", say("Any deposit for the process has been required (約款51(6)ハ)."))
COMPENSATION = Check("compensation", say("Any contract to compensate for the works has been made (約款51(6)ハ)."))


class InquiryForm(ApplicationForm):
    contract = fields.ContractField(Contract.Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("receiving point number"), help_text=_("22 digits."))
    details = fields.TextField(label=_("the congestion, and the relief that you want"))


class OutlineForm(InquiryForm):
    earlier = fields.AnsweredField("congestion_inquiry", label=_("answered inquiry"))


class StartForm(InquiryForm):
    earlier = fields.AnsweredField("congestion_outline", label=_("answered outline study"))


class JoinForm(InquiryForm):
    process = forms.CharField(label=_("name of the process"), max_length=200)
    call_date = fields.DayField(label=_("day on which the call opened"))


class Stage(Study):
    answer_form = AnswerForm
    apply_months: ClassVar[int] = 0
    """How long after the stage before it this one may be applied for."""

    def problems(self, case: Case) -> Iterator[Problem]:
        if not common.terms_on(case, case.received_date):
            yield common.not_yours(case.received_date)
        if not self.apply_months:
            return
        earlier = case.values.get("earlier")
        field, since = ("earlier", earlier.decided_date) if earlier else ("call_date", case.values["call_date"])
        if earlier and earlier.point_number != case.values["point_number"]:
            yield Problem(say("That answer was for another point."), field)
        elif since > case.received_date:
            yield Problem(say("The call has not opened yet (約款51(6)ハ)."), field)
        elif case.received_date > (last := common.within_months(since, self.apply_months)):
            yield Problem(
                say("The time to apply ended on %(day)s (%(article)s).", day=last, article=self.article), field
            )


class Inquiry(Stage):
    code, article, answer_months = "congestion_inquiry", "約款51(6)イ", 2
    label = phrase("applications.congestion_inquiry", "Congestion relief: inquiry")
    description = say("The first stage in asking for the network to be reinforced. The answer takes two months.")
    form = InquiryForm


class Outline(Stage):
    code, article, answer_months, apply_months = "congestion_outline", "約款51(6)ロ", 3, 2
    label = phrase("applications.congestion_outline", "Congestion relief: outline study")
    description = say("Within two months of the answer to the inquiry. There is a fee.")
    form = OutlineForm


class Start(Stage):
    code, article, apply_months = "congestion_start", "約款51(6)ハ", 1
    label = phrase("applications.congestion_start", "Congestion relief: start the process")
    description = say("Within one month of the answer to the outline study.")
    form: ClassVar[type[InquiryForm]] = StartForm

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from (DEPOSIT, COMPENSATION)


class Join(Start):
    code, apply_months = "congestion_join", 2
    label = phrase("applications.congestion_join", "Congestion relief: join a process")
    description = say("Within two months of the opening of the call.")
    form = JoinForm
