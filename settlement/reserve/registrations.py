from contracts.applications.registry import register_applications
from contracts.core import approvals
from contracts.core.panels import applicant_panels, staff_panels
from contracts.imports.loaders import register_loader
from settlement.balancing.hooks import instructed_energy
from settlement.billing.documents import wording
from settlement.billing.hooks import invoices_issued
from settlement.billing.sources import register_source
from settlement.reserve import applications, endings, files, panels, source, statements
from settlement.reserve.models import Termination

register_applications(applications.NewResource(), applications.PatternChange(), applications.Ending())
register_source(source.ReserveSource())
for loader in files.LOADERS.values():
    register_loader(loader)
instructed_energy.add(source.adjustment_by_point)
wording.remarks.add(statements.remarks)
invoices_issued.add(statements.on_issue)
approvals.effect_of(Termination)(endings.terminate)
applicant_panels.add(panels.for_provider)
staff_panels.add(panels.for_staff)
