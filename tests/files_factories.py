"""Files as people save them, and shorthand for loading them."""

import csv
import io
import zipfile

import pytest
import xlsxwriter

from contracts.files.slots import START_LABELS
from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.terms.messages import Refused

SUPPLY_HEADER = "供給地点特定番号,契約番号,需要者名,検針区域,適用開始日,消滅日,サービス,契約決定方法,契約値"
READINGS_HEADER = ",".join(["地点特定番号", "年月日", *START_LABELS])


def file(*lines, name="a.csv"):
    content = lines[0] if isinstance(lines[0], bytes) else "".join(f"{line}\n" for line in lines).encode()
    return File.from_bytes(name, content)


def load(*lines, **options):
    return load_file(file(*lines), **options)[0]


def refusal(*lines):
    with pytest.raises(Refused) as caught:
        load(*lines)
    return str(caught.value)


def day_of(number, day, values):
    """A row of readings. One value stands for all 48."""
    return ",".join([number, day, *map(str, values if isinstance(values, list) else [values] * 48)])


def as_text(rows, *, separator=",", line_end="\n", encoding="utf-8", quoting=csv.QUOTE_MINIMAL):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(*sheets):
    """Each value keeps its type, as if it had been typed into the cell."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True, "default_date_format": "yyyy/mm/dd hh:mm"}) as book:
        for rows in sheets:
            sheet = book.add_worksheet()
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def as_zip(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def as_occto(code, body):
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<SBD-MSG><JPMGRP><JPTRM><JP00002>{code}</JP00002>\n'
        f"{body}</JPTRM></JPMGRP></SBD-MSG>"
    ).encode()


def listed(number, *rows):
    return (
        f"<JPM{number:05}>"
        + "".join(f"<JPMR{number:05}>{row}</JPMR{number:05}>\n" for row in rows)
        + f"</JPM{number:05}>"
    )


def tags(**values):
    return "".join(f"<{tag}>{value}</{tag}>" for tag, value in values.items())
