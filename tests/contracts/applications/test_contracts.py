from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from contracts.applications import renewal, thread
from contracts.register.models import SupplyTerms
from contracts.terms.messages import Refused
from tests import factories as make
from tests.applications_factories import CONSENTS, SUPPLY_CONTRACT, approved, new_point, on, problems, submitted

START = {"start_date": "2026-07-01"}
TRANSFER = {
    **START,
    **CONSENTS,
    "end_date": "2027-07-01",
    "delivery_point": "架空連系点",
    "maximum_kw": 900,
    "minimum_kw": 0,
    "other_contracts": "架空送配電との接続供給",
    "contact": "需給管理室",
    "own_business": True,
}
AGGREGATOR = {
    **START,
    **CONSENTS,
    "end_date": "2027-07-01",
    "group_code": "N0001",
    "counting": "a",
    "point_number": make.point_number(1),
    "customer_name": "架空工場",
    "retailer_name": "架空電力",
    "planned_kw": 101,
    "contact": "運用室",
    "smallest_reduction_kwh": 10,
    "smallest_sale_kwh": 10,
    "is_qualified": True,
}


def with_proof(application):
    thread.attach(application, SimpleUploadedFile("証明.pdf", b"x"), by=application.created_by)
    return application


def test_a_supply_contract_gets_its_number_its_group_and_its_joint_holders():
    other = make.party("40023")
    contract = approved(submitted("supply_contract", **START, **SUPPLY_CONTRACT, joint_holders="４００２３")).contract
    assert (contract.kind, contract.start_date, contract.groups.get().code) == ("supply", date(2026, 7, 1), "L0001")
    assert contract.joint_holders.get().party == other
    assert contract.number in str(other.notices.get())
    approved(new_point(start="2026-07-01", holder="40023"))
    assert SupplyTerms.objects.get().holder == other


@pytest.mark.parametrize(
    ("changed", "field", "cause"),
    [
        ({"accepts_tariff": False}, "accepts_tariff", "cannot be accepted"),
        ({"accepts_tariff": "たぶん"}, "accepts_tariff", "はい"),
        ({"start_date": "2026-05-31"}, "start_date", "約款9"),
        ({"group_code": "TAKEN"}, "group_code", "already in use"),
        ({"joint_holders": "99999"}, "joint_holders", "No company"),
        ({"joint_holders": "40023", "is_self_wheeling": True, "related_parties": True}, "joint_holders", "約款4"),
        ({"is_self_wheeling": True}, "related_parties", "cannot be accepted"),
    ],
)
def test_a_supply_contract_is_refused_beside_the_field(changed, field, cause):
    make.contract("C-2", of=make.party("40023"), group="TAKEN")
    assert cause in problems("supply_contract", **{**START, **SUPPLY_CONTRACT, **changed})[field]


def test_a_second_supply_contract_needs_special_circumstances():
    make.contract()
    assert "約款15(2)" in problems("supply_contract", **START, **SUPPLY_CONTRACT)[""]
    assert problems("supply_contract", **START, **SUPPLY_CONTRACT, special_circumstances="事業の分割") == {}


def test_self_wheeling_is_approved_only_with_its_proof():
    application = submitted("supply_contract", **START, **SUPPLY_CONTRACT, is_self_wheeling=True, related_parties=True)
    with pytest.raises(Refused, match="Proof for self-wheeling"):
        approved(application)
    assert approved(with_proof(application)).contract.is_self_wheeling


def test_a_transfer_contract_runs_for_at_least_a_year():
    assert "約款10(2)ハ" in problems("transfer_contract", **{**TRANSFER, "end_date": "2027-06-30"})["end_date"]
    assert approved(submitted("transfer_contract", **TRANSFER)).contract.end_date == date(2027, 7, 1)


def test_an_aggregator_needs_over_100_kw_and_a_metered_site():
    assert "約款8(4)ハ" in problems("demand_response_contract", **AGGREGATOR)["point_number"]
    make.supply_point(1, under=make.contract("C-2", of=make.party("40023")))
    assert "100 kW" in problems("demand_response_contract", **{**AGGREGATOR, "planned_kw": 100})["planned_kw"]
    assert approved(with_proof(submitted("demand_response_contract", **AGGREGATOR))).contract.kind == "demand_response"


def test_a_successor_takes_the_contract_and_the_old_holder_is_told():
    contract, successor = make.contract(), make.party("40023")
    data = {
        "contract_number": "C-1",
        "predecessor": "40013",
        "start_date": "2026-06-01",
        "reason": "合併",
        "succeeds": True,
    }
    assert (
        "no such contract"
        in problems("name_change", successor, **{**data, "contract_number": "C-9"})["contract_number"]
    )
    approved(with_proof(submitted("name_change", successor, **data)))
    contract.refresh_from_db()
    assert contract.party == successor
    assert [notice.message.code for notice in make.party().notices.order_by("pk")] == [
        "applications.claimed",
        "applications.passed",
    ]


def test_a_contract_is_renewed_once_on_each_anniversary_until_it_ends():
    contract = make.contract(start="2024-07-01")
    make.contract("C-2", start="2024-07-01", end_date=date(2026, 7, 1))
    for day in ("2026-06-30", "2026-07-01", "2026-07-01", "2026-07-02"):
        with on(day):
            renewal.renew_contracts()
    assert [str(notice) for notice in contract.party.notices.all()] == [
        "Contract C-1 goes on under the same terms until 2027/06/30 (約款10(2))."
    ]


def test_joint_holders_change_but_one_who_still_supplies_a_point_stays():
    contract, first, second = make.contract(), make.party("40023"), make.party("40033")
    approved(submitted("holder_change", contract="C-1", joint_holders="40023 40033"))
    make.supply_point(1, holder=first)
    assert "still supplies" in problems("holder_change", contract="C-1", joint_holders="40033")["joint_holders"]
    approved(submitted("holder_change", contract="C-1", joint_holders="40023"))
    assert contract.joint_holders.get().party == first
    assert "no longer" in str(second.notices.latest("pk"))
