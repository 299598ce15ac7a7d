"""An aggregator with a gas plant and a demand list under a reserve contract, and a battery under examination."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

import numpy as np

from contracts.applications import cases, workflow
from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.register.models import BalancingGroup, Contract, Party, Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.calendar import DAY, SLOTS, add_months, days_between, months_between
from contracts.terms.half_hours import instant_of, midnight
from portal.demo.stage import Demo
from settlement.balancing.plans import store_final
from settlement.reserve import examination, operations, statements, submissions
from settlement.reserve.models import (
    Baseline,
    CondenserCost,
    Examination,
    Instruction,
    Offer,
    PriceSheet,
    Resource,
    TaxRate,
)
from settlement.rules.balancing.plans import OWN
from settlement.rules.reserve import times

ORDER = 40

_PARTY = "42013"
_PLAN = [0] * 14 + [3000] * 2 + [6000] * 26 + [3000] * 2 + [0] * 4
# Day of the month, first slot, end slot, order, kWh in each half-hour, ground of emergency.
_INSTRUCTIONS = [
    (4, 34, 39, "output", 9000, ""),
    (9, 21, 28, "output", 3200, ""),
    (13, 2, 6, "start", 4000, "market_short"),
    (18, 22, 27, "redispatch", 4500, ""),
    (23, 35, 38, "overpower", 10_600, "scarcity"),
]
_RESPONSE_DAY, _RESPONSE = 23, slice(35, 38)
_SITES = [(2001, "架空製紙 川崎工場", 1500, 700), (2002, "架空冷凍 第二倉庫", 900, 500)]
_USUAL = {"link": "dedicated", "offers_up": True, "balancing": True, "tertiary_2": True, "accepts_rules": True}


def prepare(demo: Demo) -> None:
    party = demo.party(_PARTY, "架空アグリゲーション株式会社", "カクウアグリゲーシヨン(カ")
    user, first = demo.member(party, "aggregator"), demo.months[-6]
    TaxRate.objects.create(effective_date=demo.start_date, percent=Decimal("1.3"))
    plant, sites = _plant(demo, party, first), _sites(demo, party, first)
    for data in (
        {
            "code": "KAKU-G1",
            "grid_code": "3Z001",
            "name": "架空火力 1号機",
            "resource_kind": "generator",
            "capacity_kw": 22_000,
            "minimum_kw": 6000,
            "sites": f"{plant.number} 22000",
            **dict.fromkeys(("offers_down", "tertiary_1", "voltage", "redispatch", "overpower"), True),
            "declared_kw": 20_000,
            "bands": "0 22.00 20.00\n3000 12.40 11.10\n5000 13.20 11.90\n7000 14.60 13.00\n9000 16.80 15.20",
            "stop_cases": "0 180000\n8 240000\n24 320000",
            "v4": "48.00",
            "revenue_tax_percent": "1.05",
        },
        {
            "code": "KAKU-D1",
            "grid_code": "3Z002",
            "name": "架空需要家リスト",
            "resource_kind": "demand_list",
            "capacity_kw": 1200,
            "link": "simple",
            "sites": "\n".join(f"{point.number} {site[3]} 1" for point, site in zip(sites, _SITES, strict=True)),
            "bands": "-9999999 20.00 18.00\n0 28.00 25.00\n300 35.00 31.00",
        },
    ):
        application = _apply(party, user, {**_USUAL, "start_date": first, **data})
        _examine(demo, application.examinations.all())
        approve(demo, application)
    _instruct(demo, first, sites)


def approve(demo: Demo, application: Application) -> Application:
    checked = [check.code for check in cases.checklist(cases.examine(application))]
    reviewed = workflow.review(application, by=demo.staff[Role.REVIEWER], checked=checked)
    return workflow.approve(reviewed, by=demo.staff[Role.APPROVER])


def after_month(demo: Demo, month: date) -> None:
    """The provider invoices the operator on the day after each notice."""
    for invoice in statements.documents().filter(month=month, total__lt=0):
        statement = statements.Statement(invoice)
        if statement.notice_date < demo.today and "invoice" in statement.open_replies:
            with clock.pretend(demo.at(statement.notice_date + DAY, 0)):
                user = demo.member(invoice.contract.party)
                if month.month % 2:
                    statements.reply(invoice, "consent", by=user)
                statements.reply(invoice, "invoice", f"請求書番号 KA-{month:%Y%m}", by=user)


def finish(demo: Demo) -> None:
    party = Party.objects.get(code=_PARTY)
    user, week = demo.member(party), times.next_week(clock.now())
    plant, span = (
        Resource.objects.get(code="KAKU-G1"),
        {"starts_at": midnight(week), "ends_at": midnight(week + 7 * DAY)},
    )
    default = plant.pricesheets.get().prices
    dearer = [band._replace(v1=band.v1 + 1, v2=band.v2 + 1) for band in default.bands]
    submissions.submit(PriceSheet.of(default._replace(bands=dearer), resource=plant, **span), by=user)
    submissions.submit(Offer(resource=plant, overpower_kw=2000, **span), by=user)

    start_date = add_months(demo.months[-1], 4)
    battery = _receive(
        demo, 2010, party.contracts.get(kind="generation"), "架空蓄電所", 1900, start_date, plant="storage"
    )
    data = {"code": "KAKU-B1", "grid_code": "3Z003", "name": "架空蓄電所", "resource_kind": "storage"}
    offered = {"capacity_kw": 1900, "sites": f"{battery.number} 1900", "bands": "-9999999 6.00 5.00\n0 18.00 16.00"}
    application = _apply(party, user, {**_USUAL, "start_date": start_date, **data, **offered})
    _examine(demo, application.examinations.all()[:2])


def _apply(party: Party, user: User, data: dict[str, Any]) -> Application:
    return workflow.submit(workflow.draft("reserve_contract", data, party=party, by=user), by=user)


def _examine(demo: Demo, items: Any) -> None:
    for item in items:
        item.result, item.method = Examination.Result.PASSED, Examination.Method.DOCUMENTS
        item.evidence = "架空の試験成績書で要件への適合を確認しました。"
        examination.record(item, by=demo.staff[Role.REVIEWER])


def _receive(demo: Demo, serial: int, contract: Contract, name: str, kw: int, first: date, **terms: Any) -> Point:
    point = demo.point(serial, Point.Kind.RECEIVING)
    volts = 66_000 if kw >= 2000 else 6600
    stated = {"generator_name": name, "volts": volts, "maximum_kw": Decimal(kw), "district": demo.district(), **terms}
    save_terms(ReceivingTerms(point=point, contract=contract, start_date=first, **stated))
    return point


def _plant(demo: Demo, party: Party, first: date) -> Point:
    contract = Contract.objects.create(number=f"G-{_PARTY}", party=party, kind="generation", start_date=first)
    group = BalancingGroup.objects.create(code="GZ001", contract=contract, name="架空火力 調整電源")
    point, days = _receive(demo, 2000, contract, "架空火力", 22_000, first), days_between(first, demo.today)
    store_final({(group, day): {OWN: list(_PLAN)} for day in days})
    kwh = np.array([_PLAN] * len(days), dtype=float)
    for row, day in zip(kwh, days, strict=True):
        for day_of_month, start, end, _, level, _ in _INSTRUCTIONS:
            if day.day == day_of_month:
                row[start:end] = level
    demo.read(point, np.rint(kwh * np.random.default_rng(1).normal(1, 0.004, kwh.shape)), first)
    return point


def _sites(demo: Demo, party: Party, first: date) -> list[Point]:
    contract = Contract.objects.create(number=f"C-{_PARTY}", party=party, kind="supply", start_date=first)
    points, days = [], days_between(first, demo.today)
    for serial, name, peak_kw, cut_kw in _SITES:
        terms = {"contract_value": peak_kw, "start_date": first}
        points.append(point := demo.supply(serial, contract, name, "high_standard", "agreed", **terms))
        kwh = np.random.default_rng(serial).normal(0.42 * peak_kw, 4, (len(days), SLOTS))
        kwh[[day.day == _RESPONSE_DAY for day in days], _RESPONSE] -= cut_kw / 2
        demo.read(point, kwh, first)
        demo.record_power_factor(point, peak_kw)
    return points


def _instruct(demo: Demo, first: date, sites: list[Point]) -> None:
    plant, demand = (Resource.objects.get(code=code) for code in ("KAKU-G1", "KAKU-D1"))

    def instruct(resource: Resource, day: date, start: int, end: int, **fields: Any) -> None:
        if day < demo.today:
            span = {"starts_at": instant_of(day, start), "ends_at": instant_of(day, end)}
            recorded_at = span["starts_at"] - timedelta(minutes=45)
            operations.record(Instruction(resource=resource, recorded_at=recorded_at, **span, **fields), by=None)

    for month in months_between(first, demo.today):
        for day_of_month, start, end, order, kwh, ground in _INSTRUCTIONS:
            instruct(
                plant, month.replace(day=day_of_month), start, end, order=order, target_kw=2 * kwh, emergency=ground
            )
        day = month.replace(day=_RESPONSE_DAY)
        instruct(demand, day, _RESPONSE.start, _RESPONSE.stop, order="output", target_kw=1200)
        span = {"starts_at": midnight(day), "ends_at": midnight(day + DAY)}
        submissions.store(Offer(resource=demand, pattern_number=1, up_kw=1200, **span))
        for point, (_, _, peak_kw, _) in zip(sites, _SITES, strict=True):
            submissions.store(Baseline(resource=demand, point=point, date=day, kwh=[peak_kw * 436 // 1000] * SLOTS))
    basis = "調相運転6時間分の所内電力量(架空の協議結果)"
    CondenserCost.objects.create(resource=plant, date=add_months(first, 1), amount=42_000, basis=basis)
