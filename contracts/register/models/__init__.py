from contracts.register.models.operator import BusinessDay, Operator, PriceRevision
from contracts.register.models.parties import BalancingGroup, Contract, JointHolder, Member, Notice, Party
from contracts.register.models.points import District, Point, PointTerms, ReadingDay, ReceivingTerms, SupplyTerms

__all__ = [
    "BalancingGroup",
    "BusinessDay",
    "Contract",
    "District",
    "JointHolder",
    "Member",
    "Notice",
    "Operator",
    "Party",
    "Point",
    "PointTerms",
    "PriceRevision",
    "ReadingDay",
    "ReceivingTerms",
    "SupplyTerms",
]
