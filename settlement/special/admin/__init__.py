from settlement.special.admin import estimates, measures

__all__ = ["estimates", "measures"]
