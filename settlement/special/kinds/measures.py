"""Applications for a measure at a point that the retailer supplies."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time
from typing import Any

from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.kinds import common
from contracts.applications.kinds.supply_forms import ChangeForm, PointForm
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import DAY, JAPAN, SLOTS, slot_label
from contracts.terms.half_hours import HALF_HOUR
from contracts.terms.messages import Refused, phrase, say
from contracts.terms.services import SERVICES, Pricing, Voltage
from settlement.rules.special import energy, hours
from settlement.special import disasters
from settlement.special.kinds.split import split_on
from settlement.special.measures.backup import curtailed
from settlement.special.models import Backup, BackupUse, Disaster, Relief, Storage

BOTH_AGREE = Check("both", say("The site is split, and the other retailer has asked for this too."))
_TIMES = [slot_label(slot) for slot in range(SLOTS + 1)]


class Measure(ApplicationKind):
    family = Family.SPECIAL
    document_title = common.CHANGE_DOCUMENT

    def terms_day(self, case: Case) -> date:
        return case.day

    def own_problems(self, case: Case, terms: SupplyTerms) -> Iterable[Problem]:
        raise NotImplementedError

    def problems(self, case: Case) -> Iterable[Problem]:
        terms = common.terms_on(case, self.terms_day(case))
        return self.own_problems(case, terms) if terms else [common.not_yours(self.terms_day(case))]

    def checklist(self, case: Case) -> Iterator[Check]:
        if split_on(case.values["point_number"], self.terms_day(case)):
            yield BOTH_AGREE


def _rows(case: Case, model: Any) -> Any:
    return model.objects.filter(point__number=case.values["point_number"])


def _from_the_day(case: Case, model: Any) -> Iterator[Problem]:
    yield from common.not_in_the_past(case)
    if later := _rows(case, model).filter(start_date__gte=case.day).order_by("start_date").last():
        yield Problem(
            say("The measure already has terms from %(day)s. Choose a later day.", day=later.start_date), "start_date"
        )


def _end_earlier(case: Case, model: Any) -> None:
    for row in _rows(case, model).filter(common.lasting(case.day, "end_date")):
        row.end_date = case.day
        row.save()


class BackupForm(ChangeForm):
    backup_kw = fields.WholeField(label=_("backup power (kW)"), max_value=10**7, help_text=_("0 ends it."))
    generator = fields.TextField(label=_("the customer's generating plant and its capacity"))
    light_load = fields.YesField(label=_("We ask for the light-load measure (附則14(1))"), required=False)


class BackupPower(Measure):
    code, article = "backup_power", "約款19(2)ニ, 附則14(1)"
    label = phrase("special.apply.backup", "Backup for own generation")
    description = say("Add, change or end power that makes up for the customer's own plant when it stops.")
    form = BackupForm

    def own_problems(self, case: Case, terms: SupplyTerms) -> Iterator[Problem]:
        yield from _from_the_day(case, Backup)
        service = SERVICES[terms.service]
        if service.voltage is Voltage.LOW or service.is_temporary or not service.has_basic_charge:
            text = say("Backup is for standard and time-of-use services above low voltage (約款19(2)ニ).")
            yield Problem(text, "point_number")
        elif not case.values["backup_kw"] and not _rows(case, Backup).filter(common.lasting(case.day, "end_date")):
            yield Problem(say("The point has no backup power on that day (約款19(2)ニ)."), "backup_kw")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("backup", say("The power is agreed from the capacity of the customer's plant (約款19(2)ニ)."))

    def apply(self, case: Case) -> None:
        _end_earlier(case, Backup)
        if kw := case.values["backup_kw"]:
            point, is_light = common.point_of(case, "supply"), case.values["light_load"]
            Backup.objects.create(point=point, start_date=case.day, kw=kw, has_light_load_measure=is_light)


class BackupUseForm(PointForm):
    start_date = fields.DayField(label=_("first day of use"))
    start_time = fields.OptionField(label=_("from the time"), choices=[(text, text) for text in _TIMES[:-1]])
    last_date = fields.DayField(label=_("last day of use"))
    end_time = fields.OptionField(label=_("until the time"), choices=[(text, text) for text in _TIMES[1:]])
    light_load = fields.YesField(label=_("declared under the light-load measure"), required=False)


class BackupDeclaration(Measure):
    code, article = "backup_use", "約款19(2)ニ, 附則14(1)ロ"
    label = phrase("special.apply.backup_use", "Notice of backup use")
    description = say("Say when backup is used, so that it does not raise the ordinary contract power.")
    form = BackupUseForm

    def own_problems(self, case: Case, terms: SupplyTerms) -> Iterator[Problem]:
        use, first, end = self._use(case), case.day, case.values["last_date"] + DAY
        backup = next((row for row in _rows(case, Backup) if row.holds_on(first)), None)
        if not backup:
            yield Problem(say("The point has no backup power on that day (約款19(2)ニ)."), "point_number")
        elif use.ends_at <= use.starts_at or end > common.year_from(first):
            yield Problem(say("The use must end after it begins, and within a year."), "last_date")
        elif use.is_for_light_load and not backup.has_light_load_measure:
            yield Problem(say("First apply for the light-load measure (附則14(1)ロ)."), "light_load")
        elif use.is_for_light_load:
            is_light = hours.light_load(first, end, curtailed(first, end))
            if not is_light[energy.touched(first, end, *use.hours)].all():
                yield Problem(say("Some of this time is outside the hours of light load (附則14(1)イ)."), "light_load")

    def apply(self, case: Case) -> None:
        self._use(case).save()

    def _use(self, case: Case) -> BackupUse:
        def instant(day: str, label: str) -> datetime:
            return datetime.combine(case.values[day], time(), JAPAN) + _TIMES.index(case.values[label]) * HALF_HOUR

        return BackupUse(
            point=common.point_of(case, "supply"),
            starts_at=instant("start_date", "start_time"),
            ends_at=instant("last_date", "end_time"),
            is_for_light_load=case.values["light_load"],
        )


class StorageForm(ChangeForm):
    start_date = fields.DayField(label=_("start date"), help_text=_("The measure holds for a year from this day."))
    loss_percent = fields.NumberField(label=_("storage loss rate (%)"), max_value=100, decimal_places=2)
    storage_kw = fields.NumberField(label=_("maximum power into storage (kW)"), decimal_places=1)
    other_kw = fields.NumberField(label=_("maximum power of other use (kW)"), decimal_places=1)
    storage_percent = fields.NumberField(
        label=_("agreed share of energy into storage (%)"),
        max_value=100,
        decimal_places=2,
        required=False,
        help_text=_("Blank if a meter measures storage."),
    )


class StorageMeasure(Measure):
    code, article = "storage_measure", "附則4"
    label = phrase("special.apply.storage", "Pumped storage and battery measure")
    description = say("Pay only on the losses of energy that is stored and sent out again. Apply each year.")
    form = StorageForm

    def own_problems(self, case: Case, terms: SupplyTerms) -> Iterator[Problem]:
        yield from _from_the_day(case, Storage)
        if SERVICES[terms.service].pricing is Pricing.FLAT:
            yield Problem(say("First change to a metered service (附則4(2)ハ)."), "point_number")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("exported", say("The stored energy is wheeled to other sites, under control (附則4(1)イ, ハ)."))
        yield Check("apart", say("Storage is metered apart or its share is agreed, as is the loss rate (附則4(1)ロ)."))

    def apply(self, case: Case) -> None:
        _end_earlier(case, Storage)
        stated = {name: case.values[name] for name in ("loss_percent", "storage_kw", "other_kw", "storage_percent")}
        point = common.point_of(case, "supply")
        Storage.objects.create(point=point, start_date=case.day, end_date=common.year_from(case.day), **stated)


class ReliefForm(PointForm):
    disaster_date = fields.DayField(label=_("day of the disaster"))
    damage = fields.TextField(label=_("the damage"))
    resumed_date = fields.DayField(
        label=_("day use resumed"), required=False, help_text=_("If blank, the readings decide.")
    )
    unusable_kw = fields.NumberField(label=_("power out of service (kW)"), required=False, decimal_places=1)


class DisasterRelief(Measure):
    code, article = "disaster_relief", "附則20"
    label = phrase("special.apply.relief", "Disaster relief")
    description = say("Later payment and lower basic charges for a customer whom a designated disaster has hit.")
    form = ReliefForm
    takes_files = True

    def terms_day(self, case: Case) -> date:
        return case.values["disaster_date"]

    def own_problems(self, case: Case, terms: SupplyTerms) -> Iterator[Problem]:
        day = self.terms_day(case)
        if not (disaster := self._disaster(case)):
            yield Problem(say("The grid operator has declared no disaster of that day."), "disaster_date")
            return
        try:
            disasters.check_request(disaster, case.received_date)
        except Refused as refusal:
            yield Problem(refusal.message, "disaster_date")
        if _rows(case, Relief).filter(disaster__disaster_date=day).exists():
            yield Problem(say("The point already has relief for this disaster."), "point_number")
        if (case.values["resumed_date"] or day) < day:
            yield Problem(say("Use cannot resume, nor a repair end, before the disaster."), "resumed_date")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("damage", say("The site is in the designated area, and the damage is confirmed (附則20)."))

    def apply(self, case: Case) -> None:
        disaster = self._disaster(case)
        assert disaster
        Relief.objects.create(
            point=common.point_of(case, "supply"),
            disaster=disaster,
            idle_until_date=case.values["resumed_date"],
            unusable_kw=case.values["unusable_kw"],
        )

    def _disaster(self, case: Case) -> Disaster | None:
        declared = Disaster.objects.filter(state=Disaster.State.APPROVED, disaster_date=self.terms_day(case))
        return declared.order_by("designated_date").last()
