from settlement.ratemaking.admin import impacts, publications, rows, studies

__all__ = ["impacts", "publications", "rows", "studies"]
