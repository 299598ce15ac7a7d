"""The same tables, saved in forms chosen at random, give the same stored facts."""

import csv
import random
from datetime import date
from decimal import Decimal

import pytest

from contracts.files.slots import START_LABELS
from contracts.files.sources import File
from contracts.imports.services import State, load_files
from contracts.register.models import SupplyTerms
from contracts.terms.calendar import DAY
from settlement.metering.queries import half_hours
from tests import factories
from tests.files_factories import as_text, as_workbook, as_zip

FIRST = date(2025, 4, 29)
NAMES = ["髙橋デンキ①", "㈱架空～本店, 東棟", '"引用"の店']
WIDE = str.maketrans("0123456789", "０１２３４５６７８９")
ENDS = [*START_LABELS[1:], "24:00"]
LABELS = {
    "時刻": START_LABELS,
    "終了時刻": ENDS,
    "時間帯": [f"{start}-{end}" for start, end in zip(START_LABELS, ENDS, strict=True)],
    "コマ": [str(slot) for slot in range(1, 49)],
}


class Saver:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice

    def cell(self, value, is_workbook):
        if value is None:
            return None
        if isinstance(value, date):
            y, m, d = value.year, value.month, value.day
            forms = [
                f"{y}/{m}/{d}",
                f"{value:%Y%m%d}",
                f"{y}年{m}月{d}日",
                f"令和{y - 2018}年{m}月{d}日",
                f"R{y - 2018}.{m}.{d}",
            ]
            value = self.pick([*forms, value if is_workbook else str(value)])
        elif isinstance(value, Decimal):
            value = self.pick([f"{value:,}", str(value), float(value) if is_workbook else str(value)])
        elif value.isdigit() and len(value) == 22:
            value = self.pick([value, "-".join([value[:2], *(value[n : n + 4] for n in range(2, 22, 4))])])
        if not isinstance(value, str):
            return value
        value = self.pick([value, value.translate(WIDE), value.lower(), value.replace("デンキ", "ﾃﾞﾝｷ")])
        return self.pick(["{}", " {} ", "{}　"]).format(value)

    def save(self, header, rows):
        is_workbook = self.random.random() < 0.25
        order = self.random.sample(range(len(header)), len(header))
        rows = [[self.cell(row[n], is_workbook) for n in order] for row in self.random.sample(rows, len(rows))]
        if self.pick([True, False]):
            rows.insert(self.random.randrange(len(rows)), [])
            rows.append(["合計" if n == 0 else None for n in order])
        above = self.pick([[], [["一覧表"], []], [["出力日", "2025/05/10"]]])
        margin = self.pick([[], [None]])
        table = [*above, *([*margin, *row, *margin] for row in [[header[n] for n in order], *rows])]
        if is_workbook:
            content = as_workbook(table)
        else:
            content = as_text(
                table,
                separator=self.pick(",\t;"),
                line_end=self.pick(["\n", "\r\n", "\r"]),
                encoding=self.pick(["utf-8", "utf-8-sig", "cp932", "utf-16"]),
                quoting=self.pick([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
            )
        return File.from_bytes("file", self.pick([content, content, as_zip({"中身.dat": content})]))

    def readings(self, days):
        column = self.pick(list(LABELS))
        if self.pick([True, False]):
            return self.save(
                ["地点特定番号", "年月日", *LABELS[column]], [[*key, *values] for key, values in days.items()]
            )
        rows = [[*key, *pair] for key, values in days.items() for pair in zip(LABELS[column], values, strict=True)]
        return self.save(["point", "Date", column, "kWh"], rows)


@pytest.mark.django_db
@pytest.mark.parametrize("seed", range(30))
def test_the_form_of_a_file_makes_no_difference_to_what_is_stored(seed):
    factories.contract("C-1"), factories.district()
    saver, numbers = Saver(seed), [factories.point_number(serial) for serial in range(3)]
    powers = [Decimal(saver.random.randrange(500, 5000)) for _ in numbers]
    points = [[*each, "C-1", "01", FIRST, "高圧標準", "協議"] for each in zip(numbers, NAMES, powers, strict=True)]
    days = {
        (number, FIRST + offset * DAY): [
            None if saver.random.random() < 0.05 else Decimal(saver.random.randrange(10**7)) / 1000 for _ in range(48)
        ]
        for number in numbers
        for offset in range(3)
    }
    header = [
        "供給地点特定番号",
        "需要者名",
        "契約値",
        "契約番号",
        "検針区域",
        "適用開始日",
        "サービス",
        "契約決定方法",
    ]

    outcomes = list(load_files([saver.readings(days), saver.save(header, points)]))

    assert [(outcome.state, str(outcome.reason or "")) for outcome in outcomes] == [(State.LOADED, "")] * 2
    terms = SupplyTerms.objects.order_by("point__number")
    facts = terms.values_list("point__number", "customer_name", "contract_value", "start_date", "service")
    assert list(facts) == [(*each, FIRST, "high_standard") for each in zip(numbers, NAMES, powers, strict=True)]
    stored = half_hours([row.point_id for row in terms], FIRST, FIRST + 3 * DAY).reshape(-1, 48).tolist()
    assert stored == [[-1 if value is None else value * 10**6 for value in values] for values in days.values()]
