"""The operator, its staff, two retailers, and a point on every service."""

from datetime import date
from decimal import Decimal

from contracts.core.roles import Role
from contracts.register.models import Contract, District, Operator, Point, ReadingDay, SupplyTerms
from contracts.register.services import change_terms
from contracts.terms.calendar import DAY, add_months, bank_day_from, months_between
from contracts.terms.services import SERVICES, Voltage
from portal.demo.stage import Demo

ORDER = 0

# Serial, customer, service, method, other terms, shape of load, peak in kW.
_SITES: list[tuple[int, str, str, str, dict[str, object], str, float]] = [
    (1, "架空商事 本社ビル", "high_standard", "measured", {}, "office", 320),
    (2, "架空精機 第一工場", "high_standard", "agreed", {"contract_value": 900, "standby_a_kw": 900}, "office", 935),
    (3, "架空冷蔵 物流センター", "high_timed", "agreed", {"contract_value": 1400, "peak_shift_kw": 200}, "night", 1250),
    (4, "架空製鋼 湾岸工場", "extra_high_standard", "agreed", {"contract_value": 9000}, "steady", 8600),
    (5, "架空電算", "extra_high_timed", "agreed", {"contract_value": 6000, "standby_b_kw": 6000}, "steady", 5600),
    (6, "架空ベーカリー", "lighting_standard", "breaker", {"contract_value": 12}, "office", 7),
    (7, "架空クリーニング", "power_standard", "measured", {}, "office", 18),
    (8, "架空製氷", "power_timed", "breaker", {"contract_value": 17}, "night", 14),
    (9, "架空ハイツ 共用部", "lighting_timed", "measured", {}, "night", 3),
    (10, "架空町内会 防犯灯", "lighting_flat", "", {"equipment": "電灯20W 電灯20W 電灯40W 機器50VA"}, "", 0),
    (11, "架空スーパー 駅前店", "high_standard", "measured", {}, "office", 240),
]
_SELF_WHEELED = [
    (21, "架空製作所 守衛所", "lighting_energy", 3),
    (22, "架空製作所 倉庫", "power_energy", 20),
    (23, "架空製作所 研究所", "high_energy", 260),
    (24, "架空製作所 本社工場", "extra_high_energy", 2400),
]
_TEMPORARY: list[tuple[int, str, str, str, dict[str, object], float]] = [
    (31, "架空建設 トンネル工事", "extra_high_temporary", "agreed", {"contract_value": 2500}, 2200),
    (32, "架空建設 駅前再開発", "high_temporary", "agreed", {"contract_value": 300}, 270),
    (33, "架空建設 現場事務所", "lighting_temporary", "ampere", {"contract_value": 60}, 4),
    (34, "架空建設 揚重機", "power_temporary", "breaker", {"contract_value": 29}, 22),
    (35, "架空祭り 提灯", "lighting_temporary_flat", "", {"equipment": "電灯100W 電灯100W 電灯60W"}, 0),
    (36, "架空建設 排水ポンプ", "power_temporary_flat", "breaker", {"contract_value": 3}, 0),
]
_HOMES = range(101, 113)
_SWITCHED, _CORRECTED, _GAPPED = 11, 101, 103


def prepare(demo: Demo) -> None:
    _operator(demo)
    demo.retailer = demo.party("40013", "架空電力株式会社", "カクウデンリヨク(カ")
    rival = demo.party("40023", "見本エナジー株式会社", "ミホンエナジー(カ")
    maker = demo.party("40033", "株式会社架空製作所", "カ)カクウセイサクシヨ")
    demo.member(demo.retailer, "retailer")
    main, second, own = (
        Contract.objects.create(
            number=f"C-{party.code}",
            party=party,
            kind="supply",
            start_date=demo.start_date,
            is_self_wheeling=party is maker,
        )
        for party in (demo.retailer, rival, maker)
    )
    for serial, name, service, method, terms, shape, peak in _SITES:
        point = demo.supply(serial, second if serial == _SWITCHED else main, name, service, method, **terms)
        _meter(demo, point, service, shape, peak)
    for serial, name, service, peak in _SELF_WHEELED:
        _meter(demo, demo.supply(serial, own, name, service, "measured"), service, "office", peak)
    days = {"start_date": demo.months[5] + 9 * DAY, "end_date": demo.months[9] + 19 * DAY}
    for serial, name, service, method, terms, peak in _TEMPORARY:
        _meter(demo, demo.supply(serial, second, name, service, method, **terms, **days), service, "office", peak)
    for serial in _HOMES:
        amperes, district = (30, 40, 50, 60)[serial % 4], demo.district(5 if serial % 2 else 8)
        contract, name = second if serial % 3 == 0 else main, f"架空住宅 {serial}号"
        point = demo.supply(
            serial, contract, name, "lighting_standard", "ampere", contract_value=amperes, district=district
        )
        demo.meter(point, "home", amperes / 32, end=_gap_date(demo) if serial == _GAPPED else None)
    demo.meter(demo.point(_GAPPED), "home", 1.8, first=_gap_date(demo) + 2 * DAY)

    change_terms(
        SupplyTerms.objects.get(point=demo.point(_SWITCHED)), start_date=demo.months[8] + 14 * DAY, contract=main
    )
    change_terms(
        SupplyTerms.objects.get(point=demo.point(104)), start_date=demo.months[6] + 19 * DAY, contract_value=Decimal(50)
    )


def after_month(demo: Demo, month: date) -> None:
    if month == demo.months[-1]:
        # A late correction, which waits as a draft for an approver.
        first = demo.months[-3] + 10 * DAY
        demo.meter(demo.point(_CORRECTED), "home", 3, first=first, end=first + 7 * DAY)


def _gap_date(demo: Demo) -> date:
    return demo.months[-3] + 20 * DAY


def _operator(demo: Demo) -> None:
    Operator.objects.create(
        pk=1,
        name="架空パワーグリッド株式会社",
        address="東京都架空区見本町1丁目1番3号",
        registration_number="T9999999999999",
        bank_code="9999",
        bank_name="架空銀行",
        branch_code="001",
        branch_name="本店",
        account_number="1234567",
        account_holder="カクウパワーグリツド(カ",
        bank_client_code="9999999999",
        prices_confirmed_date=add_months(demo.today, 12),
    )
    demo.user("admin", "システム管理者", is_staff=True, is_superuser=True)
    for role in Role:
        demo.add_staff(role)
    months = months_between(add_months(demo.start_date, -1), add_months(demo.today, 24))
    for number in (1, 5, 8):
        district = District.objects.create(code=f"{number:02}", name=f"架空{number}日検針区")
        ReadingDay.objects.bulk_create(
            # 約款28(1): large sites are read on the 1st, whatever day of the week it is.
            ReadingDay(
                district=district, base_date=d, metering_date=d, reading_date=d if number == 1 else bank_day_from(d)
            )
            for d in (month.replace(day=number) for month in months)
        )


def _meter(demo: Demo, point: Point, service: str, shape: str, peak_kw: float) -> None:
    if peak_kw:
        demo.meter(point, shape, peak_kw)
    if SERVICES[service].voltage is not Voltage.LOW:
        demo.record_power_factor(point, peak_kw)
