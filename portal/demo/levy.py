"""A trader who cuts its plans for a congested interconnector, at a unit price that is made up."""

from datetime import date
from decimal import Decimal

from contracts.applications import workflow
from contracts.core import approvals
from contracts.core.roles import Role
from contracts.register.models import Contract
from contracts.terms.calendar import SLOTS
from contracts.terms.half_hours import instant_of
from portal.demo.reserve import approve
from portal.demo.stage import Demo
from settlement.levy import services
from settlement.levy.models import Capacity, Exemption, UnitPrice, UsePlan
from settlement.rules.levy import Cutoff

ORDER = 41

_LINE = "架空連系線 順方向"
_CUT, _CONGESTED = range(26, 34), range(24, 32)
# At each cut-off: the plan in the half-hours that are cut, and the free capacity in those that are congested.
_STAGES = dict(zip(Cutoff, [(20_000, 9000), (14_000, 15_000), (14_000, 12_000), (11_500, 14_500)], strict=True))


def prepare(demo: Demo) -> None:
    party = demo.party("42023", "架空電力取引株式会社", "カクウデンリヨクトリヒキ(カ")
    user = demo.member(party, "trader")
    parent = Contract.objects.create(number="T-42023", party=party, kind="transfer", start_date=demo.start_date)
    data = {"contract": parent.number, "accepts_terms": True}
    application = workflow.submit(workflow.draft("change_levy_contract", data, party=party, by=user), by=user)
    contract = approve(demo, application).contract
    assert contract
    UnitPrice.objects.create(
        effective_date=demo.start_date,
        unit_price=Decimal("0.55"),
        source="架空の単価(デモ用で、実際の単価ではありません)",
    )
    for month in demo.months[-4:-1]:
        for day_of_month in (8, 17):
            _cut(contract, month.replace(day=day_of_month))
    day = demo.months[-2].replace(day=17)
    exemption = Exemption(
        contract=contract,
        levy="notice",
        starts_at=instant_of(day, _CUT.start),
        ends_at=instant_of(day, _CUT.stop),
        ground="breakdown",
        reference="架空の認定 第12号",
        evidence="架空水力2号機の故障報告書を確認しました。",
    )
    approvals.approve(approvals.request(exemption, by=demo.staff[Role.CLERK]), by=demo.staff[Role.APPROVER])


def _cut(contract: Contract, day: date) -> None:
    def values(usual: int, slots: range, special: int) -> list[str]:
        return [str(special if slot in slots else usual) for slot in range(SLOTS)]

    plans, capacity = [], []
    for cutoff, (planned, free) in _STAGES.items():
        key = {"line": _LINE, "date": day, "cutoff": cutoff}
        plans.append(UsePlan(contract=contract, half_hours=values(20_000, _CUT, planned), **key))
        capacity.append(Capacity(measure=Capacity.Measure.OPERABLE, half_hours=["600000"] * SLOTS, **key))
        capacity.append(Capacity(measure=Capacity.Measure.FREE, half_hours=values(90_000, _CONGESTED, free), **key))
    services.store_plans(plans)
    services.store_capacity(capacity)
