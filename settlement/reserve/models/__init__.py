from settlement.reserve.models.contract import Examination, Pattern, Resource, Site, TaxRate, Termination
from settlement.reserve.models.money import CondenserCost, Reply
from settlement.reserve.models.operation import Baseline, Exclusion, Instruction, MarketAward, Offer, PriceSheet, Span

__all__ = [
    "Baseline",
    "CondenserCost",
    "Examination",
    "Exclusion",
    "Instruction",
    "MarketAward",
    "Offer",
    "Pattern",
    "PriceSheet",
    "Reply",
    "Resource",
    "Site",
    "Span",
    "TaxRate",
    "Termination",
]
