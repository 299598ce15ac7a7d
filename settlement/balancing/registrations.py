from contracts.applications import hooks
from contracts.applications.registry import register_applications
from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from contracts.imports.loaders import register_loader
from settlement.balancing import applications, baselines, oversight, panels, reminders, trips
from settlement.balancing.generation.source import DEFERRED, GenerationSource
from settlement.balancing.imbalance.source import EnergySource, ImbalanceSource
from settlement.balancing.loaders import plans, prices
from settlement.billing.kinds import SERIES, register_kinds
from settlement.billing.sources import register_source

for source in (GenerationSource(), EnergySource(), ImbalanceSource()):
    register_source(source)
register_kinds(trips.KIND)
SERIES[DEFERRED.code] = DEFERRED

for loader in (*plans.LOADERS, *prices.LOADERS):
    register_loader(loader)

every_tick.add(reminders.remind)
every_tick.add(oversight.refresh_estimates)
applicant_panels.add(panels.plans_to_correct)
staff_panels.add(panels.far_from_plan)

register_applications(applications.DemandResponseSite(), applications.FitPlanning(), applications.PlantDisasterRelief())
hooks.more_problems.add(applications.first_site_problems)
hooks.approved.add(applications.add_first_site)
hooks.supply_ended.add(baselines.end_sites)
