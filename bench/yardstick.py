"""How fast NREL PySAM's Utilityrate5 prices half-hours that are already in memory."""

import time

import numpy as np
from PySAM import Utilityrate5

HALF_HOURS_A_YEAR = 365 * 48
UNLIMITED = 1e38


def point_months_a_second(years: int = 400) -> float:
    """A time-of-use energy charge and a demand charge. One call prices a point's year, so it counts as twelve."""
    model = Utilityrate5.new()
    model.Lifetime.analysis_period = 1
    model.Lifetime.system_use_lifetime_output = model.Lifetime.inflation_rate = 0
    model.SystemOutput.gen, model.SystemOutput.degradation = [0] * HALF_HOURS_A_YEAR, [0]
    rates = model.ElectricityRates
    rates.en_electricity_rates = rates.ur_dc_enable = 1
    rates.rate_escalation, rates.ur_metering_option = [0], 0
    rates.ur_ec_sched_weekday = rates.ur_ec_sched_weekend = [[2] * 8 + [1] * 14 + [2] * 2] * 12
    rates.ur_ec_tou_mat = [[band, 1, UNLIMITED, 0, price, 0] for band, price in ((1, 7.36), (2, 6.64))]
    rates.ur_dc_sched_weekday = rates.ur_dc_sched_weekend = [[1] * 24] * 12
    rates.ur_dc_flat_mat = [[month, 1, UNLIMITED, 230.67] for month in range(12)]
    rates.ur_dc_tou_mat = [[1, 1, UNLIMITED, 0]]
    profiles = np.random.default_rng(0).uniform(0.1, 2, (20, HALF_HOURS_A_YEAR)).tolist()
    start = time.perf_counter()
    for year in range(years):
        model.Load.load = profiles[year % len(profiles)]
        model.execute(0)
        if model.Outputs.utility_bill_wo_sys_year1 <= 0:
            raise RuntimeError("PySAM priced nothing")
    return 12 * years / (time.perf_counter() - start)
