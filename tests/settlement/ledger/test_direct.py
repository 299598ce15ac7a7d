import pytest

from contracts.register.models import Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.messages import Refused
from settlement.ledger import direct
from settlement.ledger.models import DirectCollection
from tests import factories as make
from tests import ledger_factories as money
from tests.billing_helpers import settle
from tests.factories import day


def test_a_generator_is_billed_in_place_of_the_generation_contract_for_as_long_as_it_pays_directly(db, english):
    contract = make.contract("G-1", kind="generation")
    own = make.contract("I-1", of=make.party("40099"), kind="interconnection", parent=contract)
    point = Point.objects.create(number=make.point_number(9), kind="receiving")
    terms = {"district": make.district(), "start_date": day("2025-04-01"), "volts": 6600, "maximum_kw": 100}
    save_terms(ReceivingTerms(point=point, contract=contract, **terms))
    make.readings(point, "2025-04-01", "2025-06-01", 10)
    settle("2025-05")
    (april,) = money.unpaid()

    def request():
        return DirectCollection(point=point, contract=own, ground="unpaid", first_date=day("2025-04-01"), reason="told")

    collection = money.approved(request())
    with pytest.raises(Refused, match="already collected directly"):
        money.approved(request())
    settle("2025-05")
    assert (money.books().balance, money.unpaid("40099")) == (0, [april])
    assert money.books("40099").receivable[0].debt.due_date == day("2025-06-02")
    direct.end(collection, day=day("2025-04-30"), by=money.person("approver"))
    settle("2025-06")
    assert (len(money.unpaid()), money.unpaid("40099"), money.faults()) == (1, [april], [])
