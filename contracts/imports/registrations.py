from contracts.core.hooks import every_tick
from contracts.imports import uploads

every_tick.add(uploads.sweep)
