from datetime import date

from settlement.billing.models import Run
from tests import documents_factories as documents
from tests import factories as make
from tests.portal.routes.rule import MEMBERS, PUBLIC, SIGNED_IN, STAFF, Rule


def a_contract(party):
    return {"number": make.contract("WALK-1", of=party).number}


def a_point(party):
    return {"number": documents.settled_point(under=make.contract("WALK-1", of=party)).number}


def _issued(party):
    a_point(party)
    return documents.invoice(make.contract("WALK-1"))


def an_invoice(party):
    return {"number": _issued(party).number}


def a_detail(party):
    return {**an_invoice(party), "format": "csv"}


def a_charge(party):
    invoice = _issued(party)
    return {"number": invoice.number, "pk": invoice.charges.get().pk}


def a_run(party):
    return {"pk": Run.objects.create(month=date(2025, 5, 1), state="finished").pk}


RULES = {
    "contracts": Rule(MEMBERS),
    "contract": Rule(MEMBERS, a_contract),
    "points": Rule(MEMBERS),
    "point": Rule(MEMBERS, a_point),
    "invoices": Rule(MEMBERS),
    "invoice": Rule(MEMBERS, an_invoice),
    "invoice-pdf": Rule(SIGNED_IN, an_invoice),
    "invoice-detail": Rule(MEMBERS, a_detail),
    "charge": Rule(MEMBERS, a_charge),
    "api:invoice-list": Rule(SIGNED_IN),
    "api:invoice-detail": Rule(SIGNED_IN, an_invoice),
    "api:invoice-charges": Rule(SIGNED_IN, an_invoice),
    "api:invoice-pdf": Rule(SIGNED_IN, an_invoice),
    "api:schema": Rule(PUBLIC),
    "api:docs": Rule(PUBLIC),
    "api:root": Rule(PUBLIC),
    "admin:register_pricerevision_prices": Rule(STAFF),
    "admin:billing_run_issue": Rule({"approver"}, a_run, method="post", owned=False),
    "admin:billing_invoice_defer": Rule({"clerk"}, lambda party: {"pk": _issued(party).pk}, owned=False),
    "admin:billing_invoice_detail": Rule(STAFF, lambda party: {"pk": _issued(party).pk, "format": "csv"}, owned=False),
}
