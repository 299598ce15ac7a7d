from contracts.core import clock
from contracts.terms.calendar import bank_day_from
from settlement.ledger.models import CreditEvent, DirectCollection, PayoutBatch, Suspension, Transfer
from tests import factories as make
from tests import ledger_factories as money
from tests.portal.routes.rule import MEMBERS, STAFF, Rule

CLERK, APPROVER = {"clerk"}, {"approver"}


def its_contract(party):
    return make.contract(f"L-{party.code}", of=party)


def its_point(party):
    return make.supply_point(4001, under=its_contract(party))


def a_transfer(party):
    today = clock.today()
    return {"pk": Transfer.objects.create(paid_date=today, booking_date=today, amount=100, payer_name="ｶｸｳ").pk}


def a_deposit(party):
    return {"pk": money.deposit(1000, its_contract(party)).pk}


def a_batch(party):
    day = bank_day_from(clock.today())
    return {"pk": PayoutBatch.objects.create(pay_date=day, due_by_date=day, requested_by=money.person("clerk", "L")).pk}


def an_event(party):
    return {"pk": CreditEvent.objects.create(party=party, ground="insolvency", reason="架空").pk}


def a_warning(party):
    return {"pk": Suspension.objects.create(point=its_point(party), contract=its_contract(party), ground="45(4)").pk}


def a_collection(party):
    fields = {"ground": "needed", "first_date": clock.today(), "requested_by": money.person("clerk", "L")}
    return {"pk": DirectCollection.objects.create(point=its_point(party), contract=its_contract(party), **fields).pk}


RULES = {
    "statement": Rule(MEMBERS),
    "api:statement": Rule(MEMBERS),
    "api:statement-entries": Rule(MEMBERS),
    "admin:ledger_entry_accounts": Rule(STAFF),
    "admin:ledger_entry_deposit": Rule(CLERK, a_deposit, owned=False),
    "admin:ledger_transfer_match": Rule(CLERK, a_transfer, owned=False),
    "admin:ledger_transfer_set_aside": Rule(CLERK, a_transfer, owned=False),
    "admin:ledger_transfer_restore": Rule(CLERK, a_transfer, owned=False),
    "admin:ledger_payoutbatch_file": Rule(CLERK | APPROVER, a_batch, method="post", owned=False),
    "admin:ledger_creditevent_lift": Rule(APPROVER, an_event, owned=False),
    "admin:ledger_suspension_suspend": Rule(APPROVER, a_warning, owned=False),
    "admin:ledger_suspension_resolve": Rule(CLERK | APPROVER | {"reviewer"}, a_warning, owned=False),
    "admin:ledger_directcollection_end": Rule(APPROVER, a_collection, owned=False),
}
