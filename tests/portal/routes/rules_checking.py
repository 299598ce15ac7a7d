from settlement.checking.models import BillCheck
from tests import factories
from tests.portal.routes.rule import EDITORS, SIGNED_IN, Rule


def a_check(party):
    totals = dict.fromkeys(("rows", "differing", "unchecked", "never_billed", "overbilled", "underbilled"), 0)
    return {"pk": BillCheck.objects.create(party=party, name=f"bill-{party.code}.csv", **totals).pk}


def a_row(party):
    days = {"first_date": "2025-04-01", "last_date": "2025-04-30"}
    check = BillCheck.objects.get(**a_check(party))
    return {"pk": check.amounts.create(subject=factories.point_number(5001), billed=100, **days).pk}


def a_contract(party):
    return {"number": factories.contract(f"A-{party.code}", of=party).number}


def a_point(party):
    under = factories.contract(f"A-{party.code}", of=party)
    return {"number": factories.supply_point(5000 + party.pk, under=under).number}


RULES = {
    "bill-checks": Rule(SIGNED_IN),
    "bill-check-example": Rule(SIGNED_IN, lambda party: {"format": "csv"}, owned=False),
    "bill-check": Rule(SIGNED_IN, a_check),
    "bill-check-download": Rule(SIGNED_IN, lambda party: {**a_check(party), "format": "csv"}),
    "bill-check-row": Rule(SIGNED_IN, a_row),
    "advice": Rule(SIGNED_IN),
    "contract-advice": Rule(SIGNED_IN, a_contract),
    "point-advice": Rule(SIGNED_IN, a_point),
    "point-advice-draft": Rule(EDITORS, a_point, method="post"),
}
