from contracts.core.hooks import every_tick
from contracts.imports.loaders import register_loader
from settlement.balancing import reminders, trips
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
