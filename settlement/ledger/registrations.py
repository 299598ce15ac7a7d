from contracts.applications import hooks as applications
from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from contracts.imports.loaders import register_loader
from settlement.billing import hooks as billing
from settlement.billing.kinds import register_kinds
from settlement.billing.sources import register_source
from settlement.ledger import (  # noqa: F401 (adjustments, direct and payouts register what approval does)
    adjustments,
    claims,
    direct,
    documents,
    due_dates,
    interest,
    loaders,
    panels,
    payouts,
    reminders,
    succession,
    suspensions,
)
from settlement.wheeling import hooks as wheeling

register_source(interest.InterestSource())
register_kinds(*claims.KINDS)
for loader in loaders.LOADERS:
    register_loader(loader)

billing.invoices_issued.add(documents.record)
billing.adjust_due_dates.add(due_dates.at_issue)
wheeling.suspensions.add(suspensions.suspended_days)
applications.cancelled.add(due_dates.on_termination)
applications.approved.add(succession.on_approval)
applications.more_checks.add(panels.unpaid_debts_check)
applicant_panels.add(panels.unpaid)
for panel in (panels.unmatched, panels.arrears, panels.to_pay):
    staff_panels.add(panel)
every_tick.add(reminders.send)
