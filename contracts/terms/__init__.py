"""Pure: tariff editions, the calendar, rounding and messages."""
