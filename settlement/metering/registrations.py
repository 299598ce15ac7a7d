from contracts.imports.loaders import register_loader
from settlement.metering.loaders import monthly, occto, readings

register_loader(monthly.MONTHLY_VALUES)
register_loader(readings.READINGS)
register_loader(occto.OCCTO_USAGE)
