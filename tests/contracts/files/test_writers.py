import csv
import io
import json
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from contracts.files import cells, writers

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "＝1+1", " =1+1"]


def written(format, headers, rows):
    return b"".join(writers.table_chunks(format, headers, rows))


@pytest.mark.parametrize("name", FORMULAS)
def test_a_name_that_begins_like_a_formula_stays_text_in_csv_and_reads_back(name):
    [_, [cell, amount]] = csv.reader(io.StringIO(written("csv", ["名称", "金額"], [[name, -5]]).decode("utf-8-sig")))
    assert (cell, amount) == (f"'{name}", "-5")
    assert cells.words(cell).lstrip("' ") == name.strip()


def test_a_workbook_keeps_text_as_text_and_numbers_and_dates_as_such():
    names = [*FORMULAS, "{=1+1}", "https://example.com/", "0300112345678901234567"]
    content = written("xlsx", ["=見出し"], [[*names, -5, Decimal("1.25"), date(2025, 4, 1), 10**17 + 1]])
    header, row = openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows()
    assert [(cell.value, cell.data_type) for cell in [header[0], *row[:9]]] == [(n, "s") for n in ["=見出し", *names]]
    assert [row[9].value, row[10].value, row[11].value.date()] == [-5, 1.25, date(2025, 4, 1)]
    assert row[12].value == "100000000000000001"


def test_rows_past_a_sheet_go_on_to_the_next(monkeypatch):
    monkeypatch.setattr(writers, "SHEET_ROWS", 150)
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx", ["n"], ([n] for n in range(200)))))
    assert [sheet.max_row - 1 for sheet in book] == [150, 50]


@pytest.mark.parametrize("count", [0, 1, 1001])
def test_json_is_one_array_of_any_length(count):
    rows = [[n, date(2025, 4, 1)] for n in range(count)]
    assert json.loads(written("json", ["n", "day"], rows)) == [{"n": n, "day": "2025-04-01"} for n in range(count)]
