"""Termination by the holder (約款53), cancellation by the operator (約款55), and what ends along with them."""

from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from contracts.applications import fields, hooks
from contracts.applications.forms import AgreedDateForm, ApplicationForm
from contracts.applications.kinds import common, short_use
from contracts.applications.registry import ApplicationKind, Case, Check, Difference, Family, Problem, TermsChange
from contracts.core import audit, clock
from contracts.register import services
from contracts.register.models import Contract, Point, ReceivingTerms
from contracts.register.notices import notify
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import Message, phrase, say

_Kind = Contract.Kind
WHEELING_KINDS = (_Kind.SUPPLY, _Kind.TRANSFER, _Kind.GENERATION, _Kind.INTERCONNECTION, _Kind.DEMAND_RESPONSE)

PLANT_ENDED = phrase(
    "applications.plant_ended",
    "Receiving point %(point)s leaves its contract on %(day)s, with a contract that it rests on (約款53(5), 55).",
)
CONTRACT_ENDED = phrase(
    "applications.contract_ended", "Contract %(number)s ends on %(day)s, with a contract that it rests on (約款53, 55)."
)


def _end_dependants(contracts: QuerySet[Contract], day: date) -> None:
    for contract in contracts.filter(common.lasting(day, "end_date")):
        last = max(day, contract.start_date + DAY)
        end_contract(contract, last)
        _announce(contract, CONTRACT_ENDED(number=contract.number, day=last))


def _end_plants(terms: QuerySet[ReceivingTerms], day: date) -> None:
    for point, contract in {(row.point, row.contract) for row in terms.filter(common.lasting(day))}:
        end_point(point, contract, day)
        _announce(contract, PLANT_ENDED(point=point.number, day=day))


def _announce(contract: Contract, news: Message) -> None:
    audit.log(news, contract, by=None)
    notify(contract.party, news)


def _end_sites(points: QuerySet[Point], day: date) -> None:
    """約款53(5), 55(6): a plant stops with its site's supply, unless another contract supplies the site by then."""
    still_supplied = Point.objects.filter(common.lasting(day, "supply_terms__until_date"), supply_terms__isnull=False)
    points = points.exclude(pk__in=still_supplied)
    _end_plants(ReceivingTerms.objects.filter(supply_point__in=points), day)
    hooks.supply_ended(points, day)


def end_point(point: Point, contract: Contract, day: date) -> None:
    services.end_point(point, contract=contract, end_date=day)
    if point.kind == Point.Kind.SUPPLY:
        _end_sites(Point.objects.filter(pk=point.pk), day)
    else:
        _end_dependants(contract.children.filter(interconnection__point=point), day)


def end_contract(contract: Contract, day: date) -> None:
    services.end_contract(contract, end_date=day)
    _end_sites(Point.objects.filter(pk__in=contract.supply_terms.filter(until_date=day).values("point")), day)
    _end_dependants(contract.children.all(), day)
    if link := getattr(contract, "interconnection", None):
        _end_plants(link.point.receiving_terms.filter(contract=contract.parent), day)


class Ending(ApplicationKind):
    """Ends one point if the application names one, and otherwise the whole contract."""

    family, date_field = Family.CHANGE, "end_date"
    answer_form: ClassVar[Any] = AgreedDateForm
    document_title = phrase("applications.document.ending", "Confirmation of termination")

    def effective_date(self, case: Case) -> date:
        """約款53(3)イ: when notice comes after the day that it names, the day of the notice counts."""
        return max(super().effective_date(case), case.received_date)

    def remaining(self, case: Case) -> QuerySet[Any]:
        rows = common.terms_model(case.contract).objects.filter(common.lasting(case.day), contract=case.contract)
        if number := case.values.get("point_number"):
            rows = rows.filter(point__number=number)
        return rows.order_by("point", "start_date")

    def changes(self, case: Case) -> list[TermsChange]:
        """Of a whole contract's points, only those set up or changed within the year, which 約款54 may reach."""
        rows = self.remaining(case).select_related("point", "contract")
        if not case.values.get("point_number"):
            rows = rows.filter(start_date__gt=add_months(case.day, -12))
        first: dict[int, Any] = {}
        for row in rows:
            first.setdefault(row.point_id, row)
        return [TermsChange(case.day, self._on_the_eve(row, case.day), None) for row in first.values()]

    def _on_the_eve(self, row: Any, day: date) -> Any:
        if row.start_date != day:
            return row
        return type(row).objects.filter(point=row.point, contract=row.contract, until_date=day).first() or row

    def problems(self, case: Case) -> Iterator[Problem]:
        contract = case.contract
        if case.values.get("point_number"):
            if not self.remaining(case).exists():
                yield common.not_yours(case.day)
        elif case.day <= contract.start_date:
            yield Problem(say("The end date must come after the start date."), "end_date")
        elif contract.end_date and contract.end_date <= case.day:
            yield Problem(say("The contract ends on %(day)s (約款53).", day=contract.end_date), "contract")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("can_end", say("Supply can be stopped on that day (約款53(1), (3)ロ)."))
        if case.contract.kind in (_Kind.GENERATION, _Kind.INTERCONNECTION):
            yield common.NOT_A_PAUSE

    def comparison(self, case: Case) -> Iterator[Difference]:
        if not case.values.get("point_number"):
            yield Difference(say("First day without supply"), case.contract.end_date, case.day)
            if count := self.remaining(case).values("point").distinct().count():
                yield Difference(say("Points under the contract"), count, 0)
        if case.values["end_date"] < case.received_date:
            yield Difference(
                say("Notice came late, so its day of receipt counts (約款53(3)イ)"), None, case.received_date
            )

    def apply(self, case: Case) -> None:
        if number := case.values.get("point_number"):
            end_point(Point.objects.get(number=number), case.contract, case.day)
        else:
            end_contract(case.contract, case.day)


