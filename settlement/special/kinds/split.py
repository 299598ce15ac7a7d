"""Starting, changing and ending a split supply. Each retailer applies for itself, and the two are approved together.

Neither sees the other's application. Each names the other, so no one is drawn into a split unasked (約款8ヌ).
"""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.utils.translation import gettext_lazy as _

from contracts.applications import cases, fields, workflow
from contracts.applications.kinds import common
from contracts.applications.kinds.supply_forms import ChangeForm
from contracts.applications.kinds.switching import MATCHED
from contracts.applications.models import PENDING, Application
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem
from contracts.register.models import SupplyTerms
from contracts.register.queries import in_force
from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase, say
from contracts.terms.services import SERVICES, Method, Voltage
from settlement.special.models import Share, Split
from settlement.special.models.split import SLOT_CHOICES

FIXED, FOLLOWING = "fixed", "following"
_BY_AMOUNT = [Split.Form.NOTIFIED.value, Split.Form.BASE.value]
_BY_HOURS = {"split_form": [Split.Form.HOURS.value]}
_POWERS = ("contract_kw", "standby_a_kw", "standby_b_kw", "peak_shift_kw")


def _kw(label: Any, **options: Any) -> fields.WholeField:
    return fields.WholeField(label=label, required=False, min_value=1, max_value=10**7, **options)


class PairForm(ChangeForm):
    other = fields.PartyField(label=_("the other retailer's company code"))


class SplitForm(PairForm):
    start_date = fields.DayField(label=_("start date"))
    split_form = fields.OptionField(label=_("form of split supply"), choices=Split.Form.choices)
    part = fields.OptionField(
        label=_("our part"),
        choices=[(FIXED, _("We supply a set amount")), (FOLLOWING, _("We follow demand"))],
    )
    first_slot = fields.OptionField(label=_("supplies from"), choices=[(label, label) for _slot, label in SLOT_CHOICES])
    end_slot = fields.OptionField(label=_("supplies until"), choices=[(label, label) for _slot, label in SLOT_CHOICES])
    is_adjusted = fields.YesField(label=_("Our charge takes the adjustment (約款33(10)ロ)"), required=False)
    service = fields.OptionField(
        label=_("service"),
        choices=[(code, each.label) for code, each in SERVICES.items() if each.voltage is not Voltage.LOW],
    )
    contract_kw = _kw(_("own contract power (kW)"), help_text=_("Blank if it is set by the measured peak."))
    standby_a_kw = _kw(_("standby A power (kW)"))
    standby_b_kw = _kw(_("standby B power (kW)"))
    peak_shift_kw = _kw(_("peak-shift power (kW)"))
    consents = fields.ConsentField(
        label=_("We and the customer consent to the split, and to passing on what the other retailer needs (約款8ヌ)")
    )

    asked_when = {
        "part": {"split_form": _BY_AMOUNT},
        **dict.fromkeys(("first_slot", "end_slot", "is_adjusted"), _BY_HOURS),
    }
    sections = {"split_form": _("How supply is split"), "service": _("Our own service")}


class SplitEndingForm(PairForm):
    start_date = fields.DayField(label=_("first day without the split"))


def split_on(point_number: str, day: date) -> Split | None:
    return Split.objects.filter(
        common.lasting(day, "end_date"), point__number=point_number, start_date__lte=day
    ).first()


def share_of(values: dict[str, Any]) -> Share:
    slots = {label: slot for slot, label in SLOT_CHOICES}
    return Share(
        contract=values["contract"],
        is_adjusted=values.get("part") == FIXED or bool(values.get("is_adjusted")),
        first_slot=slots.get(values.get("first_slot", "")),
        end_slot=slots.get(values.get("end_slot", "")),
        service=values["service"],
        **{name: values[name] for name in _POWERS},
    )


class Paired(ApplicationKind):
    family = Family.SPECIAL

    def partner(self, case: Case) -> Application | None:
        waiting = Application.objects.filter(
            kind=self.code, state__in=PENDING, point_number=case.values["point_number"], party=case.values["other"]
        )
        return next((each for each in waiting.order_by("pk") if each.data.get("other") == case.party.code), None)

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from common.not_in_the_past(case)
        if case.values["other"] == case.party:
            yield Problem(say("Name the other retailer, not your own company."), "other")
        same = case.party.applications.filter(
            kind=self.code, point_number=case.values["point_number"], state__in=PENDING
        )
        if earlier := same.exclude(pk=case.application.pk).first():
            yield Problem(say("%(number)s already asks this for the point.", number=earlier.number), "point_number")

    def blockers(self, case: Case) -> Iterator[Message]:
        form = cases.form_of(partner) if (partner := self.partner(case)) else None
        if not form or not form.is_valid():
            yield say("The other retailer's application has not arrived yet (約款8ヌ, 51(4), 53(4)).")
        elif form.cleaned_data["start_date"] != case.day:
            yield say("The two applications give different days.")
        else:
            yield from self.disagreements(case, form.cleaned_data)

    def disagreements(self, case: Case, theirs: dict[str, Any]) -> Iterator[Message]:
        return iter(())

    def on_submit(self, case: Case) -> None:
        if partner := self.partner(case):
            for application in (case.application, partner):
                workflow.tell(application, MATCHED)


