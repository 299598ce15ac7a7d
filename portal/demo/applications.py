"""A newcomer that came in by application, and applications in every state."""

from contextlib import AbstractContextManager
from datetime import date
from typing import Any

from django.core.files.base import ContentFile

from contracts.applications import cases, renewal, thread, workflow
from contracts.applications.kinds.switching import lapse_unmatched
from contracts.applications.models import Application
from contracts.core import clock
from contracts.core.roles import Role
from contracts.deposits import services as deposits
from contracts.register.models import Party
from contracts.terms.calendar import DAY, add_months, bank_day_from, month_of
from portal.demo.stage import Demo

ORDER = 30

_NEWCOMER, _GENERATOR = "43013", "43023"
_CONSENTS = dict.fromkeys(
    ["accepts_tariff", "can_supply", "sites_comply", "customers_consent", "customer_consents"], True
)
_HOME = {
    "purpose": "住宅",
    "service": "lighting_standard",
    "method": "ampere",
    "contract_value": 40,
    "expected_kwh": 320,
}
_FACTORY = {
    "purpose": "工場",
    "service": "high_standard",
    "method": "agreed",
    "contract_value": 750,
    "facilities": "変圧器 500kVA 2台、コンデンサ 150kvar",
    "expected_kwh": 210_000,
}
_STUDY = {
    "purpose": "generation",
    "volts": 6000,
    "address": "東京都架空市の丘陵地",
    "specification": "太陽光 パワーコンディショナ 250kW 6台",
    "facilities": "所内負荷 5kW",
    "maximum_kw": 1500,
    "minimum_kw": 0,
}


def prepare(demo: Demo) -> None:
    newcomer = demo.party(_NEWCOMER, "架空あおぞら電力株式会社", "カクウアオゾラデンリヨク(カ")
    demo.party(_GENERATOR, "架空おひさま発電合同会社", "カクウオヒサマハツデン(ド")
    plans = {"receiving_kw": 1200, "planned_kw": 900, "contact": "需給管理室 03-0000-0000（終日）"}
    contract = _submit(demo, newcomer, "supply_contract", start_date=demo.start_date, group_code="L3013", **plans)
    # It has no plans to settle imbalance on, so the demo leaves its group out.
    approved = approve(demo, contract).contract
    assert approved
    approved.groups.all().delete()
    for serial in (3001, 3002):
        approve(demo, _submit(demo, newcomer, "supply_point", **_point(newcomer, serial, demo.start_date, _HOME)))
        demo.meter(demo.point(serial), "home", 1.3)
    renewal.renew_contracts()


def before_month(demo: Demo, month: date) -> None:
    if month == demo.months[-3]:
        generator, start = Party.objects.get(code=_GENERATOR), add_months(month, 18)
        _submit(demo, generator, "receiving_study", generator_name="架空おひさま第一発電所", start_date=start, **_STUDY)


def finish(demo: Demo) -> None:
    newcomer, generator = (Party.objects.get(code=code) for code in (_NEWCOMER, _GENERATOR))
    start = add_months(month_of(demo.today), 2)
    with _days_ago(demo, 12):
        _decided(demo, start)
        approve(
            demo,
            generator.applications.get(),
            needs_works="yes",
            works="高圧架空引込線の新設 約400m",
            result="最寄りの配電線に連系できます。工事には約6か月を見込みます。",
        )
        _submit(demo, demo.retailer, "switch_in", **_point(demo.retailer, 3002, clock.today() + 10 * DAY, _HOME))
    lapse_unmatched()
    with _days_ago(demo, 3):
        _waiting(demo, start)
        _review(demo, _submit(demo, demo.retailer, "switch_in", **_point(demo.retailer, 3001, start, _HOME)))
        _review(demo, _submit(demo, newcomer, "switch_out", **_point(newcomer, 3001, start, {"end_date": start})))
    factory = _submit(demo, newcomer, "supply_point", **_point(newcomer, 3003, start, _FACTORY))
    assert factory.contract
    deposits.require(
        factory.contract,
        application=factory,
        ground="new_supply",
        amount=deposits.ceiling(factory.contract).amount // 100_000 * 100_000,
        due_date=bank_day_from(demo.today + 14 * DAY),
        by=demo.staff[Role.REVIEWER],
    )
    unfinished = _point(demo.retailer, 3010, start, {"purpose": "店舗"})
    workflow.draft("supply_point", unfinished, party=demo.retailer, by=demo.member(demo.retailer))
    renewal.renew_contracts()


def _decided(demo: Demo, start: date) -> None:
    retailer, approver = demo.retailer, demo.staff[Role.APPROVER]
    approve(demo, _submit(demo, retailer, "supply_point", **_point(retailer, 3011, start, _FACTORY)))
    refused = _submit(demo, retailer, "supply_point", **_point(retailer, 3012, start, _FACTORY))
    workflow.refuse(refused, reason="引込線の用地を確保できないため、ご希望の地点には供給できません。", by=approver)
    withdrawn = _submit(demo, retailer, "supply_point", **_point(retailer, 3013, start, _HOME))
    workflow.withdraw(withdrawn, by=demo.member(retailer))


def _waiting(demo: Demo, start: date) -> None:
    retailer, reviewer = demo.retailer, demo.staff[Role.REVIEWER]
    returned = _submit(demo, retailer, "supply_point", **_point(retailer, 3014, start, _HOME))
    workflow.send_back(returned, reason="需要者の承諾書の写しを添付してください。", by=reviewer)
    _submit(demo, retailer, "service_change", **_point(retailer, 1, start, {"service": "high_timed"}))
    raised = _submit(
        demo, retailer, "power_change", **_point(retailer, 2, start, {"method": "agreed", "contract_value": 980})
    )
    thread.attach(
        raised, ContentFile("架空の負荷設備一覧です。".encode(), "負荷設備一覧.txt"), by=demo.member(retailer)
    )
    workflow.review(raised, by=reviewer, finish=False)
    thread.write(raised, "増設する設備の稼働時期を教えてください。", by=reviewer)
    thread.write(raised, "変更希望日の翌週から稼働する予定です。", by=demo.member(retailer))
    thread.write(raised, "配電線の空き容量は確認済み。", by=reviewer, is_internal=True)


def _days_ago(demo: Demo, days: int) -> AbstractContextManager[None]:
    return clock.pretend(demo.at(demo.today - days * DAY))


def _point(party: Party, serial: int, start: date, terms: dict[str, Any]) -> dict[str, Any]:
    return {
        "contract": party.contracts.filter(kind="supply").earliest("pk").number,
        "point_number": f"0399{serial:018}",
        "start_date": start,
        "customer_name": f"架空{terms.get('purpose')} {serial}号",
        "address": f"東京都架空市{serial}番地",
        "district": "01",
        "wiring": "single_three",
        **terms,
    }


def _submit(demo: Demo, party: Party, kind: str, **data: Any) -> Application:
    return workflow.send_in(kind, {**_CONSENTS, **data}, party=party, by=demo.member(party))[0]


def _review(demo: Demo, application: Application, **answer: Any) -> Application:
    checked = [check.code for check in cases.checklist(cases.examine(application))]
    return workflow.review(application, by=demo.staff[Role.REVIEWER], checked=checked, answer=answer)


def approve(demo: Demo, application: Application, **answer: Any) -> Application:
    return workflow.approve(_review(demo, application, **answer), by=demo.staff[Role.APPROVER])
