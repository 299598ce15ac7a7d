import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
COVERAGE = (ROOT / "docs" / "coverage.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("prefix", "count"), [("約款", 81), ("附則", 20), ("別表", 14), ("運用規程", 52), ("変更賦課金要綱", 10)]
)
def test_coverage_has_one_row_for_each_article(prefix, count):
    assert re.findall(rf"^\| {prefix}(\d+) \|", COVERAGE, re.MULTILINE) == [str(n) for n in range(1, count + 1)]


def test_every_module_that_coverage_names_exists():
    cells = [row.split("|")[4] for row in COVERAGE.splitlines() if row.startswith("|")]
    named = {path for cell in cells for path in re.findall(r"`([^`]+)`", cell)}
    assert named
    assert [path for path in sorted(named) if not (ROOT / path).exists()] == []


def test_every_link_in_the_docs_leads_to_a_file():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        (page, link) for page in pages for link in re.findall(r"\]\(([^):#]+)[)#]", page.read_text(encoding="utf-8"))
    ]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
