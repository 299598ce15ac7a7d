"""The week from Saturday 12 April 2025 is due at 14:00 on Tuesday the 8th."""

from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from contracts.terms.messages import Refused
from settlement.reserve import files, operations, submissions
from settlement.reserve.models import Baseline, Instruction, Offer, PriceSheet
from settlement.reserve.timeline import Timeline
from settlement.rules.reserve.prices import Band, Prices, StopCase
from tests import factories as make
from tests import reserve_factories as build
from tests.applications_factories import editor
from tests.reserve_factories import at, on

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]
WEEK = ("2025-04-12", "2025-04-19")
PRICES_HEADER = "電源等コード,開始日時,終了日時,出力帯下限,V1単価,V2単価,停止時間帯下限,V3単価"


@pytest.fixture
def plant():
    return build.resource(build.plant(), bands="0 10 10")


@pytest.fixture
def demand():
    return build.demand_list(build.load_site(1), build.load_site(2))


def send(entry, now):
    with on(now):
        return submissions.submit(entry, by=editor(entry.resource.contract.party))


def sheet(resource, first, end, price=12):
    prices = Prices([Band(0, Decimal(price), Decimal(price))], [StopCase(0, 1)])
    return PriceSheet.of(prices, resource=resource, starts_at=at(first), ends_at=end and at(end))


def offer(resource, first=WEEK[0], end=WEEK[1], **fields):
    return Offer(resource=resource, starts_at=at(first), ends_at=at(end), **fields)


def v1_on_the_14th(resource, *slots):
    timeline = Timeline(resource, make.day("2025-04-14"), make.day("2025-04-15"))
    return [timeline.prices(slot).bands[0].v1 for slot in slots]


def test_prices_in_by_the_weekly_deadline_can_change_until_the_gate(plant):
    send(sheet(plant, *WEEK), "2025-04-08 14:00")
    send(sheet(plant, "2025-04-14 12:00", "2025-04-14 12:30", 15), "2025-04-14 11:00")
    with pytest.raises(Refused, match="2025/04/14 12:30"):
        send(sheet(plant, "2025-04-14 12:00", "2025-04-14 12:30", 99), "2025-04-14 11:01")
    assert v1_on_the_14th(plant, 23, 24, 25) == [12, 15, 12]


def test_a_week_with_no_prices_by_the_deadline_keeps_the_default(plant):
    with pytest.raises(Refused, match=r"14\(6\)"):
        send(sheet(plant, *WEEK), "2025-04-08 14:01")
    assert v1_on_the_14th(plant, 0) == [10]


def test_prices_open_three_weeks_before_the_deadline(plant):
    with pytest.raises(Refused, match="2025/03/18"):
        send(sheet(plant, *WEEK), "2025-03-17 23:59")
    assert send(sheet(plant, *WEEK), "2025-03-18").pk


def test_new_default_prices_leave_the_past_and_registered_prices_alone(plant):
    send(sheet(plant, "2025-04-14 13:00", "2025-04-14 13:30"), "2025-04-08")
    send(sheet(plant, "2025-04-14 12:00", None, 20), "2025-04-14 11:00")
    assert v1_on_the_14th(plant, 23, 24, 26) == [10, 20, 12]


def test_a_first_plan_after_the_weekly_deadline_is_taken_and_marked_late(plant):
    assert send(offer(plant), "2025-04-08 14:01").is_late
    send(offer(plant, "2025-04-19", "2025-04-26"), "2025-04-15 14:00")
    assert not send(offer(plant, "2025-04-21", "2025-04-22", no_up="燃料制約"), "2025-04-20").is_late


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"pattern_number": 2}, "Pattern 2 is not registered"),
        ({"pattern_number": 1, "up_kw": 1201}, "1,200 kW"),
        ({"down_kw": 100}, r"25\(2\)"),
        ({"overpower_kw": 100}, "no overpower"),
        ({"up_kw": 100, "no_up": "点検"}, "not both"),
        ({"first": "2025-04-12 00:10"}, "on the hour"),
        ({"end": "2025-06-01"}, "35 days"),
    ],
)
def test_a_plan_is_refused_with_its_cause(demand, fields, cause):
    with pytest.raises(Refused, match=cause):
        send(offer(demand, **fields), "2025-04-01")


