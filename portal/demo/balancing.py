"""A generator, an aggregator and a retailer's group, with their plans, the prices and some dispatch."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from contracts.core import approvals, clock
from contracts.core.roles import Role
from contracts.register.models import BalancingGroup, Contract, Party, Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.calendar import DAY, SLOTS, days_between
from portal.demo.stage import HOURS, Demo
from settlement.balancing import baselines, outlooks, oversight, overview, plans, prices
from settlement.balancing.models import (
    Baseline,
    GroupTerms,
    Instruction,
    Plan,
    PlantDetail,
    PlantRelief,
    PlantShare,
    PriceDay,
    PriceInputs,
    ReportedEnergy,
    TripCost,
)
from settlement.balancing.plan_book import PlanBook
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import OUTLOOKS, Stage, start_of
from settlement.rules.balancing.plans import OWN, Item, Key, Series
from settlement.rules.usage import MICRO

ORDER = 10

Energy = NDArray[np.float64]

_FACTORY, _STORE, _SITE, _WIND, _GAS, _BIOMASS, _DAMAGED = 1001, 1002, 1004, 1101, 1102, 1103, 1104
_SPOT_MARKET, _DISTRIBUTOR = "JSPT3", "H0013"
_AFTERNOON = slice(28, 34)

# Serial, name, group, volts, maximum export, shape, peak, other terms.
_PLANTS: list[tuple[int, str, str, int, int, str, float, dict[str, Any]]] = [
    (_WIND, "架空岬ウインドファーム", "GA013", 60000, 6000, "night", 5200, {"discount_a": "A-2"}),
    (_GAS, "架空コージェネ", "GA013", 6000, 1500, "steady", 1620, {"discount_a": "A-3", "discount_b": "B-2"}),
    (_BIOMASS, "架空バイオマス発電所", "GA013", 6000, 1900, "steady", 1800, {}),
    (_DAMAGED, "架空河畔ソーラー", "GA013", 6000, 400, "solar", 380, {"discount_b": "B-1"}),
    (1105, "架空蓄電所", "GA013", 6000, 1000, "home", 800, {"plant": "storage"}),
    (1106, "架空住宅 屋根置き太陽光", "GA013", 200, 5, "solar", 5, {}),
    (1107, "架空メガソーラー", "GF013", 6000, 1900, "solar", 1900, {"plant": "transitional"}),
    (1108, "架空島 太陽光発電所", "GI013", 6000, 300, "solar", 290, {"plant": "island"}),
]


def prepare(demo: Demo) -> None:
    _prices(demo.start_date, demo.today + DAY)
    days = days_between(_since(demo), demo.today)
    planned = _demand(demo) | _generation(demo)
    plans.store_final(
        {
            (group, day): {key: np.rint(kwh[index]).astype(int).tolist() for key, kwh in series.items()}
            for group, series in planned.items()
            for index, day in enumerate(days)
        }
    )


def before_month(demo: Demo, month: date) -> None:
    if month in (demo.months[-5], demo.months[-3]):
        _instruct(demo, _WIND, "bulk", month + 9 * DAY, kw=3000)
    if month == demo.months[-4]:
        _instruct(demo, _GAS, "trip", month + 14 * DAY, kw=1500)
        _instruct(demo, None, "interconnector", month + 20 * DAY, kw=800)
    if month == demo.months[-3]:
        disaster = month + 3 * DAY
        demo.read(demo.point(_DAMAGED, Point.Kind.RECEIVING), np.zeros((12, SLOTS)), disaster)
        PlantRelief.objects.create(
            point=demo.point(_DAMAGED, Point.Kind.RECEIVING),
            disaster_date=disaster,
            designated_date=disaster + DAY,
            requested_date=disaster + 10 * DAY,
            idle_until_date=disaster + 12 * DAY,
        )


def after_month(demo: Demo, month: date) -> None:
    if month == demo.months[-4]:
        trip = Instruction.objects.get(cause="trip", point=demo.point(_GAS, Point.Kind.RECEIVING))
        cost = TripCost(instruction=trip, support="none", replacement_yen=68_200, restart_yen=44_000, saved_yen=39_600)
        approvals.request(cost, by=demo.staff[Role.CLERK])
        approvals.approve(cost, by=demo.staff[Role.APPROVER])


def finish(demo: Demo) -> None:
    # A reissued price file, whose correction waits as a draft.
    day = demo.months[-4] + 17 * DAY
    reissued = [price and price + 3 for price in prices.half_hourly(PriceDay.Kind.SHORTAGE, day, day + DAY)]
    prices.store({(PriceDay.Kind.SHORTAGE, day): reissued})
    _price_inputs(demo.today - DAY)
    for offset in (-1, 0, 1):
        _trade(demo, demo.today + offset * DAY, is_agreed=offset == 0)
    retail = _group("LA013")
    for stage in OUTLOOKS:
        kw = [5200, 2400, 3900, 2200][: outlooks.figure_count(stage)]
        sections = deadlines.sections(stage, deadlines.next_due(stage, clock.now()))
        rows = [outlooks.Figures(day, key, kw) for day in sections for key in (OWN, Key(Item.PURCHASE, "GA013"))]
        outlooks.submit(retail, stage, rows, channel=Plan.Channel.PAGE, by=demo.member(demo.retailer))
    for group in map(_group, ("LA013", "GA013", "GF013", "GI013", "DA013")):
        overview.statement_of(group, demo.months[-2])


def _since(demo: Demo) -> date:
    """These contracts start late in the year, which keeps the demo quick. Three months' imbalance is billed."""
    return demo.months[-5]


