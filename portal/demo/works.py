"""Works in each state, a harmonics study, and a shop that closes within its first year."""

from datetime import date
from typing import Any

from contracts.applications import workflow
from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.roles import Role
from contracts.register.models import Contract, Party
from contracts.terms.calendar import add_months
from portal.demo.applications import approve
from portal.demo.stage import Demo
from settlement.works import early_endings, projects
from settlement.works.models import Project

ORDER = 95

_RETAILER, _SHOP = "47013", 7001
_FACTORY, _TOWER, _WAREHOUSE = 7002, 7003, 7004


def prepare(demo: Demo) -> None:
    party = demo.party(_RETAILER, "架空まちかど電力株式会社", "カクウマチカドデンリヨク(カ")
    contract = Contract.objects.create(number=f"C-{party.code}", party=party, kind="supply", start_date=demo.start_date)
    opening, closing = demo.months[4], demo.months[8]
    shop = demo.supply(
        _SHOP, contract, "架空洋菓子店", "power_standard", "breaker", contract_value=17, start_date=opening
    )
    demo.meter(shop, "office", 14, opening, closing)


def after_month(demo: Demo, month: date) -> None:
    index, reviewer = demo.months.index(month), demo.staff[Role.REVIEWER]
    if index == 2:
        asked = {"volts": 6000, "added_kw": 450, "description": "架空市の新工場へ高圧線を延長"}
        project = _estimate(demo, _FACTORY, asked, basis="length", overhead_m=1400)
        projects.agree(project, by=demo.member(demo.retailer))
    elif index == 5:
        projects.start(_project(_FACTORY), by=reviewer)
    elif index == 7:
        party = Party.objects.get(code=_RETAILER)
        ending = {"contract": f"C-{party.code}", "point_number": _number(_SHOP), "end_date": demo.months[8]}
        approve(demo, workflow.send_in("point_ending", ending, party=party, by=demo.member(party))[0])
    elif index == 8:
        early_endings.catch_up()
        project = _project(_FACTORY)
        built = {**project.design, "overhead_m": 1520, "ground": "completed", "start_date": clock.today()}
        built |= {"contract": project.contract.number, "project": project.number}
        approve(demo, workflow.send_in("works_account", built, party=demo.retailer, by=reviewer)[0])


def finish(demo: Demo) -> None:
    asked = {"volts": 20_000, "added_kw": 4000, "description": "架空駅前タワーへのスポットネットワーク供給"}
    _estimate(demo, _TOWER, asked, basis="power", underground_m=1500, spot_circuits=3)
    asked = {
        "volts": 6000,
        "added_kw": 200,
        "description": "架空物流倉庫の新設",
        "overhead_m": 900,
        "underground_m": 60,
    }
    _apply(demo, _WAREHOUSE, asked)
    study = {"point_number": _number(_FACTORY), "volts": 6600, "contract_kw": 450, "percent": 70}
    study["devices"] = "K32 100kVA 5=3000 7=1200\nK12 60kVA 11=400 13=260"
    workflow.send_in("harmonics", study, party=demo.retailer, by=demo.member(demo.retailer))


def _number(serial: int) -> str:
    """Works come before their point is registered."""
    return f"0399{serial:018}"


def _project(serial: int) -> Project:
    return Project.objects.get(point_number=_number(serial))


def _apply(demo: Demo, serial: int, asked: dict[str, Any]) -> Application:
    contract = demo.retailer.contracts.filter(kind="supply").earliest("pk")
    data = {"contract": contract.number, "purpose": "supply", "point_number": _number(serial), **asked}
    data["start_date"] = add_months(clock.today(), 6)
    return workflow.send_in("works", data, party=demo.retailer, by=demo.member(demo.retailer))[0]


def _estimate(demo: Demo, serial: int, asked: dict[str, Any], **design: Any) -> Project:
    approve(demo, _apply(demo, serial, asked), **design)
    return _project(serial)
