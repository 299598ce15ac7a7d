from datetime import date
from decimal import Decimal

import pytest
from django.db import transaction
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from contracts.terms.calendar import days_between
from contracts.terms.messages import Refused
from settlement.billing.queries import standing_charges
from settlement.special.models import Backup, NotifiedDay, Split, Storage
from tests import applications_factories as apps
from tests import balancing_factories as b
from tests import factories as make
from tests import special_factories as s
from tests.billing_helpers import amounts, causes, settle

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

JUNE = days_between(b.JUNE, b.JULY)
DAY_AND_NIGHT = [10] * 16 + [40] * 28 + [10] * 4  # 1,320 kWh a day, and a peak of 80 kW


def by_contract(point, month="2025-07"):
    return {due.contract_id: due for due in s.dues(point, month) if due.kind == "wheeling"}


def notify(point, kwh):
    rows = (b.row(point.number, "通告電力量", day, values=kwh) for day in JUNE)
    b.load(f"地点特定番号,電力量区分,年月日,{b.SLOT_HEADERS}", *rows)


def test_a_base_is_half_the_fixed_retailers_power_and_that_retailer_takes_the_adjustment():
    point = s.site(DAY_AND_NIGHT)
    s.split(point, "base", {"contract_kw": 40}, {"contract_kw": 70})
    found = by_contract(point)
    # The follower: 20 kWh in 28 half-hours a day. 70 x 653.87 x 0.85 + 16,800 x 1.84 = 69,817.265
    assert found[make.contract().pk].amount == 69_817
    # Alone: 100 x 653.87 x 0.85 + 39,600 x 1.84 = 128,442.95. Its own: 40 x 653.87 x 0.85 + 22,800 x 1.84 = 64,183.58
    fixed = found[s.rival().pk]
    assert s.quantities(fixed)[:2] == [40, 22_800]
    assert (fixed.lines[-1].amount, fixed.amount) == (128_442 - 69_817 - 64_183, 128_442 - 69_817)


def test_notified_energy_is_met_first_and_holds_both_charges_back_until_it_is_loaded():
    point = s.site(DAY_AND_NIGHT, method="measured", value=None)
    s.split(point, "notified", {"contract_kw": 30}, {})
    settle("2025-07")
    assert (causes(), amounts()) == (["special.hold.notified"] * 2, [])
    notify(point, 15)
    settle("2025-07")
    # The follower has 25 kWh in 28 half-hours a day, so a measured 50 kW.
    assert s.quantities(by_contract(point)[make.contract().pk]) == [50, 21_000]
    assert (causes(), sum(amounts())) == ([], 117_327)  # 80 x 653.87 x 0.85 + 39,600 x 1.84 = 117,327.16


def test_hours_of_supply_may_pass_midnight_and_each_retailer_has_its_own_peak():
    point = s.site(DAY_AND_NIGHT, method="measured", value=None)
    s.split(point, "hours", {"first_slot": 44, "end_slot": 16}, {"first_slot": 16, "end_slot": 44})
    found = by_contract(point)
    assert s.quantities(found[s.rival().pk])[:2] == [20, 6000]
    assert s.quantities(found[make.contract().pk]) == [80, 33_600]


@settings(max_examples=25)
@given(
    form=st.sampled_from(Split.Form.values),
    shape=st.lists(st.decimals(0, 90, places=1), min_size=4, max_size=4),
    powers=st.tuples(*[st.integers(1, 150)] * 3),
    services=st.tuples(*[st.sampled_from(["high_standard", "high_timed"])] * 3),
    days=st.sampled_from([("2025-06-01", None), ("2025-06-12", None), ("2025-06-05", "2025-06-23")]),
    more=st.sampled_from(["", "measured", "standby", "backup", "storage", "disaster"]),
    is_rivals=st.booleans(),
)
def test_the_two_bills_add_up_to_the_single_suppliers(form, shape, powers, services, days, more, is_rivals):
    with transaction.atomic():
        standby = {"standby_b_kw": Decimal(powers[1])} if more == "standby" else {}
        method = {"method": "measured", "value": None} if more == "measured" else {"value": powers[0]}
        point = s.site([kwh for kwh in shape for _ in range(12)], service=services[0], **method, **standby)
        if more == "backup":
            Backup.objects.create(point=point, start_date=b.JUNE, kw=30)
        if more == "storage":
            kw = {"storage_kw": 80, "other_kw": 9, "storage_percent": 70}
            Storage.objects.create(point=point, start_date=b.JUNE, loss_percent=15, **kw)
        if more == "disaster":
            s.disaster(point, day="2025-06-11")
        month = "2025-08" if more == "disaster" else "2025-07"
        single = s.yen(point, month)
        NotifiedDay.objects.bulk_create(
            NotifiedDay(point=point, date=day, half_hours=[17_400_000] * 48) for day in JUNE
        )
        one = {"service": services[1], "contract_kw": powers[1], "first_slot": 13, "end_slot": 31, **standby}
        two = {"service": services[2], "contract_kw": None if more == "measured" else powers[2], **standby}
        contracts = (s.rival(), make.contract())[:: 1 if is_rivals else -1]
        s.split(point, form, one, two, start=days[0], end=days[1], contracts=contracts)
        dues = s.dues(point, month)
        assert {due.contract_id for due in dues} == {contract.pk for contract in contracts}
        for kind in ("wheeling", "standby", "excess"):
            assert sum(due.amount for due in dues if due.kind == kind) == single.get(kind, 0)
        transaction.set_rollback(True)


