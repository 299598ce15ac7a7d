"""The ledger, payments, late interest and default."""
