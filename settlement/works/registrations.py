from contracts.applications import hooks
from contracts.applications.registry import register_applications
from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from settlement.billing.hooks import invoices_issued
from settlement.billing.kinds import register_kinds
from settlement.works import applications, early_endings, kinds, panels, review

register_kinds(kinds.WORKS, kinds.EARLY_ENDING)
register_applications(
    applications.Works(), applications.FinalAccount(), applications.Withdrawal(), early_endings.ByStaff()
)

hooks.costs.add(applications.costs)
applicant_panels.add(panels.to_agree)
staff_panels.add(panels.to_handle)

hooks.costs.add(early_endings.preview)
hooks.more_checks.add(early_endings.checks)
hooks.more_blockers.add(early_endings.blockers)
hooks.approved.add(early_endings.start)
invoices_issued.add(early_endings.follow)
every_tick.add(early_endings.catch_up)

register_applications(review.Harmonics())
hooks.more_checks.add(review.checks)
