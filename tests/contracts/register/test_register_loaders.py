from datetime import date
from decimal import Decimal

import pytest

from contracts.core import changes
from contracts.imports import bulk
from contracts.register import queries
from contracts.register.models import BalancingGroup, Contract, Party, Point, ReadingDay, ReceivingTerms, SupplyTerms
from tests import factories
from tests.documents_factories import invoice
from tests.files_factories import SUPPLY_HEADER, load, refusal

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

ONE, TWO = factories.point_number(1), factories.point_number(2)
CONTRACTS = "契約番号,事業者コード,契約種別,BGコード,開始日"
DAYS = "検針区域,基準日,計量日,検針日"
PRICES = "実施日,サービス,項目,単価"


@pytest.fixture
def _register():
    factories.contract("C-1"), factories.contract("C-2"), factories.district()


with_register = pytest.mark.usefixtures("_register")


def terms(start, end="", *, contract="C-1", amperes=30, number=ONE):
    return f"{number},{contract},架空,01,{start},{end},電灯標準,電流,{amperes}"


def timeline():
    rows = SupplyTerms.objects.order_by("start_date")
    return [(str(row.start_date), row.until_date and str(row.until_date), row.contract_value) for row in rows]


def test_a_later_file_replaces_a_row_and_leaves_the_columns_that_it_lacks():
    load("事業者コード,名称,住所", "1,旧名,東京", "2,乙,千葉")
    outcome = load("code,name", "1,新名", "2,乙", "3,丙")
    assert list(Party.objects.values_list("name", "address")) == [("新名", "東京"), ("乙", "千葉"), ("丙", "")]
    assert (outcome.added, outcome.changed) == (1, 1)
    assert [str(each) for each in outcome.differences] == ["Row 2, name: 旧名 → 新名"]


def test_two_values_for_one_key_refuse_the_file_however_far_apart():
    between = [f"P{n},名" for n in range(bulk.BATCH_ROWS)]
    assert f"row {bulk.BATCH_ROWS + 3}, column 名称" in refusal("事業者コード,名称", "1,甲", *between, "1,乙")
    assert not Party.objects.exists()
    assert load("事業者コード,名称", "1,甲", "1,甲").added == 1


@pytest.mark.parametrize("row", ["a/b,甲,", f"1,{'名' * 201},", "1,甲,T1234567890123", "1,,"])
def test_a_party_is_held_to_the_rules_of_its_form(row):
    assert "row 2, column" in refusal("事業者コード,名称,登録番号", row)


def test_a_file_cannot_hand_a_billed_contract_to_another_party():
    invoice(factories.contract("C-1")), factories.party("40099")
    assert "only by application" in refusal(CONTRACTS, "C-1,40099,接続供給,,2024/04/01")
    assert Contract.objects.get().party.code == "40013"


def test_a_bg_code_makes_the_group_and_a_new_code_renames_it():
    factories.party("40013")
    load(CONTRACTS, "C-1,40013,接続供給,LA013,2025/04/01", "C-2,40013,発電量調整供給,,2025/04/01")
    load(CONTRACTS, "C-1,40013,接続供給,LB013,2025/04/01")
    assert list(BalancingGroup.objects.values_list("code", "contract__number")) == [("LB013", "C-1")]
    assert Contract.objects.get(number="C-2").kind == "generation"
    assert "another contract" in refusal(CONTRACTS, "C-2,40013,発電量調整供給,LB013,2025/04/01")


def test_a_contract_that_a_file_ends_takes_its_points_with_it():
    factories.supply_point()
    load(f"{CONTRACTS},消滅日", "C-1,40013,接続供給,,2024/04/01,2025/07/01")
    assert timeline() == [("2025-04-01", "2025-07-01", 30)]


def test_reading_days_must_be_in_order():
    assert "column 検針日" in refusal(DAYS, "01,2025/04/01,2025/04/02,2025/04/01")
    assert "row 3" in refusal(DAYS, "01,2025/04/01,2025/04/20,2025/04/20", "01,2025/05/01,2025/04/20,2025/05/01")
    assert not ReadingDay.objects.exists()


@with_register
def test_terms_hold_until_the_next_row_whatever_the_order_of_rows_and_files():
    load(SUPPLY_HEADER, terms("2025/06/01", amperes=40), terms("2025/04/01"))
    load(SUPPLY_HEADER, terms("2025/08/01", "2025/09/01", amperes=50))
    assert timeline() == [
        ("2025-04-01", "2025-06-01", 30),
        ("2025-06-01", "2025-08-01", 40),
        ("2025-08-01", "2025-09-01", 50),
    ]


