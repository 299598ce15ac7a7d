import json

import pytest
from django.core.management import call_command
from python_calamine import CalamineWorkbook

from tests import billing_helpers as billing
from tests import documents_factories as documents
from tests import factories as make

pytestmark = pytest.mark.django_db


@pytest.fixture
def exported(capsys):
    def exported(*arguments):
        call_command("export", *arguments, "--format", "json")
        return json.loads(capsys.readouterr().out)

    return exported


def test_a_corrected_charge_appears_once_with_the_dates_of_its_first_issue(exported):
    documents.invoice(), documents.invoice(kwh=90)
    assert exported("charges", "--month", "2025-05") == [
        {
            "kind": "wheeling",
            "contract": "C-1",
            "subject": make.point_number(1),
            "first_day": "2025-04-01",
            "last_day": "2025-04-28",
            "amount": 90 * 11,
            "obligation_date": "2025-05-01",
            "due_date": "2025-06-02",  # The 30th day is Saturday 31 May.
        }
    ]
    assert exported("charges", "--month", "2025-06") == []


def test_a_credit_note_has_a_negative_tax_and_names_its_original(exported):
    original, _ = documents.invoice(), documents.invoice(kwh=90)
    found = [(each["total"], each["tax"], each["corrects"]) for each in exported("invoices")]
    assert found == [(1100, 100, None), (-110, -10, original.number)]


def test_drafts_are_not_exported(exported):
    documents.settled_point()
    billing.settle("2025-05", issue=False)
    assert exported("invoices") == exported("charges") == []


def test_the_outputs_suffix_chooses_the_format(tmp_path):
    documents.invoice()
    call_command("export", "charges", "--output", str(tmp_path / "charges.xlsx"))
    rows = CalamineWorkbook.from_path(tmp_path / "charges.xlsx").get_sheet_by_index(0).to_python()
    assert rows[1][:3] == ["wheeling", "C-1", make.point_number(1)]
