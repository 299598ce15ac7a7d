from contracts.applications import hooks
from contracts.applications.registry import register_applications
from contracts.core import approvals
from contracts.core.hooks import every_tick
from contracts.imports.loaders import register_loader
from settlement.billing.documents import wording
from settlement.billing.sources import register_source
from settlement.levy import applications, files, services
from settlement.levy.models import Exemption
from settlement.levy.source import LevySource, price_sources

register_applications(applications.LevyContract())
register_source(LevySource())
for loader in files.LOADERS:
    register_loader(loader)
wording.remarks.add(price_sources)
hooks.approved.add(applications.on_approval)
every_tick.add(services.follow_parents)
approvals.effect_of(Exemption)(services.note_exemption)
