from settlement.ledger.admin import accounts, default, journal, payouts, requests, transfers

__all__ = ["accounts", "default", "journal", "payouts", "requests", "transfers"]
