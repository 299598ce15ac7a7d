"""From the revenue cap to a tariff edition."""
