"""The benchmark's amounts by a second route, which shares no code with the product."""

from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from bench.region import FIRST_MONTH, Site

PRICES = {
    "電灯標準": {"実量": "230.67", "電流": "152.24", "energy": ("6.97",)},
    "電灯時間帯別": {"実量": "230.67", "energy": ("7.36", "6.64")},
    "動力標準": {"実量": "731.97", "主開閉器": "461.14", "energy": ("4.54",)},
    "高圧標準": {"実量": "653.87", "energy": ("1.84",)},
    "高圧時間帯別": {"協議": "653.87", "energy": ("1.93", "1.75")},
}
HOLIDAYS = {date(2025, 7, 21), date(2025, 8, 11)}


def rounded(value: Decimal) -> Decimal:
    return value.quantize(Decimal(1), ROUND_HALF_UP)


def half_hours(site: Site, month: int) -> list[list[Decimal]]:
    days = [[Decimal(value) / 100 for value in day] for day in site.hundredths(month).tolist()]
    return [[rounded(value) for value in day] for day in days] if site.service.startswith("高圧") else days


def wheeling_charge(site: Site, month: int) -> int:
    prices, days = PRICES[site.service], half_hours(site, month)
    if site.method == "実量":
        recorded = [Decimal(kw) for kw in site.recorded_peaks().values()][month - FIRST_MONTH :]
        metered = [2 * max(map(max, half_hours(site, each))) for each in range(FIRST_MONTH, month + 1)]
        peak = max(recorded + metered)
        power = Decimal("0.5") if peak <= Decimal("0.5") else rounded(peak)
    else:
        power = Decimal(site.value) / (10 if site.method == "電流" else 1)
    basic = power * Decimal(prices[site.method])
    if site.service.startswith("高圧"):
        active, reactive = map(Decimal, site.power_factor_energy())
        basic *= (185 - rounded(100 * active / (active**2 + reactive**2).sqrt())) / 100
    total = rounded(sum(map(sum, days)))
    working = [
        values
        for day, values in zip(site.period(month), days, strict=True)
        if day.weekday() != 6 and day not in HOLIDAYS
    ]
    daytime = rounded(sum(sum(values[16:44]) for values in working))
    energy = (total,) if len(prices["energy"]) == 1 else (daytime, total - daytime)
    return int(basic + sum(kwh * Decimal(price) for kwh, price in zip(energy, prices["energy"], strict=True)))
