"""The technical review: the reviewer's checklist for a connection, and the harmonics calculation."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _

from contracts.applications import fields
from contracts.applications.forms import ApplicationForm
from contracts.applications.kinds.studies import AnswerForm, Study
from contracts.applications.models import State
from contracts.applications.registry import Case, Check, Problem
from contracts.core.formats import exact
from contracts.register.models import ReceivingTerms
from contracts.terms.loads import parse_loads
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.services import SERVICES, Voltage
from settlement.rules.works import harmonics, requirements
from settlement.rules.works.capacitors import microfarads


class HarmonicsForm(ApplicationForm):
    point_number = fields.PointNumberField(label=_("point number"), help_text=_("22 digits."))
    volts = fields.OptionField(
        label=_("nominal voltage (V)"), choices=[(str(v), f"{v:,}") for v in harmonics.THRESHOLD_KVA]
    )
    contract_kw = fields.NumberField(label=_("contract power, or a plant's load (kW)"), min_value=1)
    devices = fields.TextField(
        label=_("devices that make harmonics"),
        max_length=5000,
        help_text=_(
            "One a line: its circuit class, its capacity, and its rated milliamperes by order at the supply voltage, "
            "as in K32 100kVA 5=3000 7=1200. K10=1.2 declares a factor. Leave out devices under JIS C 61000-3-2."
        ),
    )
    percent = fields.NumberField(label=_("highest utilisation (%)"), min_value=1, max_value=100, decimal_places=1)
    reductions = fields.TextField(
        label=_("reduction by the site's filters (mA)"), required=False, help_text=_("For example: 5=500 7=100")
    )

    def assessment(self) -> harmonics.Assessment:
        values = self.cleaned_data
        return harmonics.assess(
            harmonics.parse_devices(values["devices"]),
            volts=int(values["volts"]),
            contract_kw=values["contract_kw"],
            percent=values["percent"],
            reductions=harmonics.parse_currents(values["reductions"]),
        )

    def summary(self) -> list[tuple[str, str]]:
        """The calculation follows the figures, on the page and in the answer's PDF."""
        rows = super().summary()
        with suppress(Refused):
            rows += [(str(label), str(text)) for label, text in self._working()] if self.is_valid() else []
        return rows

    def _working(self) -> Iterator[tuple[Message, Message]]:
        found = self.assessment()
        kva, threshold = exact(found.equivalent_kva), found.threshold_kva
        yield (
            say("Equivalent capacity"),
            say("%(kva)s kVA, against a threshold of %(most)s kVA", kva=kva, most=threshold),
        )
        for each in found.outflows:
            rated, percent = exact(each.rated), exact(self.cleaned_data["percent"])
            outflow = f"{rated} × {percent}% − {exact(each.reduction)} = {exact(each.current)} mA"
            limit = f"{exact(each.limit_per_kw)} × {exact(self.cleaned_data['contract_kw'])} = {exact(each.limit)} mA"
            if each.current > each.limit:
                verdict = say("%(outflow)s, over the limit of %(limit)s", outflow=outflow, limit=limit)
            else:
                verdict = say("%(outflow)s, within the limit of %(limit)s", outflow=outflow, limit=limit)
            yield say("Outflow of order %(order)s", order=each.order), verdict
        yield say("Verdict on harmonics"), _verdict(found)


def _verdict(found: harmonics.Assessment) -> Message:
    return say("Mitigation is needed") if found.needs_mitigation else say("No further mitigation is needed")


class Harmonics(Study):
    code, article = "harmonics", "系統連系技術要件Ⅵ4, Ⅶ5"
    label = phrase("applications.harmonics", "Harmonics calculation")
    description = say(
        "For a site above low voltage with inverters or converters. You see the result before submitting."
    )
    form = HarmonicsForm
    answer_form = AnswerForm

    def problems(self, case: Case) -> Iterator[Problem]:
        try:
            _assessment(case.application.data)
        except Refused as refusal:
            yield Problem(refusal.message)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("devices", say("The devices and their currents agree with the makers' data."))


def _assessment(data: dict[str, str]) -> harmonics.Assessment:
    form = HarmonicsForm(data, party=None)
    form.full_clean()
    return form.assessment()


def checks(case: Case) -> Iterator[Check]:
    """For a new connection, a plant's study, and a plant that grows. A switch of retailer changes no equipment."""
    values, code = case.values, case.kind.code
    if code == "receiving_study" and "volts" in values:
        yield from _plant(case, int(values["volts"]), values["maximum_kw"])
    elif code in ("receiving_point", "receiving_change"):
        _day, before, after = case.changes[0]
        assert isinstance(after, ReceivingTerms)
        if not isinstance(before, ReceivingTerms) or after.maximum_kw > before.maximum_kw:
            yield from _plant(case, after.volts, after.rated_kw or after.maximum_kw)
    elif code == "supply_point":
        service = SERVICES[values["service"]]
        yield from _as_checks(requirements.for_site(service.voltage, is_lighting=service.is_lighting))
        yield from _capacitors(values) if service.voltage is Voltage.LOW else _harmonics(case)


def _as_checks(items: list[tuple[str, Message]]) -> Iterator[Check]:
    return (Check(f"technical.{code}", label) for code, label in items)


def _plant(case: Case, volts: int, kw: Decimal) -> Iterator[Check]:
    yield from _as_checks(requirements.for_plant(Voltage.of(volts), case.values.get("source", ""), kw))
    if Voltage.of(volts) is not Voltage.LOW:
        yield from _harmonics(case)


def _harmonics(case: Case) -> Iterator[Check]:
    studies = case.party.applications.filter(kind=Harmonics.code, state=State.APPROVED)
    if study := studies.filter(point_number=case.application.point_number).order_by("pk").last():
        verdict = _verdict(_assessment(study.data))
        text = say("Harmonics are dealt with as %(number)s found: %(verdict)s.", number=study.number, verdict=verdict)
    else:
        text = say("No harmonics calculation has been answered, and the site's devices are too small to need one.")
    yield Check("technical.harmonics", text)


def _capacitors(values: dict[str, Any]) -> Iterator[Check]:
    if values.get("wiring") == "three_three":
        voltages = [200]
    else:
        voltages = [int(values["two_wire_volts"])] if values.get("two_wire_volts") else [100, 200]
    sizes = [
        f"{item.text}: {exact(size)} μF ({volts} V)"
        for item in dict.fromkeys(parse_loads(values.get("loads", "")))
        for volts in voltages
        if (size := microfarads(item, volts))
    ]
    if sizes:
        yield Check(
            "technical.capacitors", say("Each load has its capacitor (別表12): %(sizes)s", sizes=" / ".join(sizes))
        )