def _group(code: str) -> BalancingGroup:
    return BalancingGroup.objects.select_related("contract").get(code=code)


def _contract(demo: Demo, number: str, party: Party, kind: str, **groups: str) -> Contract:
    contract = Contract.objects.create(number=number, party=party, kind=kind, start_date=_since(demo))
    for code, name in groups.items():
        BalancingGroup.objects.create(code=code, contract=contract, name=name)
    return contract


def _energy(demo: Demo, shape: str, peak_kw: float, seed: int) -> Energy:
    """Two seeds give a forecast and what then happened."""
    return demo.shape(shape, _since(demo), demo.today, seed=seed) * peak_kw / 2


def _demand(demo: Demo) -> dict[BalancingGroup, dict[Key, Energy]]:
    supply = _contract(demo, "C-40013-2", demo.retailer, "supply", LA013="架空電力 法人需要")
    aggregator = demo.party("41023", "架空デマンドレスポンス株式会社", "カクウデマンドレスポンス(カ")
    _contract(demo, "D-41023", aggregator, "demand_response", DA013="架空DR")
    retail, response, since = _group("LA013"), _group("DA013"), {"start_date": _since(demo)}
    demo.supply(1003, supply, "架空工業団地 街路灯", "lighting_flat", "", equipment="電灯100W 電灯100W", **since)
    demo.meter(
        demo.supply(_SITE, supply, "架空コージェネ 所内", "power_standard", "breaker", contract_value=30, **since),
        "steady",
        4,
    )
    forecast = np.full((len(days_between(_since(demo), demo.today)), SLOTS), 150.0)
    planned: dict[Key, Energy] = {}
    for serial, name, shape, peak, method in (
        (_FACTORY, "架空製紙 本社工場", "steady", 1800, Baseline.Method.CAPPED),
        (_STORE, "架空モール", "office", 1900, Baseline.Method.UNCAPPED),
    ):
        point = demo.supply(serial, supply, name, "high_standard", "agreed", contract_value=1990, **since)
        used, expected = _energy(demo, shape, peak, serial), _energy(demo, shape, peak, serial + 500) / 0.963
        reduction = np.zeros_like(used)
        reduction[2::7, _AFTERNOON] = 100
        demo.read(point, used - reduction * 0.9, _since(demo))
        demo.record_power_factor(point, peak)
        code = f"BL{serial}"
        baselines.add_site(response, point, code=code, method=method, start_date=_since(demo))
        planned |= {Key(Item.REDUCTION, code): reduction, Key(Item.BASELINE, code): expected}
        forecast += expected - reduction
    GroupTerms.objects.create(group=retail, start_date=_since(demo), distributor=_DISTRIBUTOR)
    ReportedEnergy.objects.bulk_create(
        ReportedEnergy(group=retail, date=day, kind="distributor", code=_DISTRIBUTOR, values=[150 * MICRO] * SLOTS)
        for day in days_between(_since(demo), demo.today)
    )
    return {retail: {OWN: forecast}, response: planned}


