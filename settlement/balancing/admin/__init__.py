from settlement.balancing.admin import dispatch, groups, plans, plants, prices

__all__ = ["dispatch", "groups", "plans", "plants", "prices"]
