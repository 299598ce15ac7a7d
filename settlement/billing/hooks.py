"""Where other apps take part in issuing. Each hook gets all the documents that are issued together, in order."""

from collections.abc import Sequence

from contracts.core.hooks import Hook
from settlement.billing.models import Invoice

adjust_due_dates: Hook[[Sequence[Invoice]], object] = Hook()
"""Called just before the documents are frozen. A function may bring a `due_date` forward."""

invoices_issued: Hook[[Sequence[Invoice]], object] = Hook()
"""Called in the transaction that issues the documents, whatever their series."""
