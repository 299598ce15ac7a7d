"""Charges that follow a decision of staff: manual charges and credits, penalties (約款48) and damages (約款50)."""

from contracts.core import approvals, clock
from contracts.register.models import Point
from contracts.register.queries import in_force, tariff
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, phrase, say, verbatim
from settlement.billing.kinds import Kind, Series
from settlement.billing.services import bill_now
from settlement.ledger import interest
from settlement.ledger.models import Damage, ManualCharge, Penalty
from settlement.rules import penalty as rules
from settlement.rules.working import ITEMS, Due, Line, yen

_ADJUSTMENT = phrase("kind.manual", "Manual adjustment")
_PENALTY = phrase("kind.penalty", "Penalty for misuse")
_DAMAGES = phrase("kind.damages", "Compensation for equipment")
_UNTAXED = phrase("kind.manual_untaxed", "Manual adjustment outside the tax")
_REASON = phrase("ledger.penalty_reason", "%(ground)s: %(reason)s")

_MANUAL_SERIES = Series("manual", _ADJUSTMENT)
MANUAL = Kind("manual", _ADJUSTMENT, _MANUAL_SERIES, earns_interest=False)
MANUAL_UNTAXED = Kind("manual_untaxed", _UNTAXED, _MANUAL_SERIES, is_taxed=False, earns_interest=False)
PENALTY = Kind("penalty", _PENALTY, Series("penalty", _PENALTY), earns_interest=False)
DAMAGES = Kind("damages", _DAMAGES, Series("damages", _DAMAGES), is_taxed=False, earns_interest=False)
KINDS = (MANUAL, MANUAL_UNTAXED, PENALTY, DAMAGES)

AnyClaim = ManualCharge | Penalty | Damage


def due_of(claim: AnyClaim) -> Due:
    """What approval would bill today. Raises `Refused` if the claim is not sound."""
    first = last = today = clock.today()
    subject = claim.contract.number
    if isinstance(claim, Penalty):
        kind, subject, first, last = PENALTY, claim.point.number, claim.first_date, claim.last_date
    elif isinstance(claim, Damage):
        kind, first, last = DAMAGES, claim.damage_date, claim.damage_date
    else:
        kind = MANUAL if claim.is_taxed else MANUAL_UNTAXED
    if last > today:
        raise Refused(say("Record this once the day has come."))
    lines = _lines(claim)
    if isinstance(claim, Penalty) and not _answers_for(claim):
        raise Refused(say("The point was not under that contract in those days."))
    return Due(kind.code, claim.contract_id, subject, first, first, last, today, lines, reference=f"R{claim.pk}")


def _lines(claim: AnyClaim) -> tuple[Line, ...]:
    reason = verbatim(claim.reason)
    if isinstance(claim, Penalty):
        editions = tariff()
        return rules.penalty(
            proper=claim.proper_amount,
            billed=claim.billed_amount,
            first=claim.first_date,
            last=claim.last_date,
            is_confirmed=claim.is_period_confirmed,
            edition=editions.on(claim.last_date) or editions.editions[0],
            reason=_REASON(ground=claim.get_ground_display(), reason=claim.reason),
        )
    if isinstance(claim, Damage):
        return rules.damages(
            repair=claim.repair_cost, book_value=claim.book_value, replacement=claim.replacement_cost, reason=reason
        )
    if not claim.amount:
        raise Refused(say("The amount cannot be zero."))
    return (Line(reason, "", 1, ITEMS, claim.amount),)


def _answers_for(claim: Penalty) -> bool:
    """約款48(1): the contract that held the point, or the generator's own contract beneath it."""
    point, contract = claim.point, claim.contract
    terms = point.supply_terms if point.kind == Point.Kind.SUPPLY else point.receiving_terms
    days = in_force(claim.first_date, claim.last_date + DAY)
    return terms.filter(days, contract__in=[contract.pk, contract.parent_id or contract.pk]).exists()


def _bill(claim: AnyClaim) -> None:
    with interest.watching([claim.contract.party_id]):  # A credit clears debts as a payment does.
        (claim.invoice,) = bill_now([due_of(claim)], by=claim.decided_by)
    claim.save(update_fields=["invoice"])


def amount_of(claim: AnyClaim) -> int:
    return claim.invoice.total if claim.invoice else yen(_lines(claim))


approvals.effect_of(ManualCharge)(_bill)
approvals.effect_of(Penalty)(_bill)
approvals.effect_of(Damage)(_bill)
