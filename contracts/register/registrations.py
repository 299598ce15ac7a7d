from contracts.imports.loaders import register_loader
from contracts.register.loaders import parties, points, schedules

register_loader(parties.PARTIES)
register_loader(parties.CONTRACTS)
register_loader(schedules.READING_DAYS)
register_loader(schedules.PRICE_REVISION)
register_loader(points.SUPPLY_POINTS)
register_loader(points.RECEIVING_POINTS)
