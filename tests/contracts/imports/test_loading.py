import io

import pytest
from django.core.management import CommandError, call_command

from contracts.files.sources import File, unpack
from contracts.imports.loaders import loaders, recognise
from contracts.imports.models import LoadedFile
from contracts.imports.services import State, load_files, preview_files
from contracts.register.models import Contract, Party, Point
from tests import factories
from tests.files_factories import SUPPLY_HEADER, as_workbook, as_zip, file, load, refusal

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

PARTIES = "事業者コード,名称\n1,架空電力\n"
CONTRACTS = "契約番号,事業者コード,契約種別,BGコード,開始日\nC-1,1,接続供給,,2025/04/01\n"
POINTS = f"{SUPPLY_HEADER}\n{factories.point_number(1)},C-1,架空,01,2025/04/01,,電灯標準,電流,30\n"
EXAMPLES = [(kind, format) for kind, loader in loaders().items() for format in loader.example_formats]


def states(*contents):
    return [outcome.state for outcome in load_files(file(content) for content in contents)]


def test_files_load_in_dependency_order_even_across_an_archive():
    factories.district()
    assert states(as_zip({"a": POINTS, "b": PARTIES}), CONTRACTS) == [State.LOADED] * 3
    assert list(LoadedFile.objects.order_by("pk").values_list("kind", flat=True)) == [
        "parties",
        "contracts",
        "supply_points",
    ]


def test_an_archive_is_stored_whole_or_not_at_all_and_other_files_go_on():
    bad = as_zip({"a": PARTIES, "b": CONTRACTS.replace("2025/04/01", "いつか")})
    assert sorted(states(bad, "事業者コード,名称\n2,別会社")) == [State.LOADED, State.REFUSED]
    assert list(Party.objects.values_list("code", flat=True)) == ["2"]


def test_the_same_bytes_are_skipped_under_any_name_unless_asked_for_again():
    load(PARTIES.encode())
    load("事業者コード,名称", "1,新名")
    assert states(as_zip({"other.csv": PARTIES})) == [State.SKIPPED]
    assert Party.objects.get().name == "新名"
    load(PARTIES.encode(), again=True)
    assert Party.objects.get().name == "架空電力"


def test_each_sheet_of_a_workbook_is_a_file_and_notes_are_passed_over():
    sheets = [[line.split(",") for line in text.splitlines()] for text in (CONTRACTS, "メモです", PARTIES)]
    assert states(as_workbook(*sheets)) == [State.SKIPPED, State.LOADED, State.LOADED]
    assert Contract.objects.get().party.name == "架空電力"


def test_a_preview_reports_everything_and_stores_nothing():
    outcomes = preview_files([file(CONTRACTS), file(PARTIES)])
    assert [(outcome.kind, outcome.added) for outcome in outcomes] == [("parties", 1), ("contracts", 1)]
    assert not Party.objects.exists()
    assert not LoadedFile.objects.exists()


def test_a_file_is_told_which_columns_it_lacks_and_which_went_unused():
    assert "Contracts, but lacks: 開始日" in refusal("契約番号,事業者コード,契約種別", "C-1,1,接続供給")
    assert "No row is the header" in refusal("a,b", "1,2")
    assert "往所" in str(load("事業者コード,名称,往所", "1,甲,東京").warnings[0])


@pytest.mark.parametrize(("kind", "format"), EXAMPLES)
def test_every_example_is_recognised_as_its_own_kind(kind, format):
    part, *_ = unpack(File.from_bytes("example", b"".join(loaders()[kind].example_chunks(format))))
    assert recognise(part).kind == kind


def test_the_examples_load_together_and_their_bill_agrees(tmp_path):
    register = ["monthly_values", "receiving_points", "supply_points", "reading_days", "contracts", "parties"]
    call_command("template", *register, output=tmp_path / "register.xlsx")
    others = ["readings", "price_revision", "occto_usage"]
    for kind in [*others, "billed_amounts"]:
        call_command("template", kind, output=tmp_path / kind)
    call_command("load", *(tmp_path / name for name in [*others, "register.xlsx"]), stdout=io.StringIO())
    summary = io.StringIO()
    call_command("verify", tmp_path / "billed_amounts", stdout=io.StringIO(), stderr=summary)
    assert Point.objects.count() == 3
    assert "Rows: 2. Differing: 0." in summary.getvalue()


def test_the_command_fails_with_each_refusal_on_stderr_and_loads_the_rest(tmp_path):
    (tmp_path / "good").write_text(PARTIES)
    (tmp_path / "bad").write_text(CONTRACTS.replace("接続供給", "託送"))
    out, errors = io.StringIO(), io.StringIO()
    with pytest.raises(CommandError):
        call_command(
            "load", tmp_path / "bad", tmp_path / "absent", tmp_path / "good", tmp_path, stdout=out, stderr=errors
        )
    assert 'bad, row 2, column 契約種別, value "託送": Write one of these: 接続供給' in errors.getvalue()
    assert errors.getvalue().count("cannot be opened") == 2
    assert "good: Parties" in out.getvalue()
