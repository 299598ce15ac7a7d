import pytest

from contracts.files.errors import BadFile
from contracts.files.sources import File
from contracts.imports.services import load_file
from settlement.ratemaking import queries, services
from settlement.ratemaking.loading import load_study
from settlement.ratemaking.models import Cost, Study
from settlement.ratemaking.sheets import workbook
from tests import factories
from tests import ratemaking_factories as made

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]


def test_the_filled_template_loads_and_its_download_loads_again_in_its_place():
    study = made.study()
    again = load_study(File.from_bytes("again.xlsx", workbook(study)), by=None)
    outcome = queries.outcome(again)
    assert again.pk == study.pk
    assert [outcome.book.yen("total", side) for side in ("extra_high", "high", "low")] == [105001, 239541, 484039]
    assert outcome.proposal.revenue() == 937764


def test_the_load_command_recognises_a_study():
    load_file(File.from_bytes("anything", made.xlsx(made.sheets())))
    assert Study.objects.get().cap == 941000


@pytest.mark.parametrize(
    ("sheet", "changes", "cell", "cause"),
    [
        ("概要", {"B9": 941001}, "B9", "add up to 941,000"),
        ("概要", {"B8": "2028/01/01"}, "B8", "regulatory period"),
        ("概要", {"B3": "第31条"}, "B4", "names the study"),
        ("概要", {"B10": 10}, "B10", "exceed all generators"),
        ("原価", {"B2": None}, "B2", "is missing"),
        ("原価", {"B2": 5}, "B2", "departments add up to 0"),
        ("原価", {"B2": "many"}, "B2", ""),
        ("原価", {"B2": "9" * 17}, "B2", ""),
        ("原価", {"A3": "役員給与"}, "B3", "Row 2"),
        ("需要", {"B2": 0, "B3": 0, "B4": 0}, "B2", "adds up to zero"),
        ("需要", {"C3": -1}, "C3", "greater than or equal to 0"),
        ("配分基準", {"B2": "事業者設定基準", "C2": None, "E2": 1}, "F2", "day on which it was filed"),
        ("配分基準", {"D2": "低圧", "E2": 1}, "D2", "goes only to"),
        ("料金", {"B2": "昼間", "C2": 1}, "B2", "no such price"),
        ("離島燃料", {"B2": 0}, "B2", "cannot be zero"),
    ],
)
def test_a_fault_is_refused_with_its_sheet_and_cell_and_nothing_is_stored(sheet, changes, cell, cause):
    filled = made.sheets()
    for place, value in changes.items():
        filled[sheet][int(place[1:]) - 1][ord(place[0]) - ord("A")] = value
    with pytest.raises(BadFile, match=rf"\[{sheet}\].*\({cell}\).*{cause}"):
        made.study(filled)
    assert not Study.objects.exists() and not Cost.objects.exists()


def test_a_missing_sheet_or_column_is_named():
    filled = made.sheets()
    filled["需要"][0][1] = "別の列"
    with pytest.raises(BadFile, match=r"需要.*最大電力"):
        made.study(filled)
    del filled["需要"]
    with pytest.raises(BadFile, match="lacks the sheet “需要”"):
        made.study(filled)


def test_a_workbook_cannot_replace_a_study_that_awaits_approval():
    services.request_publication(made.study(), by=factories.staff("analyst"))
    with pytest.raises(BadFile, match="awaits approval"):
        made.study()
