"""Where other apps take part in issuing."""

from datetime import date

from contracts.core.hooks import Hook
from settlement.billing.models import Invoice

adjust_due_date: Hook[[Invoice], date | None] = Hook()
"""Asked just before a document is issued. The earliest date that any function returns replaces the usual one."""

invoice_issued: Hook[[Invoice], object] = Hook()
"""Called in the transaction that issues a document, whatever its series."""
