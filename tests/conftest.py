import pytest
from django.db.backends.base.operations import BaseDatabaseOperations
from django.utils import translation
from hypothesis import HealthCheck, settings

from contracts.core import triggers

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True, scope="session")
def _flush_past_the_triggers():
    """Emptying the database between tests deletes frozen rows. Django's post_migrate puts the triggers back."""
    flush = BaseDatabaseOperations.execute_sql_flush

    def unguarded(self, statements):
        triggers.drop()
        flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", unguarded)
        yield


@pytest.fixture(autouse=True)
def _default_language():
    """A request leaves its language active in the thread."""
    yield
    translation.deactivate()


@pytest.fixture
def english():
    with translation.override("en"):
        yield
