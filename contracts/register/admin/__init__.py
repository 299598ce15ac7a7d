from contracts.register.admin import operator, parties, points

__all__ = ["operator", "parties", "points"]
