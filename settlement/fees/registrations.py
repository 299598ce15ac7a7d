from contracts.applications import hooks
from contracts.deposits.hooks import expected_charges
from settlement.billing.hooks import invoices_issued
from settlement.billing.kinds import register_kinds
from settlement.fees import agreed_power, estimates, studies

register_kinds(studies.STUDY_FEE)

hooks.costs.add(studies.preview)
hooks.submitted.add(lambda case: studies.bill(case.application, None))
hooks.approved.add(lambda case: studies.bill(case.application, case.by))
hooks.closed.add(studies.bill)

hooks.costs.add(estimates.monthly_charges)
expected_charges.add(estimates.expected_charges)
invoices_issued.add(agreed_power.ask_to_agree)
