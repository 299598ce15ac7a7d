"""調査料 (約款9(1)ハ(ロ), 51(6)ロ(ハ)): billed on application, and credited if it proves not to be due."""

from collections.abc import Iterator
from datetime import date

from contracts.applications.contracting import contracts_from, open_contract
from contracts.applications.kinds.congestion import Outline
from contracts.applications.kinds.studies import ReceivingStudy, carries_fee
from contracts.applications.models import Application, State
from contracts.applications.registry import Case, Cost
from contracts.core.models import User
from contracts.register import queries as register
from contracts.register.models import Contract
from contracts.terms.messages import Refused, phrase, say
from settlement.billing import queries, services
from settlement.billing.kinds import Kind, Series
from settlement.rules.spans import NO_EDITION
from settlement.rules.working import ITEMS, Due, Line, yen

LABEL = phrase("study_fee", "Study fee")
WAIVED = phrase("fees.waived", "Study fee, not due")
STUDY_FEE = Kind("study_fee", LABEL, Series("study_fee", LABEL), earns_interest=False)

_ARTICLES = {ReceivingStudy.code: "約款9(1)ハ(ロ)", Outline.code: "約款51(6)ロ(ハ)"}


def _is_due(application: Application) -> bool:
    """A study that the operator refuses is never made. One that is withdrawn may have been, so its fee stands."""
    return application.state != State.REFUSED and (application.kind == Outline.code or carries_fee(application))


def _lines(application: Application, day: date) -> tuple[Line, ...]:
    article = _ARTICLES[application.kind]
    if not _is_due(application):
        return (Line(WAIVED, article, 1, ITEMS, 0),)
    if not (edition := register.tariff().on(day)):
        raise Refused(NO_EDITION(day=day))
    return (Line(LABEL, article, 1, ITEMS, edition.price("study", "fee"), notes=(application.rules.label,)),)


def preview(case: Case) -> Iterator[Cost]:
    if case.kind.code in _ARTICLES and _is_due(case.application):
        lines = _lines(case.application, case.received_date)
        yield Cost(
            LABEL, yen(lines), lines, say("It is invoiced when you submit, and a withdrawal does not refund it.")
        )


def bill(application: Application, by: User | None) -> None:
    """Bring what has been billed into line with what is due. Safe to repeat."""
    if application.kind not in _ARTICLES or application.state == State.WITHDRAWN:
        return
    billed = queries.standing_charges().filter(kind=STUDY_FEE.code, subject=application.number).first()
    if _is_due(application) == bool(billed and billed.amount):
        return
    day = billed.period_date if billed else application.received_date
    assert day
    contract = billed.contract if billed else application.contract or _contract_to_bill(application, day)
    due = Due(STUDY_FEE.code, contract.pk, application.number, day, day, day, day, _lines(application, day))
    services.bill_now([due], by=by)


def _contract_to_bill(application: Application, day: date) -> Contract:
    for kind in (Contract.Kind.GENERATION, Contract.Kind.STUDY):
        if contract := contracts_from(application.party, kind, day).first():
            return contract
    return open_contract(application.party, Contract.Kind.STUDY, day)
