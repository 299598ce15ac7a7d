from contracts.imports.loaders import register_loader
from settlement.checking.billed import BILLED_AMOUNTS

register_loader(BILLED_AMOUNTS)
