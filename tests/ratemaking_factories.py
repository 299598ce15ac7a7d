"""A small made-up study of one year, whose every figure can be checked by hand."""

from dataclasses import replace
from datetime import date
from fractions import Fraction
from io import BytesIO

from python_calamine import CalamineWorkbook

from contracts.files.sources import File
from contracts.files.writers import Sheet, xlsx_chunks
from contracts.terms.tariff import read_tariff
from settlement.ratemaking.loading import load_study
from settlement.ratemaking.sheets import workbook
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import SPLITS
from settlement.rules.ratemaking.inputs import BasisKey, Forecast, Inputs

EDITION = read_tariff().on(date(2026, 4, 1))

BOOKED = {
    "repairs": dict(zip(v.DEPARTMENTS, (0, 5000, 0, 60000, 40000, 150000, 30000, 50000), strict=True)),
    "depreciation": dict(zip(v.DEPARTMENTS, (0, 8000, 0, 140000, 60000, 110000, 10000, 20000), strict=True)),
    "return": {"overhead": 60000},
    "fuel": {"thermal": 20000},
}
OTHER_COSTS = {
    "power_bought": 40000,
    "own_ancillary": 14000,
    "transmission_bought": 6000,
    "development_tax": 100000,
    "damages_levy": 18000,
    "wheeling_revenue": -30000,
    "transfer_losses": 3000,
    "interconnection_revenue": -2000,
    "listed_revenue": -7000,
    "extra_return": 5000,
    "sundry_revenue": -9000,
    "business_tax": 25000,
    "cap_adjustment": 15000,
}
BASES = {
    **{("split_overhead", "driver", d): (0, 5, 0, 30, 15, 40, 10) for d in ("floor_area", "owned_area", "book_value")},
    **{("split_substation", "driver", d): (60, 40) for d in ("capacity", "book_value", "book_cost")},
    **{("split_sales", "driver", d): (50, 30, 20) for d in ("floor_area", "owned_area", "headcount")},
    ("split_distribution", "driver", "cause"): (20, 80),
    ("split_lines", "driver", "book_cost"): (75, 25),
    ("split_traded", "direct", "power_bought"): (4000, 0, 0, 36000),
    ("split_smoke", "driver", "return"): (20, 80),
    ("split_nature", "own", ""): (50, 50),
    ("split_nature", "own", "repairs"): (90, 10),
    ("split_nature", "own", "transmission_bought"): (100, 0),
    ("split_revenue", "own", ""): (50, 40, 10),
    ("split_interconnection", "direct", "interconnection_revenue"): (-1500, -500, 0),
}
DEMAND = {
    "peak_kw": (20, 30, 50),
    "summer_kw": (18, 32, 40),
    "winter_kw": (15, 25, 45),
    "contract_kw": (300, 500, 1200),
    "input_kwh": (81000, 104000, 115000),
    "contracts": (12, 48, 540),
    "sold_kwh": (80000, 100000, 107000),
}
QUANTITIES = {
    ("extra_high_standard", "basic"): 300,
    ("extra_high_standard", "energy"): 80000,
    ("high_standard", "basic"): 500,
    ("high_standard", "energy"): 100000,
    ("lighting_standard", "basic"): 1200,
    ("lighting_standard", "energy"): 107000,
    ("generation", "basic"): 1300,
    ("generation", "energy"): 250000,
}


def bases(rows):
    return {
        BasisKey(*key): dict(zip(SPLITS[key[0]].targets, map(Fraction, values), strict=True))
        for key, values in rows.items()
        if values
    }


def inputs(*, more_bases=(), prices=(), quantities=(), **changes):
    """`prices` are the analyst's own, with tax. A basis of None is left out."""
    forecasts = {key: Forecast(Fraction(quantity)) for key, quantity in (QUANTITIES | dict(quantities)).items()}
    for key, price in dict(prices).items():
        forecasts[key] = forecasts.get(key, Forecast(Fraction(0)))._replace(set_price=Fraction(price))
    made = Inputs(
        cap=941000,
        costs=dict.fromkeys(v.ITEMS, 0) | {item: sum(row.values()) for item, row in BOOKED.items()} | OTHER_COSTS,
        booked=BOOKED,
        bases=bases(BASES | dict(more_bases)),
        demand={measure: dict(zip(v.CLASSES, map(Fraction, row), strict=True)) for measure, row in DEMAND.items()},
        generation={"generator_kw": Fraction(1700), "supported_kw": Fraction(300), "small_kw": Fraction(100)},
        forecasts=forecasts,
    )
    return replace(made, **changes)


def change(purpose, costs, **changes):
    direct = {key: None for key in BASES if key[1] == "direct"}
    return inputs(**{"purpose": purpose, "costs": costs, "booked": {}, "more_bases": direct, "cap": 951000, **changes})


def sheets():
    """The template's sheets, as lists of rows, filled in with the study above."""
    book = CalamineWorkbook.from_filelike(BytesIO(workbook()))
    found = {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
    given, name_of, names = inputs(), v.NAMES.get, read_tariff().names
    cover = {
        "算定の名称": "架空の算定",
        "規制期間の初日": "2026/04/01",
        "規制期間の末日": "2027/03/31",
        "実施日": "2026/05/01",
    }
    cover |= {name_of(code): int(value) for code, value in {"cap": given.cap, **given.generation}.items()}
    found["概要"][1:] = [[label, cover.get(label, value)] for label, value in found["概要"][1:]]
    found["原価"][1:] = [
        [name_of(item), amount, *(BOOKED.get(item, {}).get(code) for code in v.DEPARTMENTS)]
        for item, amount in given.costs.items()
    ]
    found["配分基準"] += [
        [*map(name_of, (*key, target)), int(value), "2026/01/15" if key.kind == "own" else None]
        for key, values in given.bases.items()
        for target, value in values.items()
    ]
    found["需要"][1:] = [
        [name_of(c), *(DEMAND[m][at] for m in v.MEASURES), None, 0.003] for at, c in enumerate(v.CLASSES)
    ]
    quantities = {(names[service], names[item]): quantity for (service, item), quantity in QUANTITIES.items()}
    found["料金"][1:] = [[*row[:2], quantities.get(tuple(row[:2])), None] for row in found["料金"][1:]]
    found["離島燃料"][1] = ["石油", 38, 1000, 40000]
    return found


def xlsx(filled):
    return b"".join(xlsx_chunks(Sheet(title, rows[0], rows[1:]) for title, rows in filled.items()))


def study(filled=None):
    return load_study(File.from_bytes("study.xlsx", xlsx(filled or sheets())), by=None)
