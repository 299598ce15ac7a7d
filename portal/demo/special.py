"""A site that two retailers share, a meter that failed, a plant with backup, and a battery."""

from datetime import date
from decimal import Decimal

from contracts.applications import cases, workflow
from contracts.applications.models import Application
from contracts.core import approvals
from contracts.core.roles import Role
from contracts.register.models import Contract
from contracts.terms.calendar import DAY
from portal.demo.reserve import approve
from portal.demo.stage import Demo
from settlement.special import estimating
from settlement.special.models import Estimate

ORDER = 45

_SPLIT, _FAILED, _BACKED_UP, _BATTERY = range(8001, 8005)
_LOST_DAYS = 4


def prepare(demo: Demo) -> None:
    """The sites join late in the year, and under contracts without imbalance, which other parts of the story show."""
    start = demo.months[-5]
    main = Contract.objects.create(number="C-40013-8", party=demo.retailer, kind="supply", start_date=start)
    party = demo.party("48013", "架空ベース電力株式会社", "カクウベースデンリヨク(カ")
    second = Contract.objects.create(number="C-48013", party=party, kind="supply", start_date=start)
    for serial, name, service, shape, kw in (
        (_SPLIT, "架空化学 分割供給工場", "high_standard", "office", 800),
        (_FAILED, "架空冷蔵 第二倉庫", "high_timed", "night", 600),
        (_BACKED_UP, "架空病院", "high_standard", "steady", 700),
        (_BATTERY, "架空蓄電所", "high_standard", "night", 1050),
    ):
        point = demo.supply(serial, main, name, service, "agreed", contract_value=kw, start_date=start)
        demo.meter(point, shape, kw * 0.85, first=start, end=_failure_date(demo) if serial == _FAILED else None)
        demo.record_power_factor(point, kw)
    demo.meter(demo.point(_FAILED), "night", 510, first=_failure_date(demo) + _LOST_DAYS * DAY)

    split = {"split_form": "base", "service": "high_standard", "consents": True}
    joining = _submit(demo, "split_supply", second, _SPLIT, other="40013", part="fixed", contract_kw=300, **split)
    holding = _submit(demo, "split_supply", main, _SPLIT, other=party.code, part="following", contract_kw=550, **split)
    checked = [check.code for check in cases.checklist(cases.examine(joining))]
    workflow.review(joining, by=demo.staff[Role.REVIEWER], checked=checked)
    approve(demo, holding)
    approve(demo, _submit(demo, "backup_power", main, _BACKED_UP, backup_kw=300, generator="ガスエンジン 300 kW"))
    storage = {"loss_percent": 15, "storage_kw": 1000, "other_kw": 50, "storage_percent": Decimal(95)}
    approve(demo, _submit(demo, "storage_measure", main, _BATTERY, **storage))


def before_month(demo: Demo, month: date) -> None:
    if month == demo.months[-2]:
        first, reason = _failure_date(demo), "計量器の故障。架空電力株式会社と協議済みです。"
        last = first + (_LOST_DAYS - 1) * DAY
        request = estimating.Request(demo.point(_FAILED), first, last, Estimate.Method.LAST_MONTH, reason)
        estimate = approvals.request(estimating.propose(request), by=demo.staff[Role.CLERK])
        approvals.approve(estimate, by=demo.staff[Role.APPROVER])


def _failure_date(demo: Demo) -> date:
    return demo.months[-3] + 9 * DAY


def _submit(demo: Demo, kind: str, contract: Contract, serial: int, **data: object) -> Application:
    user = demo.member(contract.party)
    data |= {"contract": contract.number, "point_number": demo.point(serial).number, "start_date": contract.start_date}
    return workflow.submit(workflow.draft(kind, data, party=contract.party, by=user), by=user)
