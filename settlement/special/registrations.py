from contracts.applications import hooks as applications
from contracts.applications.registry import register_applications
from contracts.core import approvals
from contracts.imports.loaders import register_loader
from settlement.balancing import hooks as balancing
from settlement.reserve.points import restated_readings
from settlement.special import disasters, estimating, loaders, models, queries
from settlement.special.kinds import measures, peak_shift, split
from settlement.special.measures.peak_shift import withdraw
from settlement.wheeling import hooks as wheeling

wheeling.measures.add(queries.measures)
wheeling.postponed.add(queries.postponed)
wheeling.shared.add(queries.shared_days)
restated_readings.add(queries.balancing_readings)
balancing.restated_energy.add(queries.restated)

register_applications(
    split.SplitSupply(),
    split.SplitEnding(),
    measures.BackupPower(),
    measures.BackupDeclaration(),
    peak_shift.PeakShift(),
    measures.StorageMeasure(),
    measures.DisasterRelief(),
)
applications.more_problems.add(split.split_comes_first)
for loader in loaders.LOADERS:
    register_loader(loader)

approvals.effect_of(models.Estimate)(estimating.tell_parties)
approvals.effect_of(models.PeakShiftEnding)(withdraw)
approvals.effect_of(models.Disaster)(disasters.declare)