@with_register
@pytest.mark.parametrize(
    ("rows", "place"),
    [
        ([terms("2025/04/01"), terms("2025/04/01", amperes=40)], "row 3, column 契約値"),
        ([terms("2025/04/01", "2025/08/01"), terms("2025/06/01", contract="C-2")], "row 2, column 消滅日"),
        ([terms("2025/06/01", amperes=40), terms("2025/04/01", "2025/08/01")], "row 3, column 消滅日"),
        ([terms("2025/04/01", "2025/04/01")], "row 2, column 消滅日"),
        ([terms("2025/04/01", contract="C-9")], "row 2, column 契約番号"),
        ([terms("2025/04/01", amperes=-30)], "row 2, column 契約値"),
        ([terms("2025/04/01", amperes="")], "row 2, column 契約値"),
        ([terms("2025/04/01").replace("電灯標準", "電灯")], "row 2, column サービス"),
        ([terms("2025/04/01", number="3.0E+20")], "row 2, column 供給地点特定番号"),
    ],
)
def test_overlapping_or_unbillable_terms_refuse_the_whole_file(rows, place):
    assert place in refusal(SUPPLY_HEADER, *rows, terms("2025/04/01", number=TWO))
    assert not Point.objects.exists()


@with_register
def test_rows_may_share_one_ending_and_a_later_file_takes_over():
    load(SUPPLY_HEADER, terms("2025/04/01", "2025/12/01"), terms("2025/06/01", "2025/12/01", amperes=40))
    load(SUPPLY_HEADER, terms("2025/08/01", contract="C-2"))
    assert [until for _, until, _ in timeline()] == ["2025-06-01", "2025-08-01", None]


@with_register
def test_what_only_an_application_would_refuse_is_loaded():
    load(SUPPLY_HEADER, terms("2025/04/01", amperes=35), f"{TWO},c-1,架空,1,2025/04/01,,高圧従量接続送電サービス,,")
    assert sorted(SupplyTerms.objects.values_list("service", flat=True)) == ["high_energy", "lighting_standard"]


@with_register
def test_only_the_points_that_changed_are_journalled():
    load(SUPPLY_HEADER, terms("2025/04/01"), terms("2025/04/01", number=TWO))
    revision = changes.current_revision()
    load(SUPPLY_HEADER, terms("2025/04/01"), terms("2025/04/01", number=TWO, amperes=40))
    journal = changes.after(revision, reaching_before=date.max)
    assert list(journal.values_list("subject", "since_date")) == [(TWO, date(2025, 3, 31))]


def test_a_receiving_point_is_linked_to_its_site_and_cannot_share_its_number():
    factories.supply_point(1), factories.contract("G-1", kind="generation")
    header = "受電地点特定番号,契約番号,検針区域,適用開始日,受電電圧,同時最大受電電力,供給地点特定番号,割引A,電源区分"
    load(header, f"{TWO},G-1,01,2025/04/01,6000,500,{ONE},a-2,揚水･蓄電")
    plant = ReceivingTerms.objects.get()
    assert (plant.supply_point.number, plant.discount_a, plant.plant, plant.maximum_kw) == (ONE, "A-2", "storage", 500)
    assert "both a supply point" in refusal(header, f"{ONE},G-1,01,2025/04/01,6000,500,,,")


def test_a_price_revision_changes_only_what_it_names_and_warns_when_an_edition_undoes_it():
    outcome = load(PRICES, "2025/11/01,電灯標準,基本料金（主開閉器）,160.5")
    edition = queries.tariff().on(date(2025, 11, 1))
    assert edition.price("lighting_standard", "basic_breaker") == Decimal("160.5")
    assert edition.price("lighting_timed", "basic_breaker") == Decimal("152.24")
    assert "2026/04/01 undoes" in str(outcome.warnings[0])
    both = [f"{day},高圧標準,電力量料金,2" for day in ("2025/11/01", "2026/04/01")]
    assert not load(PRICES, *both).warnings


def test_a_price_needs_an_edition_and_an_item_of_its_service():
    assert "No edition covers" in refusal(PRICES, "2025/03/31,電灯標準,基本料金,1")
    assert "電力量料金" in refusal(PRICES, "2025/11/01,電灯標準,昼間,1")
