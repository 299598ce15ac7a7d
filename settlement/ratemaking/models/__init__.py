from settlement.ratemaking.models.impacts import Impact, ImpactPart, ImpactRow
from settlement.ratemaking.models.studies import (
    Basis,
    Cost,
    Demand,
    Forecast,
    Fuel,
    ImportPrice,
    Publication,
    Study,
    StudyRow,
)

__all__ = [
    "Basis",
    "Cost",
    "Demand",
    "Forecast",
    "Fuel",
    "Impact",
    "ImpactPart",
    "ImpactRow",
    "ImportPrice",
    "Publication",
    "Study",
    "StudyRow",
]