def test_a_baseline_can_be_sent_again_only_if_closed_half_hours_stay_as_they_were(demand):
    def day(kwh):
        return Baseline(resource=demand, point=point, date=make.day("2025-04-23"), kwh=kwh)

    point = demand.patterns.get().sites.first().point
    send(day([160] * 48), "2025-04-22")
    send(day([160] * 30 + [180] * 18), "2025-04-23 14:00")
    with pytest.raises(Refused, match="15:00"):
        send(day([160] * 29 + [180] * 19), "2025-04-23 14:00")
    timeline = Timeline(demand, make.day("2025-04-23"), make.day("2025-04-24"))
    assert [timeline.baseline(point, slot) for slot in (29, 30)] == [160, 180]


def test_only_the_providers_editors_submit(plant):
    for user in (make.member(plant.contract.party, "viewer"), make.member(make.party("49999"))):
        with pytest.raises(PermissionDenied):
            submissions.submit(offer(plant), by=user)


def test_a_providers_file_is_stored_whole_or_not_at_all(plant):
    good = ["G1,2025/04/12 0:00,2025/04/18 24:00,0,12.50,11,0,5000", "G1,2025/04/12,2025/04/19,20000,13,12,,"]
    with on("2025-04-08"):
        with pytest.raises(Refused, match=r"file.csv, row 4: .*starts at 0"):
            files.upload(
                build.csv(PRICES_HEADER, *good, "G1,2025/04/19,2025/04/20,5,1,1,0,1"), by=editor(plant.contract.party)
            )
        assert v1_on_the_14th(plant, 0) == [10]
        files.upload(build.csv(PRICES_HEADER, *good), by=editor(plant.contract.party))
    assert v1_on_the_14th(plant, 0) == [Decimal("12.50")]


def test_a_file_cannot_name_another_providers_resource(plant):
    with pytest.raises(Refused, match="No reserve resource has this code"):
        files.upload(build.csv(PRICES_HEADER, "G1,2025/04/12,,0,1,1,0,1"), by=make.member(make.party("49999")))


def test_the_operator_loads_every_example_file_with_no_deadline():
    plant = build.resource(build.plant(3), code="G001")
    build.demand_list(build.load_site(1), build.load_site(2), code="D001")
    for loader in files.LOADERS.values():
        (outcome,) = build.load(b"".join(loader.example_chunks("csv")).decode("utf-8-sig").strip())
        assert (outcome.kind, outcome.warnings) == (loader.kind, [])
    assert (plant.instructions.get().target_kw, plant.marketawards.count(), Baseline.objects.count()) == (40_000, 1, 1)


def test_a_later_file_replaces_the_instruction_that_starts_at_the_same_time(plant):
    for kw in (100, 200):
        build.load(
            "電源等コード,開始日時,終了日時,指令種別,指令値", f"G1,2025/04/07 17:05,2025/04/07 18:00,出力調整,{kw}"
        )
    assert Instruction.objects.get().target_kw == 200


def test_an_instruction_needs_the_function_that_it_calls_on(plant):
    with pytest.raises(Refused, match="Black start"):
        build.instruct(plant, *WEEK, "black_start", emergency="blackout")


def test_reported_trouble_is_left_out_until_it_is_reported_over(plant):
    by = editor(plant.contract.party)
    build.instruct(plant, "2025-04-14 10:00", "2025-04-14 12:00")
    with on("2025-04-14 10:45"):
        with pytest.raises(Refused, match="before yesterday"):
            operations.report_trouble(plant, starts_at=at("2025-04-12 23:59"), ends_at=None, note="故障", by=by)
        trouble = operations.report_trouble(plant, starts_at=at("2025-04-14 10:40"), ends_at=None, note="故障", by=by)
    with on("2025-04-14 11:10"):
        operations.report_restored(trouble, by=by)
    assert Timeline(plant, make.day("2025-04-14"), make.day("2025-04-15")).counted == [20, 23]


def test_secondary_reserve_in_service_counts_only_while_reserve_is_offered():
    resource = build.resource(build.plant(), secondary_1=True)
    build.instruct(resource, "2025-04-14 10:00", "2025-04-14 11:30", "frequency")
    build.instruct(resource, "2025-04-14 12:00", "2025-04-14 13:00", "as_planned")
    submissions.store(offer(resource, "2025-04-14 10:30", "2025-04-15"))
    submissions.store(offer(resource, "2025-04-14 11:00", "2025-04-14 11:30", no_up="点検", no_down="点検"))
    assert Timeline(resource, make.day("2025-04-14"), make.day("2025-04-15")).counted == [21]