def _generation(demo: Demo) -> dict[BalancingGroup, dict[Key, Energy]]:
    party = demo.party("41013", "架空グリーン発電株式会社", "カクウグリーンハツデン(カ")
    demo.member(party, "generator")
    contract = _contract(demo, "G-41013", party, "generation", GA013="本土電源", GF013="FIT特例", GI013="架空島")
    groups, since = {group.code: group for group in contract.groups.all()}, {"start_date": _since(demo)}
    planned: dict[str, dict[Key, Energy]] = {code: {} for code in groups}
    for serial, name, code, volts, maximum, shape, peak, terms in _PLANTS:
        point = demo.point(serial, Point.Kind.RECEIVING)
        save_terms(
            ReceivingTerms(
                point=point,
                contract=contract,
                group=groups[code],
                generator_name=name,
                district=demo.district(),
                volts=volts,
                maximum_kw=Decimal(maximum),
                supply_point=demo.point(_SITE) if serial == _GAS else None,
                **since,
                **terms,
            )
        )
        output = _energy(demo, shape, peak, serial)
        demo.read(point, output, _since(demo))
        forecast = _energy(demo, shape, peak, serial + 500)
        if code != "GI013":
            forecast = (forecast + output) / 2
        if serial == _BIOMASS:
            share = {"point": point, "contracted_kw": 950, **since}
            PlantShare.objects.create(group=groups["GF013"], rank=1, biomass_percent=50, is_exempt=True, **share)
            PlantShare.objects.create(group=groups[code], rank=2, **share)
            forecast = planned["GF013"][Key(Item.PLANT, point.number)] = np.rint(forecast / 2)
        planned[code][Key(Item.PLANT, point.number)] = np.rint(forecast)
    PlantDetail.objects.create(point=demo.point(_WIND, Point.Kind.RECEIVING), access="non_firm", **since)
    GroupTerms.objects.create(group=groups["GF013"], scheme=GroupTerms.Scheme.FIT_OWN, **since)
    GroupTerms.objects.create(group=groups["GI013"], scheme=GroupTerms.Scheme.ISLAND, **since)
    return {groups[code]: {OWN: np.sum(list(series.values()), axis=0), **series} for code, series in planned.items()}


def _prices(first: date, end: date) -> None:
    days, noise = days_between(first, end), np.random.default_rng(1000)
    daily = 12 + 6 * np.exp(-(((HOURS - 18) / 2.5) ** 2)) - 5 * np.exp(-(((HOURS - 12) / 2.5) ** 2))
    spot = daily * noise.uniform(0.8, 1.3, (len(days), 1))
    imbalance = spot * noise.lognormal(0, 0.2, spot.shape)
    kind = PriceDay.Kind
    series = {kind.SHORTAGE: imbalance, kind.SURPLUS: imbalance, kind.SPOT: spot, kind.AVOIDED_OWN: spot}
    series |= {kind.RISK: np.full_like(spot, 0.02), kind.FORECAST: np.full_like(spot, 0.11)}
    prices.store(
        {
            (name, day): [Decimal(sen).scaleb(-2) for sen in row]
            for name, values in series.items()
            for day, row in zip(days, np.rint(values * 100).astype(int).tolist(), strict=True)
        }
    )


def _price_inputs(day: date) -> None:
    """Instructions that give the published price, but for one half-hour of a thin margin."""
    rows: list[list[object]] = []
    for slot, price in enumerate(prices.half_hourly(PriceDay.Kind.SHORTAGE, day, day + DAY)):
        rows += [[slot, "上げ", str(price), "30000", 1], [slot, "予備率", "0", "8.5" if slot == 36 else "14", 1]]
    PriceInputs.objects.create(date=day, rows=rows)


def _instruct(demo: Demo, serial: int | None, cause: str, day: date, *, kw: int) -> None:
    point = demo.point(serial, Point.Kind.RECEIVING) if serial else None
    start, end = start_of(day, _AFTERNOON.start), start_of(day, _AFTERNOON.stop)
    if point:
        shape, peak = next(plant[5:7] for plant in _PLANTS if plant[0] == serial)
        output = _energy(demo, shape, peak, serial or 0)[(day - _since(demo)).days]
        output[_AFTERNOON] = np.maximum(output[_AFTERNOON] - kw / 2, 0)
        demo.read(point, output[None, :], day)
    times = {"issued_at": start - timedelta(minutes=20), "start_at": start, "end_at": end}
    group = _group("GA013" if point else "LA013")
    oversight.record_instruction(Instruction(group=group, point=point, cause=cause, curtailed_kw=kw, **times))


def _trade(demo: Demo, day: date, *, is_agreed: bool) -> None:
    """The retailer buys 500 kWh from the generator and the rest on the exchange. Unless agreed, it is offered less."""
    at = min(deadlines.deadline(Stage.NEXT_DAY, day) - timedelta(hours=3), clock.now())
    offered = [500 if is_agreed or not 34 <= slot < 38 else 400 for slot in range(SLOTS)]
    for code, item, other, agreed in (
        ("LA013", Item.PURCHASE, "GA013", [500] * SLOTS),
        ("GA013", Item.SALE, "LA013", offered),
    ):
        group = _group(code)
        series: Series = plans.draft_for(group, day - 7 * DAY)
        book = PlanBook(day, day + DAY)
        together = [series[OWN], *(book.series(each) for each in book.balanced_with(group) if each != group)]
        rest = [sum(values[slot] or 0 for values in together) - agreed[slot] for slot in range(SLOTS)]
        series |= {Key(item, other): [*agreed], Key(item, _SPOT_MARKET): [*rest]}
        with clock.pretend(at):
            plans.submit(group, day, series, channel=Plan.Channel.API, by=demo.member(group.contract.party))
        cleared = [kwh * MICRO for kwh in rest]
        ReportedEnergy.objects.create(group=group, date=day, kind=item, code=_SPOT_MARKET, values=cleared)
