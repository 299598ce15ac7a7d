from contracts.core import clock
from contracts.terms.calendar import DAY
from tests import balancing_factories as balancing
from tests.portal.routes.rule import EDITORS, MEMBERS, SIGNED_IN, STAFF, Rule


def _group(party):
    return balancing.group("WALK1", of=party)


def a_group(party):
    return {"code": _group(party).code}


def a_day(party):
    return {**a_group(party), "day": clock.today() + DAY}


def an_outlook(party):
    return {**a_day(party), "stage": "weekly"}


def a_month(party):
    balancing.plan(_group(party), 10)
    return {**a_group(party), "month": "2025-06"}


def a_download(party):
    return {**a_month(party), "format": "csv"}


def a_statement(party):
    a_month(party)
    return {"pk": balancing.statement(_group(party)).pk, "format": "csv"}


RULES = {
    "balancing": Rule(MEMBERS),
    "balancing-upload": Rule(EDITORS),
    "balancing-month": Rule(MEMBERS, a_month),
    "balancing-download": Rule(MEMBERS, a_download),
    "balancing-plans": Rule(MEMBERS, a_group),
    "balancing-plan": Rule(MEMBERS, a_day),
    "balancing-plan-edit": Rule(EDITORS, a_day),
    "balancing-plan-file": Rule(MEMBERS, a_day),
    "balancing-outlook": Rule(MEMBERS, an_outlook),
    "balancing-outlook-edit": Rule(EDITORS, an_outlook),
    "api:group-list": Rule(SIGNED_IN),
    "api:group-plan": Rule(SIGNED_IN, a_day),
    "api:group-outlooks": Rule(SIGNED_IN, a_group),
    "api:group-instructions": Rule(SIGNED_IN, a_group),
    "api:group-imbalance": Rule(SIGNED_IN, a_month),
    "admin:balancing_statement_download": Rule(STAFF, a_statement, owned=False),
}
