from settlement.billing.admin import holds, invoices, runs

__all__ = ["holds", "invoices", "runs"]
