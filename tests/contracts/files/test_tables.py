import io

import pytest
import xlsxwriter

from contracts.files import limits
from contracts.files.errors import BadFile
from contracts.files.layouts import Column, Layout
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Table
from tests.files_factories import as_text, as_workbook, as_zip, file

pytestmark = pytest.mark.usefixtures("english")

LAYOUT = Layout(Column("code", "コード"), Column("name", "名称"), Column("amount", "金額", required=False))
HEADER = ["コード", "名称", "金額"]


def read(*lines):
    with reading("a.csv"):
        tables = [Table(part, LAYOUT) for part in unpack(file(*lines))]
        return [(r.code("code"), r.text("name"), r.optional_decimal("amount")) for table in tables for r in table]


def refusal(*lines):
    with pytest.raises(BadFile) as caught:
        read(*lines)
    return caught.value


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp932", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("header", [HEADER, ["Code", " NAME ", "amount"]])
def test_names_survive_every_encoding(encoding, header):
    rows = [header, ["1", "㈱髙橋表示①～", "5"]]
    assert read(as_text(rows, encoding=encoding, line_end="\r\n")) == [("1", "㈱髙橋表示①～", 5)]


def test_titles_empty_rows_and_columns_remarks_and_totals_are_passed_over():
    lines = [
        "一覧, 2025年度",
        "",
        ";コード;;名称;金額(円);",
        ";1;;甲;1,000;",
        ";;;;;",
        ";コード;;名称;金額(円);",
        ";2;;乙;;",
    ]
    assert read(*lines, ";合計;;;1,000;", "※ 税込") == [("1", "甲", 1000), ("2", "乙", None)]


def test_a_party_may_be_called_total():
    assert read("名称,コード", "Total,7") == [("7", "Total", None)]


def test_a_refusal_names_the_file_row_column_value_and_cause():
    fault = refusal("表題", "コード,名称,金額", '1,"二行の', '名前",5', "", "2,乙,abc")
    assert str(fault).startswith('a.csv, row 6, column 金額, value "abc": This is not a number.')


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("コード,名称,金額\n1,甲,5\n2,乙".encode(), "cut off"),
        ('コード,名称,金額\n1,"甲,5\n2,乙,6\n'.encode(), "never closed"),
        ("コード,名称,金額\n1,甲,5\n2,乙".encode()[:-1], "cannot be read"),
        ("コード,名称,金額\n1,甲,1,000\n".encode(), "more cells"),
        ("コード,名称,金額\n1,甲\0,5\n".encode(), "cannot be read"),
        ("コード,名称,金額,金額\n1,甲,5,6\n".encode(), "Two columns"),
        ("コード,名称,金額(千円)\n1,甲,5\n".encode(), "another unit"),
        ("コード,金額\n1,5\n".encode(), "missing: 名称"),
        (b"", "empty"),
        (as_zip({"a.csv": "コード,名称\n1,甲\n"})[:-30], "damaged"),
        (as_workbook([HEADER])[:2000], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "XLSX or CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_broken_file_is_refused_with_its_cause(content, cause):
    assert cause in str(refusal(content))


def test_an_archive_whose_content_was_damaged_is_refused():
    content = bytearray(as_zip({"a.csv": "コード,名称\n" + "".join(f"{n},名{n}\n" for n in range(300))}))
    content[300] ^= 0xFF
    assert refusal(bytes(content))


def test_a_sheet_counts_its_rows_as_a_spreadsheet_does():
    rows = [[], [], [None, None, *HEADER], [None, None, 1, "甲", 0.1 + 0.2], [None, None, 2, "乙", "x"]]
    assert refusal(as_workbook(rows)).row == 5
    assert [(code, str(amount)) for code, _, amount in read(as_workbook(rows[:-1]))] == [("1", "0.3")]


def test_a_cell_with_an_error_is_not_taken_for_a_blank():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, [1, "甲"])
        sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!")
    fault = refusal(content.getvalue())
    assert (fault.row, fault.column) == (2, "C")


def test_archives_and_workbooks_open_into_their_files_and_sheets():
    inner = as_zip({"b.xlsx": as_workbook([HEADER, [2, "乙", 2]], [], [HEADER, [3, "丙", 3]])})
    outer = as_zip({"a.csv": as_text([HEADER, [1, "甲", 1]]), "__MACOSX/._a.csv": b"\0\5", "b.zip": inner})
    assert [code for code, _, _ in read(outer)] == ["1", "2", "3"]


def test_archives_nested_past_the_limit_are_refused():
    content = as_text([HEADER])
    for _ in range(limits.ARCHIVE_DEPTH + 1):
        content = as_zip({"inner": content})
    assert "nested" in str(refusal(content))


def test_an_archive_that_unpacks_out_of_all_proportion_is_refused():
    assert "times its size" in str(refusal(as_zip({"a.csv": bytes(20 * limits.MEGABYTE)})))


def test_a_file_past_the_limit_is_refused_before_it_is_opened():
    with pytest.raises(BadFile) as caught:
        File("a.csv", limits.FILE_BYTES + 1, opener=None)
    assert "8,192 MB" in str(caught.value)


def test_an_endless_line_and_a_sheet_with_a_far_cell_are_refused():
    assert "longer than the limit" in str(refusal(b"a" * limits.MEGABYTE))
    far = [HEADER, *[[]] * 30_000, [None] * 900 + ["x"]]
    assert "Save it as CSV" in str(refusal(as_workbook(far)))
