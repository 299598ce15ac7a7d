from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from contracts.applications.document import document_response
from contracts.applications.queries import applications_for
from contracts.register.models import Contract, ReceivingTerms, SupplyTerms
from tests import factories as make
from tests.applications_factories import (
    ANSWER,
    CONSENTS,
    STUDY,
    approved,
    editor,
    new_point,
    on,
    problems,
    submitted,
)

SITE, PLANT = make.point_number(1), make.point_number(2)


@pytest.fixture
def generator(db):
    make.supply_point(1)
    return make.contract("G-1", of=make.party("40043"), kind="generation").party


def plant(**more):
    return {
        "contract": "G-1",
        "point_number": PLANT,
        "start_date": "2026-06-01",
        "generator_name": "架空発電所",
        "address": "架空市",
        "district": "01",
        "supply_point": SITE,
        "volts": 200,
        "plant": "general",
        "receiving_kw": 40,
        "maximum_kw": 40,
        "generator_consents": True,
        **more,
    }


@pytest.fixture
def interconnection(generator):
    approved(submitted("receiving_point", generator, **plant()))
    data = {"contract": "G-1", "point_number": PLANT, "generator": make.party("40053").code, "start_date": "2026-06-01"}
    return approved(submitted("interconnection_contract", generator, **data, **CONSENTS, generator_asks=True)).contract


def test_a_generation_contract_and_its_plant_come_in_by_application():
    make.supply_point(1)
    promises = dict.fromkeys(["follows_plan", "acts_as_agent", "generators_consent"], True)
    data = {
        "start_date": "2026-06-01",
        "group_code": "G0001",
        "planned_kw": 40,
        "contact": "運転室",
        **CONSENTS,
        **promises,
    }
    contract = approved(submitted("generation_contract", **data)).contract
    approved(submitted("receiving_point", **plant(contract=contract.number)), discount_b="B-1")
    terms = ReceivingTerms.objects.get()
    assert (terms.contract, terms.maximum_kw, terms.discount_b, terms.supply_point.number) == (
        contract,
        40,
        "B-1",
        SITE,
    )


def test_a_high_voltage_plant_needs_a_study_answered_within_the_year(generator):
    high = {"volts": 6000, "receiving_kw": 1500, "maximum_kw": 1500, "start_date": "2027-08-01"}
    assert "約款9(1)ロ" in problems("receiving_point", generator, **plant(**high))["study"]
    study = approved(submitted("receiving_study", generator, **STUDY), **ANSWER)
    assert study.deadline_date == date(2026, 9, 1)
    with on("2027-06-01"):
        assert problems("receiving_point", generator, **plant(**high, study=study.number)) == {}
    with on("2027-06-02"):
        assert "2027/06/01" in problems("receiving_point", generator, **plant(**high, study=study.number))["study"]


def test_the_voltage_follows_the_power(generator):
    assert "6,000 V" in problems("receiving_point", generator, **plant(receiving_kw=50))["volts"]


def test_a_late_reduction_of_export_counts_from_its_receipt(generator):
    approved(submitted("receiving_point", generator, **plant()))
    with on("2026-08-10"):
        approved(
            submitted("receiving_change", generator, **plant(start_date="2026-08-01", maximum_kw=30, reason="撤去"))
        )
    assert ReceivingTerms.objects.get(maximum_kw=30).start_date == date(2026, 8, 10)


def test_each_stage_of_congestion_relief_must_follow_the_last_in_time(generator):
    approved(submitted("receiving_point", generator, **plant()))
    asked = {"contract": "G-1", "point_number": PLANT, "details": "出力制御が多い"}
    inquiry = approved(submitted("congestion_inquiry", generator, **asked), result="増強できます")
    with on("2026-08-02"):
        assert "2026/08/01" in problems("congestion_outline", generator, **asked, earlier=inquiry.number)["earlier"]
    with on("2026-08-01"):
        outline = approved(submitted("congestion_outline", generator, **asked, earlier=inquiry.number), result="概算")
    assert (inquiry.deadline_date, outline.deadline_date) == (date(2026, 8, 1), date(2026, 11, 1))
    with on("2026-09-02"):
        assert "2026/09/01" in problems("congestion_start", generator, **asked, earlier=outline.number)["earlier"]
        assert problems("congestion_join", generator, **asked, process="架空線", call_date="2026-07-02") == {}
        assert "call_date" in problems("congestion_join", generator, **asked, process="架空線", call_date="2026-07-01")


def test_a_preliminary_study_is_answered_in_two_weeks():
    data = {"customer_name": "架空商店", "address": "架空市", "point_number": SITE, "start_date": "2026-06-03"}
    study = approved(submitted("demand_response_study", **data), **ANSWER)
    assert study.deadline_date == date(2026, 6, 15)
    assert ("Works", "Not needed") in study.outcome["en"]["answer"]


def test_late_notice_ends_supply_on_the_day_it_is_received_however_long_approval_takes():
    make.supply_point(1)
    application = submitted("point_ending", contract="C-1", point_number=SITE, end_date="2026-05-15")
    with on("2026-06-20"):
        approved(application)
    assert SupplyTerms.objects.get().until_date == date(2026, 6, 1)


def test_an_approved_start_can_be_called_off():
    contract = approved(new_point(start="2026-08-01")).contract
    approved(submitted("point_ending", contract=contract.number, point_number=SITE, end_date="2026-06-01"))
    assert not SupplyTerms.objects.exists()


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("point_ending", {"point_number": SITE}),
        ("contract_ending", {"understands": True}),
        ("cancellation", {"ground": "unpaid", "reason": "未払い"}),
    ],
)
def test_when_a_sites_supply_ends_so_do_its_plant_and_the_generators_contract(interconnection, kind, data):
    approved(submitted(kind, contract="C-1", end_date="2026-09-01", **data))
    interconnection.refresh_from_db()
    ends = [SupplyTerms.objects.get().until_date, ReceivingTerms.objects.get().until_date, interconnection.end_date]
    assert ends == [date(2026, 9, 1)] * 3
    assert PLANT in str(make.party("40043").notices.latest("pk"))
    assert Contract.objects.get(number="G-1").end_date is None


def test_cancelling_a_generators_contract_takes_the_plant_out_of_the_generation_contract(interconnection):
    data = {"contract": interconnection.number, "ground": "unpaid", "reason": "未払い", "end_date": "2026-07-01"}
    approved(submitted("cancellation", interconnection.party, **data))
    assert ReceivingTerms.objects.get().until_date == date(2026, 7, 1)
    assert SupplyTerms.objects.get().until_date is None


def test_the_notice_says_that_the_contract_is_cancelled_and_names_no_application():
    data = {"contract": make.contract().number, "ground": "unpaid", "reason": "未払い", "end_date": "2026-06-15"}
    reply = document_response(approved(submitted("cancellation", **data)))
    text = PdfReader(BytesIO(reply.getvalue())).pages[0].extract_text()
    assert "解約いたします" in text
    assert "申込番号" not in text


def test_a_cancellation_needs_notice_and_the_holder_learns_of_it_only_on_approval():
    party, data = make.contract().party, {"contract": "C-1", "ground": "unpaid", "reason": "未払い"}
    assert "約款55(1)" in problems("cancellation", **data, end_date="2026-06-01")["end_date"]
    application = submitted("cancellation", **data, end_date="2026-06-15")
    assert (applications_for(editor(party)).count(), party.notices.count()) == (0, 0)
    approved(application)
    assert applications_for(editor(party)).get() == application
    assert party.notices.filter(path=application.get_absolute_url()).count() == 1
