from settlement.balancing.models.dispatch import Instruction, TripCost
from settlement.balancing.models.groups import Baseline, GroupTerms, ReportedEnergy, Statement
from settlement.balancing.models.plans import Outlook, Plan, Reminder
from settlement.balancing.models.plants import PlantDetail, PlantRelief, PlantShare
from settlement.balancing.models.prices import PriceDay, PriceInputs

__all__ = [
    "Baseline",
    "GroupTerms",
    "Instruction",
    "Outlook",
    "Plan",
    "PlantDetail",
    "PlantRelief",
    "PlantShare",
    "PriceDay",
    "PriceInputs",
    "Reminder",
    "ReportedEnergy",
    "Statement",
    "TripCost",
]
