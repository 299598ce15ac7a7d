import random
from datetime import date, datetime, time, timedelta

import numpy as np
import pytest

from contracts.files import blocks, delimited, halfhours
from contracts.files.errors import BadFile
from contracts.files.layouts import Column, HalfHourLayout
from contracts.files.slots import START_LABELS
from contracts.files.sources import unpack
from contracts.files.tables import Table
from tests.files_factories import as_workbook, day_of, file

pytestmark = pytest.mark.usefixtures("english")

LAYOUT = HalfHourLayout(Column("key", "コード"))
HEADER = ",".join(["コード", "年月日", *START_LABELS])
END_LABELS = [*START_LABELS[1:], "24:00"]
RANGES = [f"{start}～{end}" for start, end in zip(START_LABELS, END_LABELS, strict=True)]
COUNTING = {("A", date(2025, 4, 1)): [slot * 10**6 for slot in range(48)]}


@pytest.fixture(params=["tolerant", "fast"])
def _either_path(request, monkeypatch):
    if request.param == "fast":
        monkeypatch.setattr(halfhours, "FAST_FROM_BYTES", 0)
        monkeypatch.setattr(delimited, "CHUNK_LETTERS", 300)


either_path = pytest.mark.usefixtures("_either_path")


def read(*lines):
    days = halfhours.read_days(Table(unpack(file(*lines))[0], LAYOUT), key=lambda row: row.code("key"))
    return {(day.key, day.date): day.values.tolist() for day in days}


def refusal(*lines):
    with pytest.raises(BadFile) as caught:
        read(*lines)
    return caught.value


@either_path
@pytest.mark.parametrize("labels", [START_LABELS, END_LABELS, [*START_LABELS[1:], "0:00"], RANGES, range(1, 49)])
def test_columns_may_be_labelled_by_start_end_range_or_slot(labels):
    assert read(",".join(["コード", "年月日", *map(str, labels)]), day_of("A", "2025/4/1", list(range(48)))) == COUNTING


@either_path
def test_the_half_hours_may_stand_in_any_order():
    header = ",".join([*reversed(START_LABELS), "年月日", "コード"])
    assert read(header, ",".join([*map(str, range(47, -1, -1)), "2025/4/1", "A"])) == COUNTING


@pytest.mark.parametrize(
    ("column", "labels"),
    [
        ("時刻", START_LABELS),
        ("時刻", END_LABELS),
        ("開始時刻", START_LABELS),
        ("終了時刻", END_LABELS),
        ("時間帯", RANGES),
        ("コマ", range(1, 49)),
    ],
)
def test_a_row_for_each_half_hour_gives_the_same_day(column, labels):
    rows = [f"A,2025/04/01,{label},{slot}" for slot, label in enumerate(labels)]
    assert read(f"コード,年月日,{column},電力量(kWh)", *rows) == COUNTING


@pytest.mark.parametrize(("header", "joint"), [("年月日,時刻", ","), ("日時", " "), ("年月日,終了時刻", ",")])
def test_the_last_half_hour_stays_on_its_day_when_it_ends_at_midnight_of_the_next(header, joint):
    ends = [datetime.combine(date(2025, 4, 1), time()) + timedelta(minutes=30 * (slot + 1)) for slot in range(48)]
    rows = [f"A,{end:%Y/%m/%d}{joint}{end:%H:%M},{slot}" for slot, end in enumerate(ends)]
    assert rows[-1] == f"A,2025/04/02{joint}00:00,47"
    assert read(f"コード,{header},電力量", *rows) == COUNTING


def test_times_that_could_be_starts_or_ends_are_refused():
    assert "starts or ends" in str(refusal("コード,年月日,時刻,電力量", "A,2025/04/01,10:00,1", "A,2025/04/01,10:30,1"))


def test_a_workbook_may_hold_its_times_and_dates_as_such():
    times = [timedelta(minutes=30 * slot) for slot in range(1, 49)]
    assert read(as_workbook([["コード", "年月日", *times], ["A", date(2025, 4, 1), *range(48)]])) == COUNTING
    ends = [datetime.combine(date(2025, 4, 1), time()) + each for each in times]
    assert read(as_workbook([["コード", "日時", "電力量"], *(["A", end, n] for n, end in enumerate(ends))])) == COUNTING


@either_path
def test_a_blank_is_missing_and_a_zero_is_zero():
    [values] = read(HEADER, day_of("A", "2025/04/01", ["", 0, *[1] * 45, ""])).values()
    assert (values[0], values[1], values[47]) == (blocks.MISSING, 0, blocks.MISSING)


@either_path
def test_values_are_exact_from_a_millionth_to_a_thousand_million():
    texts = ["0.000001", "999999999.999999", "0.1", "8.675309", "16777217"]
    [values] = read(HEADER, day_of("A", "2025/04/01", [*texts, *[0] * 43])).values()
    assert values[:5] == [1, 999_999_999_999_999, 100_000, 8_675_309, 16_777_217_000_000]


@either_path
@pytest.mark.parametrize("value", ["abc", "-1", "NaN", "inf", "0.0000001", "1000000000", "1.5.2"])
def test_a_bad_value_is_refused_at_its_row_and_column(value):
    good = [day_of("A", f"2025/04/{day:02}", 1) for day in range(1, 8)]
    fault = refusal(HEADER, *good[:3], "", *good[3:], day_of("B", "2025/04/01", [1, value, *[1] * 46]))
    assert (fault.row, fault.column, fault.value) == (10, "0:30", value)


@either_path
@pytest.mark.parametrize("count", [47, 49])
def test_a_row_without_exactly_48_values_is_refused(count):
    assert refusal(HEADER, day_of("A", "2025/04/01", 1), day_of("A", "2025/04/02", [1] * count)).row == 3


@either_path
def test_a_repeated_row_is_one_and_a_different_one_is_refused():
    rows = [day_of("A", f"2025/04/{day:02}", 1) for day in range(1, 8)]
    assert len(read(HEADER, *rows, rows[0])) == 7
    fault = refusal(HEADER, *rows, day_of("A", "2025/04/01", [1, 1, 2.5, *[1] * 45]))
    assert (fault.row, fault.column, fault.value) == (9, "1:00", "2.5")
    assert "Row 2" in str(fault)


def test_two_values_for_one_half_hour_are_refused_in_a_long_table():
    assert refusal("コード,年月日,コマ,電力量", "A,2025/04/01,7,1", "A,2025/04/01,8,1", "A,2025/04/01,7,2").row == 4


def test_a_shuffled_file_comes_out_with_each_month_of_a_key_in_one_block(monkeypatch):
    monkeypatch.setattr(blocks, "ROWS_IN_A_BATCH", 10)
    rows = [(key, date(2025, 4, 25).toordinal() + day) for key in (1, 300, 900) for day in range(12)]
    random.Random(1).shuffle(rows)
    ids, ordinals = np.array(rows).T
    values = np.repeat((ids * 10**9 + ordinals)[:, None], 48, axis=1)
    whole = blocks.Block(ids, ordinals, values, np.arange(len(rows)))

    ordered = list(blocks.in_order((whole.take(slice(n, n + 5)) for n in range(0, 36, 5)), "a.csv", []))

    months = [{(key, date.fromordinal(day).month) for key, day in zip(*block[:2], strict=True)} for block in ordered]
    assert len(ordered) > 1
    assert sum(map(len, months)) == 3 * 2
    assert sum(len(block.ids) for block in ordered) == 36
    assert all((block.values[:, 47] == block.ids * 10**9 + block.ordinals).all() for block in ordered)
