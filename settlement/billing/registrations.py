from contracts.core.hooks import every_tick
from settlement.billing import schedule, services  # noqa: F401 (services registers what approving a reissue does)

every_tick.add(schedule.settle_what_is_due)
