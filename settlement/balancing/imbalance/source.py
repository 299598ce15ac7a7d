"""Imbalance in a run. Large groups are added up in chunks first, and every group is then priced."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from contracts.imports.bulk import batches
from contracts.register import queries as register
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import DAY, add_months
from contracts.terms.messages import phrase
from settlement.balancing.imbalance import reach, statements, sums
from settlement.balancing.imbalance.account import Account
from settlement.balancing.imbalance.period import Period
from settlement.balancing.imbalance.sums import Sums
from settlement.balancing.models import Statement
from settlement.billing import queries as billing
from settlement.billing.kinds import Kind, Series
from settlement.billing.models import Run
from settlement.billing.sources import Outcome, Scope, Source
from settlement.rules.balancing import imbalance
from settlement.rules.balancing.imbalance import FLOW_LABELS, SETTLED_ROLES, Flow
from settlement.rules.balancing.plans import Role
from settlement.rules.working import Due, Held, MissingInput

GROUPS_A_PART = 10

SHORTAGE = Series("imbalance", phrase("series.imbalance", "Imbalance charges"))
SURPLUS = Series(
    "imbalance_surplus", phrase("series.imbalance_surplus", "Purchase of imbalance surplus"), is_purchase=True
)

_DEEMED = phrase("imbalance.deemed", "別表7 replaced the plan in %(count)s half-hours.")


def _period(scope: Scope) -> Period:
    return Period(add_months(scope.month, -imbalance.MONTHS_LATER), tariff=scope.tariff)


def _groups_to_settle(scope: Scope) -> list[BalancingGroup]:
    period = _period(scope)
    obligation = imbalance.obligation_date(period.first, register.business_days())
    groups = [group for group in period.book.groups.values() if group.contract.kind in SETTLED_ROLES]
    if not scope.includes(obligation):
        return []
    if scope.changed is None or (scope.last_as_of_date or obligation) < obligation:
        return groups
    settled = dict(Statement.objects.filter(month=period.first).values_list("group", "settled_members"))
    return reach.groups(period, scope.changed, {group: settled.get(group.pk, "") for group in groups})


class EnergySource(Source):
    """Bills nothing. It shares the adding up of large groups among the workers."""

    name = "imbalance_energy"
    kinds = ()

    def plan(self, scope: Scope) -> Iterable[Any]:
        period = _period(scope)
        for group in _groups_to_settle(scope):
            if group.contract.kind != Role.REDUCTION and len(ranges := sums.point_ranges(period, group)) > 1:
                yield from ([group.code, *bounds] for bounds in ranges)

    def work(self, scope: Scope, part: Any) -> Outcome:
        period, (code, first_id, last_id) = _period(scope), part
        found = sums.of_range(period, period.book.groups[code], first_id, last_id)
        return Outcome(subjects=(), partial=[code, found.to_data()])


class ImbalanceSource(Source):
    """約款18: shortage and make-up supply share an invoice, and surplus has a purchase statement."""

    name = "imbalance"
    phase = 2
    lookback_days = 100
    kinds = tuple(Kind(flow.value, FLOW_LABELS[flow], SHORTAGE if flow.sign > 0 else SURPLUS) for flow in Flow)

    def plan(self, scope: Scope) -> Iterable[Any]:
        return list(batches((group.code for group in _groups_to_settle(scope)), GROUPS_A_PART))

    def work(self, scope: Scope, part: Any) -> Outcome:
        period, outcome = _period(scope), Outcome(subjects=part)
        # The chunks may have been added up before a change, so the statement is only as new as the run.
        revision = Run.objects.get(pk=scope.run_id).revision if scope.run_id else 0
        metered: dict[str, Sums] = defaultdict(Sums)
        for code, data in billing.partials(scope.run_id, EnergySource.name):
            if code in part:
                metered[code].merge(Sums.from_data(data))
        for group in (period.book.groups[code] for code in part):
            try:
                if account := statements.work_out(period, group, metered.get(group.code)):
                    statements.keep(account, revision, is_run=True)
                    outcome.due += _charges(account)
            except MissingInput as missing:
                outcome.held.append(Held(group.contract_id, group.code, missing.cause, period.first))
        return outcome


def _charges(account: Account) -> Iterator[Due]:
    if cause := account.gaps.cause():
        raise MissingInput(cause)
    group, month = account.group, account.period.first
    obligation = imbalance.obligation_date(month, register.business_days())
    deemed = sum(account.plan[slot] != account.submitted[slot] for slot in account.slots)
    for flow, (line, *others) in imbalance.charge_lines(Role(group.contract.kind), account.entries).items():
        if deemed and flow in (Flow.SHORTAGE, Flow.SURPLUS):
            line = replace(line, notes=(*line.notes, _DEEMED(count=deemed)))
        days = account.first, account.end - DAY
        yield Due(flow.value, group.contract_id, group.code, month, *days, obligation, (line, *others))
