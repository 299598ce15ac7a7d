from settlement.billing.sources import register_source
from settlement.wheeling.source import WheelingSource

register_source(WheelingSource())