class SplitSupply(Paired):
    code, article = "split_supply", "約款8ヌ, 15(2), 51(4)"
    label = phrase("special.apply.split", "Split supply: start or change")
    description = say("Share a site at high or extra-high voltage with another retailer, who applies too.")
    form = SplitForm

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        yield from common.within_contract(case)
        share = share_of(case.values)
        if case.values.get("part") == FIXED and not share.contract_kw:
            yield Problem(
                say("A retailer who supplies a set amount agrees its power (約款19(2)イ(ハ))."), "contract_kw"
            )
        if share.first_slot is not None and share.first_slot == share.end_slot:
            yield Problem(say("Leave some hours of the day to the other retailer."), "end_slot")
        if share.peak_shift_kw and (
            SERVICES[share.service].is_temporary or not SERVICES[share.service].has_basic_charge
        ):
            yield Problem(say("This service has no peak-shift discount (約款19(4))."), "peak_shift_kw")
        now = split_on(case.values["point_number"], case.day - DAY)
        if now and (before := now.shares.filter(contract=case.contract).first()):
            is_same = now.form == case.values["split_form"] and all(
                getattr(before, name) == getattr(share, name) for name in ("is_adjusted", "first_slot", "end_slot")
            )
            if not is_same and case.day < (free := common.year_from(now.start_date)):
                yield Problem(say("How supply is split is kept until %(day)s (約款51(4)).", day=free), "split_form")

    def disagreements(self, case: Case, theirs: dict[str, Any]) -> Iterator[Message]:
        """The site's terms are looked at only once both have applied, so that a stranger learns nothing of them."""
        own, other, number = share_of(case.values), share_of(theirs), case.values["point_number"]
        is_complementary = own.is_adjusted != other.is_adjusted and (own.first_slot, own.end_slot) == (
            other.end_slot,
            other.first_slot,
        )
        if case.values["split_form"] != theirs["split_form"] or not is_complementary:
            yield say("The two applications do not fit: they need one form, opposite parts, and one adjusted charge.")
        site = SupplyTerms.objects.filter(in_force(case.day), point__number=number).first()
        if not site or site.contract not in (own.contract, other.contract):
            yield say("Neither retailer supplies the point on that day. One must first have it in its contract.")
            return
        service, whole = SERVICES[own.service], SERVICES[site.service]
        if (service.voltage, service.is_temporary) != (whole.voltage, whole.is_temporary):
            yield say("The service does not suit the site's voltage, or its temporary supply (約款8ヌ(イ), 15(2)).")
        if site.method == Method.AGREED and service.has_basic_charge and not own.contract_kw:
            yield say("The site's power is agreed, so each retailer's must be too (約款19(2)ロ).")
        if any(getattr(own, name) and not getattr(site, name) for name in _POWERS[1:]):
            yield say("Standby and the peak-shift discount must first be agreed for the site as a whole.")
        if Split.objects.filter(point__number=number, start_date__gte=case.day).exists():
            yield say("A split that starts on that day or later has already been approved.")
        elif (now := split_on(number, case.day)) and now.shares.exclude(contract__in=[own.contract, other.contract]):
            yield say("The site is already split with another retailer, who must first agree to end that (約款53(4)).")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("consents", say("The customer and both retailers have consented (約款8ヌ(ハ), (ニ))."))
        yield Check("not_backup", say("Neither retailer supplies only backup for own generation (約款8ヌ)."))
        yield Check("single", say("The point's own terms are right for the site under a single service (約款9(4))."))

    def apply(self, case: Case) -> None:
        point = common.point_of(case, "supply")
        split = split_on(point.number, case.day)
        if not split or split.start_date != case.day:
            end_date = split.end_date if split else None
            if split:
                split.end_date = case.day
                split.save()
            split = Split.objects.create(
                point=point, start_date=case.day, end_date=end_date, form=case.values["split_form"]
            )
        share = share_of(case.values)
        share.split = split
        share.save()


class SplitEnding(Paired):
    code, article = "split_ending", "約款53(4)"
    label = phrase("special.apply.split_ending", "Split supply: end")
    description = say("Both retailers apply. The whole site goes back to the contract that has the point.")
    form = SplitEndingForm
    document_title = common.CHANGE_DOCUMENT

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        split = split_on(case.values["point_number"], case.day - DAY)
        if not (split and split.shares.filter(contract=case.contract).exists()):
            yield Problem(say("The contract has no split supply at this point on the day before."), "point_number")
        elif Split.objects.filter(point=split.point_id, start_date__gte=case.day).exists():
            yield Problem(say("A split that starts on that day or later has already been approved."), "start_date")

    def apply(self, case: Case) -> None:
        split = split_on(case.values["point_number"], case.day - DAY)
        assert split
        split.end_date = case.day
        split.save()


def split_comes_first(case: Case) -> Iterator[Problem]:
    """約款53(4): neither retailer may leave a split site on its own."""
    if case.kind.code in ("point_ending", "switch_out", "contract_ending"):
        shares = Share.objects.filter(common.lasting(case.day, "split__end_date"), contract=case.contract)
        if number := case.values.get("point_number"):
            shares = shares.filter(split__point__number=number)
        if share := shares.first():
            point = share.split.point.number
            yield Problem(
                say("First end the split supply at %(point)s with the other retailer (約款53(4)).", point=point)
            )
