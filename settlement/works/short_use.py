"""Reads a point's terms and issued charges for 約款54, and works out the settlement."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Any

from django.db.models import Q, QuerySet
from msgspec.structs import replace

from contracts.applications.kinds.common import terms_model
from contracts.applications.kinds.short_use import ShortUseForm
from contracts.register.models import Contract, Point, ReceivingTerms
from contracts.terms.calendar import DAY, add_months
from contracts.terms.equipment import parse_equipment
from contracts.terms.messages import Refused, phrase, say
from contracts.terms.services import SERVICES, Method, Pricing, Voltage
from settlement.billing.kinds import KINDS
from settlement.billing.queries import standing_charges
from settlement.rules.wheeling.charges import STANDBY
from settlement.rules.working import ITEMS, Factor, Line
from settlement.rules.works import contribution
from settlement.rules.works.design import Design, Purpose
from settlement.rules.works.early_ending import Issued, Layer, Step, layers, surcharge_lines
from settlement.special.models import Share
from settlement.works.models import Project
from settlement.works.queries import edition_on

_MAIN = "wheeling"
_EXCEPTIONS = {"kept": "約款54(1)イ(イ)c", "year": "約款54(2)", "disaster": "約款54(3)"}
_CLASS_VOLTS = {Voltage.LOW: 200, Voltage.HIGH: 6000, Voltage.EXTRA_HIGH: 20_000}
_EXCEPTED = phrase("early_ending.excepted", "Not settled, by an exception")
_NOTHING = phrase("early_ending.nothing", "Nothing to settle on the charges issued so far")
_PAID = phrase("early_ending.paid", "Contribution already paid")
_PART = phrase("early_ending.part", "Part that matches the reduction")
_AS_TEMPORARY = phrase("early_ending.as_temporary", "Worked out as temporary works (約款73)")
_SPLIT_REDUCTION = phrase(
    "early_ending.split_reduction",
    "Takuso cannot work out 約款54 for an agreed reduction of a split site's measured power.",
)
_NO_REFUND = phrase("early_ending.no_refund", "Salvage beyond the cost of removal is not paid out")


def _size(terms: Any, part: str) -> Fraction | None:
    """In kW or kVA, with 10 A as 1 kVA. A temporary service is outside 約款54, and counts as no supply."""
    if isinstance(terms, ReceivingTerms):
        return Fraction(terms.maximum_kw if part == _MAIN else 0)
    if terms is None or (service := SERVICES[terms.service]).is_temporary:
        return Fraction(0)
    if part != _MAIN:
        return Fraction(getattr(terms, f"{part}_kw") or 0)
    if service.pricing is Pricing.FLAT:
        return Fraction(sum(load.watts for load in parse_equipment(terms.equipment)), 1000)
    if terms.method == Method.MEASURED or not service.has_basic_charge:
        return None
    return Fraction(terms.contract_value) / (10 if terms.method == Method.AMPERE else 1)


def _reduced_to(terms: Any, part: str) -> Fraction | None:
    is_reduced = part == _MAIN and getattr(terms, "reduced_date", None) == terms.start_date and terms.reduced_kw
    return Fraction(terms.reduced_kw) if is_reduced else None


@dataclass
class ShortUse:
    contract: Contract
    point: Point
    day: date
    after: Any
    """The terms from `day` on, or None if the point ends."""
    stated: Mapping[str, str]
    """The stored text of a `ShortUseForm`."""

    @cached_property
    def facts(self) -> dict[str, Any]:
        form = ShortUseForm(self.stated, party=None)
        return form.cleaned_data if form.is_valid() else {}

    @property
    def is_plant(self) -> bool:
        return self.point.kind == Point.Kind.RECEIVING

    @cached_property
    def timeline(self) -> list[Any]:
        rows = terms_model(self.contract).objects.filter(point=self.point, start_date__lt=self.day)
        return list(rows.order_by("start_date"))

    @cached_property
    def given_up(self) -> dict[str, list[Layer]]:
        """By the main service and each standby, the power that goes too soon. Empty if 約款54 does not reach."""
        return {part: found for part in (_MAIN, *STANDBY) if (found := self._layers(part))}

    @property
    def first_date(self) -> date:
        return min((found[0].step.first for found in self.given_up.values()), default=self.day - DAY)

    def lines(self) -> tuple[Line, ...]:
        if exception := self.facts.get("exception"):
            if exception == "kept" and (self.is_plant or self._voltage() is not Voltage.LOW):
                raise Refused(
                    say("Equipment that stays is an exception for low-voltage supply only (約款54(1)イ(イ)c).")
                )
            return (Line(_EXCEPTED, _EXCEPTIONS[exception], 1, ITEMS, 0),)
        works = self._works() if self.given_up and self.facts.get("has_works") else ()
        return (*self._surcharges(), *works) or (Line(_NOTHING, "約款54", 1, ITEMS, 0),)

    def shares(self) -> QuerySet[Share]:
        """The retailers' shares, if the site was split on any of the days that are settled."""
        lasting = Q(split__end_date=None) | Q(split__end_date__gt=self.first_date)
        return Share.objects.filter(lasting, split__point=self.point, split__start_date__lt=self.day)

    def latest_project(self) -> Project | None:
        projects = Project.objects.filter(
            point_number=self.point.number, purpose__in=[Purpose.SUPPLY, Purpose.RECEIVING]
        )
        return projects.filter(state__in=[Project.State.STARTED, Project.State.COMPLETED]).order_by("pk").last()

    def _voltage(self) -> Voltage:
        return SERVICES[self.timeline[-1].service].voltage

    def _layers(self, part: str) -> list[Layer]:
        steps = [
            Step(
                terms.start_date,
                terms.until_date or date.max,
                _size(terms, part),
                None if self.is_plant else SERVICES[terms.service],
                _reduced_to(terms, part),
            )
            for terms in self.timeline
        ]
        left = _size(self.after, part)
        if steps and self.after and (left is None or steps[-1].size is None):
            # 約款54(1)イ(ハ): measured power falls only by an agreed reduction.
            left = _reduced_to(self.after, part)
        if left is None or not steps:
            return []
        facts = self.facts if part == _MAIN else {}
        enlarged_date = facts.get("enlarged_date") if steps[-1].size is None else None
        kept = Fraction(facts.get("kept_kw") or 0)
        return layers(steps, self.day, add_months(self.day, -12), left=left, kept=kept, enlarged_date=enlarged_date)

    def _surcharges(self) -> Iterator[Line]:
        if self.is_plant or not self.given_up:
            return
        if self.after and _reduced_to(self.after, _MAIN) and self.shares().exists():
            raise Refused(_SPLIT_REDUCTION)
        charges = standing_charges().filter(
            subject=self.point.number, contract=self.contract, kind__in=[_MAIN, "standby"]
        )
        charges = charges.filter(last_date__gte=self.first_date, first_date__lt=self.day)
        for part, found in self.given_up.items():
            issued = [
                Issued(
                    STANDBY.get(part, KINDS[_MAIN].label),
                    str(charge.invoice.number),
                    charge.first_date,
                    charge.last_date + DAY,
                    [line for line in charge.lines if part in (_MAIN, self._standby_of(line))],
                )
                for charge in charges.select_related("invoice").order_by("first_date")
                if (charge.kind == _MAIN) == (part == _MAIN)
            ]
            yield from surcharge_lines(found, issued, edition_on(self.day))

    def _standby_of(self, line: Line) -> str:
        """A split site's adjustment names neither standby, and goes with A if the site has it."""
        if line.label.code in STANDBY:
            return line.label.code
        return "standby_a" if _size(self.timeline[-1], "standby_a") else "standby_b"

    def _works(self) -> list[Line]:
        """The difference from temporary works for a supply point, and removal less salvage for a plant."""
        facts = self.facts
        if self.is_plant:
            article, removal, salvage = "約款54(1)ロ", facts["removal_cost"] or 0, facts["salvage"] or 0
            lines = [
                *contribution.sum_of(contribution.REMOVAL, article, removal),
                *contribution.sum_of(contribution.SALVAGE, article, -salvage),
                *contribution.sum_of(_NO_REFUND, article, max(salvage - removal, 0)),
            ]
        else:
            months = next(n for n in range(1, 14) if add_months(self.first_date, n) >= self.day)
            design = Design.of(
                {**facts, "purpose": Purpose.TEMPORARY, "volts": _CLASS_VOLTS[self._voltage()], "months": months}
            )
            temporary = contribution.estimate(design, edition_on(self.day))
            if temporary[0].label == contribution.NOTHING_DUE:
                raise Refused(say("Give the cost of the equipment that was built (約款54, 73)."))
            project = self.latest_project()
            paid = project.amount if project and facts["paid"] is None else facts["paid"] or 0
            lines = [replace(line, notes=(_AS_TEMPORARY,)) for line in temporary]
            lines += contribution.sum_of(_PAID, "約款54(1)イ", -paid)
        if not (percent := facts["works_percent"]):
            return lines
        return [replace(line, factors=(*line.factors, Factor(_PART, Fraction(percent, 100)))) for line in lines]
