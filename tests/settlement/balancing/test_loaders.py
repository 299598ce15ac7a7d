from decimal import Decimal

import pytest

from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register.models import Operator
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused
from settlement.balancing import price_check, prices
from settlement.balancing.models import PriceInputs
from settlement.balancing.plan_book import PlanBook
from settlement.rules.balancing.plans import Item, Key
from tests import balancing_factories as b
from tests.balancing_factories import SLOT_HEADERS, TENTH, load, row

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

AREAS = ["北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州"]


def published(issued="20250707", shortage="20.00", cut=None):
    """Tokyo's surplus is 10.00, and every other area's prices are 99."""
    titles = [cell for area in AREAS * 2 for cell in (area, "変更S")]
    values = [cell for own in ("10.00", shortage) for area in AREAS for cell in (own if area == "東京" else "99", "0")]
    rows = [
        ["H", "インバランス料金単価(円/kWh)"],
        ["H", "ファイル更新日", "ファイル更新時刻", "対象年月"],
        ["H", issued, "09:00:00", "202506"],
        ["T", "日付", "時間帯コマ", "時間帯_自", "時間帯_至", *titles],
        *(["D", "20250610", slot, "", "", *values[:cut]] for slot in range(1, 49)),
    ]
    text = "".join(",".join(f'"{cell}"' for cell in each) + "\r\n" for each in rows)
    return load_file(File.from_bytes("prices.csv", text.encode("cp932")))[0]


def first_price(kind):
    return prices.half_hourly(kind, TENTH, TENTH + DAY)[0]


def test_the_published_file_gives_the_operators_area():
    published()
    assert (first_price("shortage"), first_price("surplus")) == (20, 10)
    Operator.objects.create(pk=1, area="kansai")
    assert first_price("shortage") is None


def test_the_latest_issue_wins_whatever_the_order_of_loading():
    published("20250801", "25.00")
    assert "later issue" in str(*published("20250707", "20.00").warnings)
    assert first_price("shortage") == 25


@pytest.mark.parametrize(("text", "price"), [("0.00", 0), ("", None), ("-", None)])
def test_zero_is_a_price_and_a_blank_is_none(text, price):
    published(shortage=text)
    assert first_price("shortage") == price


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"shortage": "abc"}, 'row 5, column 東京, value "abc"'),
        ({"cut": 9}, "cut off"),
        ({"issued": "x"}, "ファイル更新日"),
    ],
)
def test_a_damaged_price_file_is_refused_whole(options, cause):
    with pytest.raises(Refused, match=cause):
        published(**options)
    assert first_price("surplus") is None


def test_the_spot_file_gives_the_area_price():
    header = (
        "受渡日,時刻コード,約定総量(kWh),システムプライス(円/kWh),エリアプライス東北(円/kWh),エリアプライス東京(円/kWh)"
    )
    assert load(header, "2025/06/10,1,100,11.00,12.00,13.45").warnings == []
    assert first_price("spot") == Decimal("13.45")


def test_a_fit_price_may_be_negative():
    load(f"単価種別,年月日,{SLOT_HEADERS}", row("インバランスリスク", TENTH, values="-0.03"))
    assert first_price("risk") == Decimal("-0.03")


def test_a_loaded_plan_is_rounded_and_a_later_file_replaces_only_its_own_series():
    group = b.group()
    load(f"BGコード,年月日,{SLOT_HEADERS}", row("LA001", TENTH, values="10.5"))
    load(f"BGコード,計画種別,相手コード,年月日,{SLOT_HEADERS}", row("LA001", "調達", "JSPT3", TENTH, values=7))
    book = PlanBook(TENTH, TENTH + DAY)
    assert (book.series(group)[0], book.series(group, Key(Item.PURCHASE, "JSPT3"))[0]) == (11, 7)


def test_a_plan_for_an_unknown_group_names_its_row():
    with pytest.raises(Refused, match='row 2, column BGコード, value "LA999"'):
        load(f"BGコード,年月日,{SLOT_HEADERS}", row("LA999", TENTH, values=1))


def test_occtos_xml_gives_the_plan_and_each_partners_trade():
    def listed(number, *rows):
        return f"<JPM000{number}>{''.join(f'<JPMR000{number}>{r}</JPMR000{number}>' for r in rows)}</JPM000{number}>"

    def slots(number, tag, kwh):
        return listed(number, *(f"<JP06219>{slot:02}</JP06219><{tag}>{kwh}</{tag}>" for slot in range(1, 49)))

    group = b.group()
    body = "<JP00002>0250</JP00002><JP06360>LA001</JP06360><JP06171>20250610</JP06171>"
    body += listed(10, slots(11, "JP06376", 120))
    body += listed(14, listed(16, f"<JP06366>JSPT3</JP06366>{slots(17, 'JP06369', 110)}"))
    load(f"<SBD-MSG><JPMGRP><JPTRM>{body}</JPTRM></JPMGRP></SBD-MSG>")
    book = PlanBook(TENTH, TENTH + DAY)
    assert (book.series(group)[47], book.series(group, Key(Item.PURCHASE, "JSPT3"))[47]) == (120, 110)


def test_the_price_is_worked_out_from_a_file_and_set_beside_the_published_one():
    published()
    b.price(TENTH - 7 * DAY, TENTH, spot=lambda day, slot: day.day)
    rows = ["1,上げ,20,100", "1,予備率,,15", "2,上げ,20,100", "2,予備率,,9", "3,上げ,20,100", "4,市場停止,,"]
    load("年月日,コマ,算定項目,単価,数量", *(f"{TENTH},{each}" for each in rows))
    compared = price_check.compare(PriceInputs.objects.get())
    # Half way from 45 to 0 is 22.5, and the week from 3 to 9 June averages 6.
    assert [each.difference for each in compared] == [0, Decimal("-2.5"), None, 14]
    assert "margin is missing" in str(compared[2].basis)
