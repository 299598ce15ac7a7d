from tests.ledger_factories import stated  # noqa: F401