class PointEndingForm(ApplicationForm):
    contract = fields.ContractField(_Kind.SUPPLY, _Kind.GENERATION)
    point_number = fields.PointNumberField(label=_("point number"), help_text=_("22 digits."))
    end_date = common.end_day()
    reason = fields.TextField(label=_("reason"), required=False)


class PointEnding(Ending):
    code, article = "point_ending", "約款53"
    label = phrase("applications.point_ending", "Termination of a point")
    description = say("End supply or feed-in at one point, or call off a start that was approved.")
    form = PointEndingForm
    answer_form = short_use.PointAnswerForm
    takes_files = True


class ContractEndingForm(ApplicationForm):
    contract = fields.ContractField(*WHEELING_KINDS)
    end_date = common.end_day()
    reason = fields.TextField(label=_("reason"), required=False)
    understands = fields.ConsentField(label=_("Every point ends too, and debts outlive the contract (約款53, 56)"))


class ContractEnding(Ending):
    code, article = "contract_ending", "約款53"
    label = phrase("applications.contract_ending", "Termination of a contract")
    description = say("End a contract with all of its points.")
    form = ContractEndingForm
    answer_form = short_use.ContractAnswerForm


SITE_GROUNDS = ("moved_out", "abandoned")


class CancellationForm(ApplicationForm):
    contract = fields.ContractField(*WHEELING_KINDS)
    ground = fields.OptionField(
        label=_("ground"),
        choices=[
            ("suspended", _("The cause of a suspension was not put right (約款55(1)イ)")),
            ("unpaid", _("Debts are unpaid (約款55(1)ロ)")),
            ("uncorrected", _("A breach was not corrected after a request (約款55(1)ハ)")),
            ("moved_out", _("The customer has moved out (約款55(3))")),
            ("abandoned", _("The plant has been abandoned (約款55(4))")),
        ],
    )
    point_number = fields.PointNumberField(
        label=_("point number"), required=False, help_text=_("Leave it blank to cancel the whole contract.")
    )
    end_date = common.end_day()
    reason = fields.TextField(label=_("reason"), help_text=_("It is printed on the notice."))


class Cancellation(Ending):
    code, article, family = "cancellation", "約款55", Family.OPERATOR
    label = phrase("applications.cancellation", "Cancellation by the operator")
    description = say("Cancel a contract or one of its points. The holder is given written notice on approval.")
    document_title = phrase("applications.document.cancellation", "Notice of cancellation")
    form = CancellationForm
    answer_form = None

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from super().problems(case)
        if case.values["ground"] not in SITE_GROUNDS:
            if case.values["end_date"] <= clock.today():
                yield Problem(say("The notice must come before the day of cancellation (約款55(1))."), "end_date")
        elif not case.values["point_number"]:
            yield Problem(say("This ground ends one point. Give its number."), "point_number")

    def checklist(self, case: Case) -> Iterator[Check]:
        yield Check("ground", say("The ground is established, and any warning that it needs was given (約款55)."))

    def apply(self, case: Case) -> None:
        super().apply(case)
        if not case.values["point_number"]:
            hooks.cancelled(case.contract, case.day, case.values["ground"])
