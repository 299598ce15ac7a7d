"""A rate study for the next five years, with its impact on the demo's year, waiting for an approver."""

from datetime import date
from decimal import Decimal

from contracts.core.roles import Role
from contracts.terms.calendar import DAY, add_months
from portal.demo.stage import Demo
from settlement.ratemaking import impact, services
from settlement.ratemaking.models import Basis, Cost, Demand, Forecast, Fuel, ImportPrice, Study
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import SPLITS
from settlement.rules.ratemaking.inputs import Purpose

ORDER = 80

YEARS = 5
SCALE = YEARS * 1_000_000
"""Amounts and quantities below are millions a year."""

BOOKED = {
    "wages": (0, 120, 0, 1900, 1500, 5200, 3300, 2100),
    "retirement": (0, 0, 0, 0, 0, 0, 0, 1300),
    "fuel": (0, 640, 0, 0, 0, 0, 0, 0),
    "repairs": (10, 150, 10, 3000, 1600, 16500, 100, 400),
    "rent": (0, 10, 0, 3600, 900, 3900, 200, 1100),
    "outsourcing": (0, 60, 0, 1100, 500, 5400, 4300, 3100),
    "meter_reading": (0, 0, 0, 0, 0, 500, 0, 0),
    "property_tax": (5, 30, 5, 1900, 1000, 2700, 0, 200),
    "depreciation": (20, 190, 30, 11500, 5200, 9000, 500, 1300),
    "disposal": (0, 10, 0, 2100, 1200, 2600, 0, 100),
    "return": (0, 0, 0, 0, 0, 0, 0, 7400),
}
OTHER_COSTS = {
    "power_bought": 15500,
    "transmission_bought": 900,
    "development_tax": 9900,
    "damages_levy": 2100,
    "decommissioning_levy": 900,
    "decommissioning": 12300,
    "business_tax": 1500,
    "transfer_losses": 100,
    "extra_return": 60,
    "wheeling_revenue": -300,
    "lighting_revenue": -250,
    "interconnection_revenue": -80,
    "listed_revenue": -700,
    "sundry_revenue": -3200,
    "cap_adjustment": 1200,
}
DRIVERS = {
    "split_overhead": (("headcount", "floor_area", "rented_area", "owned_area"), (0, 1, 0, 17, 13, 44, 25)),
    "split_substation": (("book_cost", "book_value", "capacity"), (56, 44)),
    "split_distribution": (("cause",), (24, 76)),
    "split_lines": (("book_cost",), (68, 32)),
    "split_sales": (("headcount", "floor_area", "rented_area", "owned_area"), (25, 60, 15)),
    "split_traded": (("cause",), (2, 0, 3, 95)),
    "split_interconnection": (("cause",), (70, 30, 0)),
}
OTHER_BASES = [
    ("split_overhead", "driver", "book_value", (0, 1, 0, 38, 15, 45, 1)),
    ("split_nature", "own", "", (90, 10)),
    ("split_nature", "own", "power_bought", (60, 40)),
    ("split_revenue", "own", "", (60, 35, 5)),
]
DEMAND = {
    # Three peaks in kW; kW-months, kWh, contract-months and kWh in millions a year; per cent by basic charges.
    "extra_high": (1_050_000, 1_000_000, 900_000, 24, 7900, "0.006", 7800, 58),
    "high": (2_000_000, 1_950_000, 1_550_000, 37, 9350, "0.3", 9000, 60),
    "low": (2_500_000, 2_300_000, 2_600_000, 122, 10100, "36", 9400, 31),
}
QUANTITIES = {
    "lighting_standard": {"basic": 12, "basic_breaker": 100, "energy": 8500},
    "power_standard": {"basic": 10, "energy": 900},
    "high_standard": {"basic": 37, "energy": 9000},
    "extra_high_standard": {"basic": 24, "energy": 7800},
    "generation": {"basic": 94, "energy": 26000},
    "generation_discount": {"a_2": 8, "b_2": 6},
}


def finish(demo: Demo) -> None:
    analyst, first = demo.staff[Role.ANALYST], add_months(demo.months[-1], 4)
    study = _study(first)
    _island_fuel(study)
    impact.start_for_study(study, demo.months[0], by=analyst)
    change = services.copy(
        study,
        name="架空の電源開発促進税の引上げ",
        effective_date=add_months(first, 12),
        change=Purpose.TAXES,
        by=analyst,
    )
    Cost.objects.create(study=change, item="development_tax", amount=800 * SCALE)
    change.cap += 800 * SCALE
    change.save()
    services.request_publication(study, by=analyst)


def _study(first: date) -> Study:
    costs = dict.fromkeys(v.ITEMS, 0) | {item: sum(row) for item, row in BOOKED.items()} | OTHER_COSTS
    study = Study.objects.create(
        name="架空の次期規制期間の料金",
        is_made_up=True,
        start_date=first,
        last_date=add_months(first, 12 * YEARS) - DAY,
        effective_date=first,
        cap=sum(costs.values()) * SCALE,
        generator_kw=125 * SCALE,
        supported_kw=24 * SCALE,
        small_kw=7 * SCALE,
    )
    Cost.objects.bulk_create(
        Cost(
            study=study,
            item=item,
            amount=amount * SCALE,
            **{code: part * SCALE for code, part in zip(v.DEPARTMENTS, BOOKED.get(item, ()), strict=False)},
        )
        for item, amount in costs.items()
    )
    bases = [(split, "driver", name, weights) for split, (names, weights) in DRIVERS.items() for name in names]
    filed = {"own": add_months(first, -6)}
    Basis.objects.bulk_create(
        Basis(study=study, split=split, kind=kind, subject=subject, target=to, value=weight, filed_date=filed.get(kind))
        for split, kind, subject, weights in [*bases, *OTHER_BASES]
        for to, weight in zip(SPLITS[split].targets, weights, strict=True)
    )
    for side, (*values, percent) in DEMAND.items():
        scaled = [*values[:3], *(Decimal(str(value)) * SCALE for value in values[3:])]
        measures = dict(zip(v.MEASURES, scaled, strict=True))
        Demand.objects.create(
            study=study, side=side, basic_percent=percent, fuel_unit_price=Decimal("0.001"), **measures
        )
    Forecast.objects.bulk_create(
        Forecast(study=study, service=service, item=item, quantity=quantity * SCALE)
        for service, items in QUANTITIES.items()
        for item, quantity in items.items()
    )
    return study


def _island_fuel(study: Study) -> None:
    Fuel.objects.create(study=study, fuel="oil", unit_heat=38, total_heat=900 * SCALE, base_price=78000)
    for back, price in zip((7, 6, 5, 4, 3), (79000, 83500, 88000, 91500, 94000), strict=True):
        ImportPrice.objects.create(month=add_months(study.effective_date, -back), fuel="oil", price=price)
