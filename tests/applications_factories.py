"""Takes an application of any kind through the workflow."""

from datetime import datetime, time, timedelta

from contracts.applications import cases, workflow
from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.models import User
from contracts.terms.calendar import JAPAN
from tests import factories


def official(role):
    return User.objects.filter(username=f"the-{role}").first() or factories.staff(role, username=f"the-{role}")


def editor(party):
    member = party.members.exclude(access="viewer").first()
    return member.user if member else factories.member(party)


def submitted(kind, party=None, **data):
    party = party or factories.party()
    by = official("reviewer") if workflow.KINDS[kind].family is workflow.Family.OPERATOR else editor(party)
    return workflow.submit(workflow.draft(kind, data, party=party, by=by), by=by)


def reviewed(application, **answer):
    """Tick every item of the checklist, and give the reviewer's answer."""
    by = official("reviewer")
    application = workflow.review(application, by=by, answer=answer, finish=False)
    return workflow.review(
        application, by=by, checked=[check.code for check in cases.checklist(cases.examine(application))]
    )


def approved(application, **answer):
    return workflow.approve(reviewed(application, **answer), by=official("approver"))


CONSENTS = dict.fromkeys(["accepts_tariff", "can_supply", "sites_comply", "customers_consent"], True)
SUPPLY_CONTRACT = {"group_code": "L0001", "receiving_kw": 500, "planned_kw": 400, "contact": "需給管理室", **CONSENTS}


STUDY = {
    "purpose": "generation",
    "start_date": "2099-04-01",
    "generator_name": "架空発電所",
    "address": "架空市",
    "volts": 6000,
    "specification": "太陽光",
    "facilities": "変圧器",
    "maximum_kw": 1500,
    "minimum_kw": 0,
}
ANSWER = {"needs_works": "no", "result": "連系できます"}


def point_data(serial=1, *, start, contract="C-1", **more):
    """A home on 30 A, unless `more` says otherwise."""
    return {
        "contract": contract,
        "point_number": factories.point_number(serial),
        "start_date": start,
        "customer_name": f"架空需要者{serial}",
        "address": "架空市1番地",
        "purpose": "住宅",
        "district": factories.district().code,
        "service": "lighting_standard",
        "wiring": "single_three",
        "method": "ampere",
        "contract_value": 30,
        "facilities": "変圧器",
        "customer_consents": True,
        **more,
    }


def new_point(serial=1, party=None, *, start=None, **more):
    party = party or factories.party()
    contract = party.contracts.filter(kind="supply").first() or factories.contract(f"C-{party.code}", of=party)
    data = point_data(serial, start=start or clock.today() + timedelta(30), contract=contract.number, **more)
    return submitted("supply_point", party, **data)


def on(day):
    """Act on that day, in a `with`."""
    return clock.pretend(datetime.combine(factories.day(day), time(10), JAPAN))


def problems(kind, party=None, **data):
    """By field, why the application would be refused."""
    application = workflow.fill(Application(kind=kind, party=party or factories.party()), data)
    try:
        cases.examine(application)
    except cases.Unacceptable as refusal:
        return {field: str(message) for message, field in refusal.problems}
    return {}
