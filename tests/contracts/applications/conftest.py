import pytest

from tests.applications_factories import on


@pytest.fixture(autouse=True)
def _monday_the_first_of_june_2026(db, english):
    with on("2026-06-01"):
        yield