def test_each_retailers_imbalance_is_settled_on_its_own_part():
    first, second = b.group(), b.group("LB001", of=make.party("40023"))
    point = b.site(first, kwh=b.once(1926))
    s.split(point, "base", {"contract_kw": 1926}, {"contract_kw": 9}, contracts=(second.contract, first.contract))
    b.price()
    for group in (first, second):
        b.plan(group, 0)
    # 963 kWh each, which is 1,000 before a loss of 3.7%, at 22 yen.
    assert b.billed(first) == b.billed(second) == {"imbalance_shortage": 22_000}


def test_the_second_retailer_opens_its_own_charge_and_nothing_else_of_the_site(client):
    point = s.site(DAY_AND_NIGHT)
    s.split(point, "base", {"contract_kw": 40}, {"contract_kw": 70})
    settle("2025-07")
    client.force_login(make.member(s.rival().party))
    own, other = (standing_charges().get(contract=each) for each in (s.rival(), make.contract()))
    page = client.get(reverse("charge", args=[own.invoice.number, own.pk])).content.decode()
    assert "22,800" in page
    assert not any(secret in page for secret in ("69,817", "128,442", "39,600", "架空電力40013"))
    assert client.get(reverse("charge", args=[other.invoice.number, other.pk])).status_code == 404
    assert client.get(reverse("point", args=[point.number])).status_code == 404


def ask(contract, other, kind="split_supply", day="2025-06-01", **more):
    data = {"contract": contract.number, "point_number": make.point_number(1), "other": other.party.code}
    usual = {"split_form": "base", "service": "high_standard", "contract_kw": 50, "consents": True}
    with apps.on("2025-05-20"):
        return apps.submitted(kind, contract.party, start_date=day, **{**data, **usual, **more})


def agree(own, theirs):
    with apps.on("2025-05-21"):
        apps.reviewed(theirs)
        apps.approved(own)


@pytest.fixture
def shared():
    point = s.site(DAY_AND_NIGHT)
    agree(ask(make.contract(), s.rival(), part="following"), ask(s.rival(), make.contract(), part="fixed"))
    return point


def test_two_matching_applications_are_approved_together_and_both_retailers_are_billed(shared):
    settle("2025-07")
    assert (len(amounts()), sum(amounts())) == (2, 128_442)


def test_one_retailer_alone_or_two_who_disagree_cannot_split_a_site():
    s.site()
    own = ask(make.contract(), s.rival(), part="following")
    with pytest.raises(Refused, match="has not arrived"):
        apps.approved(own)
    with pytest.raises(Refused, match="do not fit"):
        agree(own, ask(s.rival(), make.contract(), part="following"))
    assert not Split.objects.exists()


def test_the_form_is_kept_for_a_year_but_the_powers_may_change(shared):
    with pytest.raises(Refused, match="kept until 2026/06/01"):
        ask(make.contract(), s.rival(), day="2025-09-01", part="following", split_form="notified")
    own = ask(make.contract(), s.rival(), day="2025-09-01", part="following", contract_kw=60)
    agree(own, ask(s.rival(), make.contract(), day="2025-09-01", part="fixed"))
    assert [row.days for row in Split.objects.order_by("pk")] == [
        (b.JUNE, date(2025, 9, 1)),
        (date(2025, 9, 1), date.max),
    ]


def test_the_holder_cannot_leave_until_both_have_ended_the_split(shared):
    leaving = {"contract": "C-1", "point_number": shared.number, "end_date": "2025-09-01"}
    with apps.on("2025-05-22"):
        assert "First end the split" in apps.problems("switch_out", **leaving)[""]
    pairs = ((make.contract(), s.rival()), (s.rival(), make.contract()))
    agree(*(ask(*pair, "split_ending", "2025-06-16") for pair in pairs))
    with apps.on("2025-05-22"):
        assert apps.problems("switch_out", **leaving) == {}
    assert by_contract(shared)[s.rival().pk].last_date == date(2025, 6, 15)


def test_staff_see_each_retailers_name_part_and_power(client):
    s.split(s.site(DAY_AND_NIGHT), "base", {"contract_kw": 1040}, {})
    client.force_login(make.staff("clerk"))
    text = client.get(
        reverse("admin:special_split_change", args=[Split.objects.get().pk]), headers={"accept-language": "ja"}
    ).text
    assert f"{s.rival().number} {s.rival().party.name}" in text
    assert all(words in text for words in ("（kW）: 1,040", "（kW）: 実量", "需要追随供給者（残りを供給）"))
