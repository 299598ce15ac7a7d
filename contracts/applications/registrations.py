from collections.abc import Iterator

from contracts.applications import batches, hooks, panels, renewal
from contracts.applications.kinds import (
    congestion,
    contracts,
    endings,
    holders,
    receiving,
    studies,
    succession,
    supply,
    switching,
)
from contracts.applications.models import PENDING
from contracts.applications.registry import Case, Family, Problem, register_applications
from contracts.core.hooks import every_tick
from contracts.core.panels import applicant_panels, staff_panels
from contracts.terms.messages import say

register_applications(
    contracts.SupplyContract(),
    contracts.TransferContract(),
    contracts.GenerationContract(),
    contracts.InterconnectionContract(),
    contracts.DemandResponseContract(),
    supply.SupplyPoint(),
    switching.SwitchIn(),
    switching.SwitchOut(),
    receiving.ReceivingPoint(),
    supply.PowerChange(),
    supply.ServiceChange(),
    supply.Standby(),
    supply.CustomerChange(),
    receiving.ReceivingChange(),
    holders.HolderChange(),
    succession.NameChange(),
    endings.PointEnding(),
    endings.ContractEnding(),
    endings.Cancellation(),
    studies.ReceivingStudy(),
    studies.SupplyStudy(),
    studies.DemandResponseStudy(),
    congestion.Inquiry(),
    congestion.Outline(),
    congestion.Start(),
    congestion.Join(),
)

every_tick.add(switching.lapse_unmatched)
every_tick.add(batches.carry_on)
every_tick.add(renewal.renew_contracts)
applicant_panels.add(panels.needing_action)
applicant_panels.add(panels.awaiting_answer)
applicant_panels.add(panels.studies_to_follow_up)
staff_panels.add(panels.to_review)
staff_panels.add(panels.to_approve)


@hooks.more_problems.add
def already_applied_for(case: Case) -> Iterator[Problem]:
    application = case.application
    if application.point_number and case.kind.family is not Family.SPECIAL:
        same = case.party.applications.filter(kind=application.kind, point_number=application.point_number)
        if other := same.filter(state__in=PENDING).exclude(pk=application.pk).first():
            yield Problem(say("%(number)s already asks this for the point.", number=other.number), "point_number")
