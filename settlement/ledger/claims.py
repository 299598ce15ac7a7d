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
from settlement.rules.working import ITEMS, Due, Line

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
    today, subject, reason = clock.today(), claim.contract.number, verbatim(claim.reason)
    first = last = today
    lines: tuple[Line, ...]
    if isinstance(claim, Penalty):
        kind, subject, first, last = PENALTY, claim.point.number, claim.first_date, claim.last_date
        lines = _penalty_lines(claim)
    elif isinstance(claim, Damage):
        kind, first, last = DAMAGES, claim.damage_date, claim.damage_date
        lines = rules.damages(
            repair=claim.repair_cost, book_value=claim.book_value, replacement=claim.replacement_cost, reason=reason
        )
    elif claim.amount:
        kind, lines = MANUAL if claim.is_taxed else MANUAL_UNTAXED, (Line(reason, "", 1, ITEMS, claim.amount),)
    else:
        raise Refused(say("The amount cannot be zero."))
    if last > today:
        raise Refused(say("Record this once the day has come."))
    return Due(kind.code, claim.contract_id, subject, first, first, last, today, lines, reference=f"R{claim.pk}")


def _penalty_lines(claim: Penalty) -> tuple[Line, ...]:
    editions = tariff()
    if claim.last_date > clock.today():
        raise Refused(say("Record this once the day has come."))
    lines = rules.penalty(
        proper=claim.proper_amount,
        billed=claim.billed_amount,
        first=claim.first_date,
        last=claim.last_date,
        is_confirmed=claim.is_period_confirmed,
        edition=editions.on(claim.last_date) or editions.editions[0],
        reason=_REASON(ground=claim.get_ground_display(), reason=claim.reason),
    )
    point = claim.point
    terms = point.supply_terms if point.kind == Point.Kind.SUPPLY else point.receiving_terms
    held = terms.filter(in_force(claim.first_date, claim.last_date + DAY), contract=claim.contract).exists()
    # A generator's own contract names no point, and it can be liable too.
    if not held and not (
        point.kind == Point.Kind.RECEIVING and claim.contract.kind == claim.contract.Kind.INTERCONNECTION
    ):
        raise Refused(say("The point was not under that contract in those days."))
    return lines


@approvals.effect_of(ManualCharge)
@approvals.effect_of(Penalty)
@approvals.effect_of(Damage)
def _bill(claim: AnyClaim) -> None:
    with interest.watching([claim.contract.party_id]):  # A credit clears debts as a payment does.
        (claim.invoice,) = bill_now([due_of(claim)], by=claim.decided_by)
    claim.save(update_fields=["invoice"])
