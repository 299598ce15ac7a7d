from contracts.imports.loaders import register_loader
from settlement.metering.loaders import monthly, readings

register_loader(monthly.MONTHLY_VALUES)
register_loader(readings.READINGS)
