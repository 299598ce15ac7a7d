from datetime import date

from settlement.reserve import statements
from settlement.reserve.models import Exclusion
from tests import reserve_factories as build
from tests.billing_helpers import settle
from tests.portal.routes.rule import EDITORS, MEMBERS, SIGNED_IN, Rule


def _resource(party):
    contract = party.contracts.filter(kind="reserve").first()
    if contract:
        return contract.resources.get()
    return build.resource(build.plant(7700 + party.pk, party=party), party=party, code=f"R{party.code}")


def a_resource(party):
    return {"code": _resource(party).code}


def a_trouble(party):
    trouble = {"ground": "trouble", "starts_at": build.at("2025-04-20"), "note": "故障"}
    return {"pk": Exclusion.objects.create(resource=_resource(party), **trouble).pk}


def a_statement(party):
    issued = statements.documents().filter(contract__party=party)
    if not issued.exists():
        _resource(party).condenser_costs.create(date=date(2025, 4, 10), amount=1000, basis="協議")
        settle("2025-06")
    return {"number": issued.get().number}


def a_levy_contract(party):
    return {"number": build.levy_contract(party).number}


RULES = {
    "reserve": Rule(MEMBERS),
    "reserve-upload": Rule(EDITORS),
    "reserve-example": Rule(MEMBERS, lambda party: {"kind": "reserve_prices"}, owned=False),
    "reserve-resource": Rule(SIGNED_IN, a_resource),
    "reserve-half-hours": Rule(SIGNED_IN, a_resource),
    **{f"reserve-{name}": Rule(EDITORS, a_resource) for name in ("prices", "plan", "baseline", "trouble")},
    "reserve-trouble-over": Rule(EDITORS, a_trouble, method="post"),
    "reserve-statement": Rule(SIGNED_IN, a_statement),
    "reserve-reply": Rule(EDITORS, a_statement, method="post"),
    "api:reserve-resources": Rule(SIGNED_IN),
    **{
        f"api:reserve-{name}": Rule(SIGNED_IN, a_resource)
        for name in ("prices", "plans", "baselines", "instructions", "half-hours")
    },
    "levy": Rule(MEMBERS),
    "levy-contract": Rule(SIGNED_IN, a_levy_contract),
}
