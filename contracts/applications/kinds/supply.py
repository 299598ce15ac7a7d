"""Adding a supply point, and changing its terms (約款9(4)イ, 19 to 21, 51)."""

from collections.abc import Iterator
from datetime import date
from typing import Any, ClassVar

from contracts.applications.forms import AgreedDateForm
from contracts.applications.kinds import common, short_use, supply_forms
from contracts.applications.kinds.acceptance import reduction_refusal, small_standby, supply_refusals
from contracts.applications.kinds.locks import method_lock, service_lock
from contracts.applications.registry import ApplicationKind, Case, Check, Family, Problem, TermsChange
from contracts.register.models import District, Point, SupplyTerms
from contracts.terms.messages import phrase, say
from contracts.terms.services import SERVICES, Method, Voltage

_STATED = ("customer_name", "address", "service", "method", "equipment")
_OPTIONAL = ("holder", "contract_value", "standby_a_kw", "standby_b_kw")


def lock_problems(before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
    if lock := service_lock(before, after.service, after.start_date):
        yield Problem(lock, "service")
    if lock := method_lock(before, after.method, after.start_date):
        yield Problem(lock, "method")


class SupplyPoint(ApplicationKind):
    code, article, family = "supply_point", "約款9(4)イ, 51(1)", Family.POINT
    label = phrase("applications.supply_point", "New supply point")
    description = say("Start supply at a point that no one supplies now.")
    form: ClassVar[Any] = supply_forms.SupplyPointForm
    answer_form = AgreedDateForm
    takes_files = True

    def district(self, case: Case) -> District:
        return case.values["district"]

    def changes(self, case: Case) -> list[TermsChange]:
        values = case.values
        after = SupplyTerms(
            point=common.point_of(case, Point.Kind.SUPPLY),
            contract=case.contract,
            district=self.district(case),
            start_date=case.day,
            end_date=values.get("end_date") or case.contract.end_date,
            **{name: values.get(name, "") for name in _STATED},
            **{name: values.get(name) or None for name in _OPTIONAL},
        )
        return [TermsChange(case.day, None, after)]

    def point_problems(self, case: Case) -> Iterator[Problem]:
        point = common.point_of(case, Point.Kind.SUPPLY)
        if point.kind != Point.Kind.SUPPLY:
            yield Problem(say("A number cannot be both a supply point and a receiving point."), "point_number")
        elif point.pk and point.supply_terms.filter(common.lasting(case.day)).exists():
            text = say("The point is already supplied (約款15(2)). To take it over, apply to switch retailer.")
            yield Problem(text, "point_number")

    def problems(self, case: Case) -> Iterator[Problem]:
        yield from common.not_in_the_past(case)
        if found := [*common.within_contract(case), *self.point_problems(case)]:
            yield from found
            return
        after: Any = case.changes[0].after
        if after.holder and not case.contract.joint_holders.filter(party=after.holder).exists():
            yield Problem(say("That company is not a joint holder of the contract (約款4)."), "holder")
        if case.contract.end_date and after.end_date > case.contract.end_date:
            yield Problem(say("The contract ends on %(day)s (約款53).", day=case.contract.end_date), "end_date")
        yield from list(common.register_problems(after)) or supply_refusals(
            after, expected_kw=case.values.get("expected_kw"), is_special=bool(case.values["special_circumstances"])
        )

    def checklist(self, case: Case) -> Iterator[Check]:
        yield common.CONSENTS_SEEN
        yield Check("site", say("The place is one site, and its meter and lines will be ready (約款11, 14, 15)."))
        if case.values["special_circumstances"]:
            yield common.SPECIAL_CASE
        yield common.NO_OBSTACLE

    def apply(self, case: Case) -> None:
        common.store(case)


class SupplyEdit(common.TermsEdit):
    family = Family.CHANGE
    answer_form = short_use.PointAnswerForm

    def terms_problems(self, case: Case, before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
        yield from supply_refusals(after, is_special=bool(case.values["special_circumstances"]))
        yield from lock_problems(before, after)


class PowerChange(SupplyEdit):
    code, article = "power_change", "約款19(2), 51(1), (2)"
    label = phrase("applications.power_change", "Change of contract power")
    description = say("Raise or lower the power, current or capacity, or change the way in which it is set.")
    form = supply_forms.PowerChangeForm

    def effective_date(self, case: Case) -> date:
        """約款51(2)ロ(イ): a reduction asked for too late takes effect on the day that it is received."""
        day, values = super().effective_date(case), case.values
        if day >= case.received_date or not (now := common.terms_on(case, case.received_date)):
            return day
        value = values.get("contract_value")
        is_lower = values.get("reduced_kw") or (value and now.contract_value and value < now.contract_value)
        return case.received_date if is_lower and now.method == values["method"] else day

    def changed(self, case: Case, before: SupplyTerms) -> dict[str, Any]:
        changed = {"method": case.values["method"], "contract_value": case.values.get("contract_value")}
        if reduced_kw := case.values.get("reduced_kw"):
            return {**changed, "reduced_date": case.day, "reduced_kw": reduced_kw}
        return (
            changed if changed["method"] == Method.MEASURED else {**changed, "reduced_date": None, "reduced_kw": None}
        )

    def terms_problems(self, case: Case, before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
        reduced_kw = case.values.get("reduced_kw")
        if not SERVICES[before.service].has_basic_charge:
            yield Problem(say("The point's service has no contract power to change."), "point_number")
        elif reduced_kw and (problem := reduction_refusal(before, reduced_kw)):
            yield Problem(problem, "reduced_kw")
        else:
            yield from super().terms_problems(case, before, after)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        if case.values.get("reduced_kw"):
            yield Check("reduction", say("The equipment was reduced, and the value is agreed (約款19(2)イ(イ)c)."))
        else:
            yield Check("load", say("The value suits the site's largest load of the year (約款9(4), 19(2))."))


class ServiceChange(SupplyEdit):
    code, article = "service_change", "約款19(3), 51(1)"
    label = phrase("applications.service_change", "Change of service")
    description = say("Move between the standard, time-of-use and energy-only services.")
    form = supply_forms.ServiceChangeForm

    def changed(self, case: Case, before: SupplyTerms) -> dict[str, Any]:
        values = case.values
        changed = {"service": values["service"], "equipment": values.get("equipment", "")}
        if not SERVICES[values["service"]].has_basic_charge:
            changed |= {"method": "", "contract_value": None, "peak_shift_kw": None}
        elif values["method"]:
            changed |= {"method": values["method"], "contract_value": values.get("contract_value")}
        return changed

    def terms_problems(self, case: Case, before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
        old, new = SERVICES[before.service], SERVICES[after.service]
        if old.is_temporary or new.is_temporary:
            yield Problem(
                say("A temporary service is a contract of its own: apply for a new point (約款20)."), "service"
            )
        elif old.voltage is new.voltage is Voltage.LOW and old.is_lighting != new.is_lighting:
            yield Problem(
                say("Lighting and power are separate services: apply for a new point (約款15(1))."), "service"
            )
        else:
            yield from super().terms_problems(case, before, after)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("meter", say("The meter and the lines suit the new service (約款19(3), 30)."))


class Standby(SupplyEdit):
    code, article = "standby", "約款21"
    label = phrase("applications.standby", "Standby service")
    description = say("Add, change or end standby A or B at high or extra-high voltage.")
    form = supply_forms.StandbyForm

    def changed(self, case: Case, before: SupplyTerms) -> dict[str, Any]:
        return {name: case.values[name] or None for name in ("standby_a_kw", "standby_b_kw")}

    def terms_problems(self, case: Case, before: SupplyTerms, after: SupplyTerms) -> Iterator[Problem]:
        if SERVICES[before.service].is_temporary:
            yield Problem(say("Standby is not for a temporary service (約款21(1))."), "point_number")
        elif not case.values["special_circumstances"]:
            yield from small_standby(after)

    def checklist(self, case: Case) -> Iterator[Check]:
        yield from super().checklist(case)
        yield Check("standby", say("The standby line is available, and its power is agreed (約款21(2))."))


class CustomerChange(common.TermsEdit):
    code, article, family = "customer_change", "約款51(1)", Family.CHANGE
    label = phrase("applications.customer_change", "Change of the customer's name")
    description = say("Change the name or the address that a supply point is registered under.")
    form = supply_forms.CustomerChangeForm

    def changed(self, case: Case, before: SupplyTerms) -> dict[str, Any]:
        return {"customer_name": case.values["customer_name"], "address": case.values["address"] or before.address}
