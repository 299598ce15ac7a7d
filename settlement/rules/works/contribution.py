"""工事費負担金 and 臨時工事費: the estimate, the final account, and the cost of calling a job off (約款67 to 73)."""

from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction

from contracts.terms.calendar import DAY, add_months, month_of
from contracts.terms.messages import Message, Refused, phrase, say
from contracts.terms.rounding import Exact, half_up
from contracts.terms.tariff import Edition
from settlement.rules.working import ITEMS, KW, Factor, Line
from settlement.rules.works.design import ARTICLES, Basis, Design, Purpose
from settlement.rules.works.lengths import is_by_length, length_lines, lengths_differ

RELIEF_ARTICLES = {Purpose.SUPPLY: "附則20(4)", Purpose.TEMPORARY: "附則20(5)", Purpose.RELOCATION: "附則20(7)"}
RELIEF_FROM = date(2025, 4, 1)

EQUIPMENT = phrase("works.equipment", "Transformers, switches and other equipment")
MATERIALS = phrase("works.materials", "Other materials")
LABOUR = phrase("works.labour", "Labour and overheads")
EASEMENT = phrase("works.easement", "Easements and compensation under the line")
REMOVAL = phrase("works.removal", "Removal work")
SALVAGE = phrase("works.salvage", "Salvage value")
KEPT = phrase("works.kept", "Kept for future demand, within the free length")
PREBUILT = phrase("works.prebuilt", "Towers or ducts built beforehand")
SHARED = phrase("works.shared", "Works shared with other plants")
TENDERED = phrase("works.tendered", "Share of joint works set by tender")
NETWORK = phrase("works.network", "Share of network reinforcement")
REVERSE_FLOW = phrase("works.reverse_flow", "Measures against reverse flow at the substation")
METER = phrase("works.meter", "Meter for received energy")
BEYOND_STANDARD = phrase("works.beyond_standard", "Cost beyond the standard design")
DEDICATED = phrase("works.dedicated", "Dedicated equipment")
STANDBY = phrase("works.standby", "Standby equipment")
SPENT = phrase("works.spent", "Cost of what was built")
SURVEY = phrase("works.survey", "Surveys and supervision")
COMPENSATION = phrase("works.compensation", "Agreed compensation")
BID_BOND = phrase("works.bid_bond", "Bid bond and compensation under a tender")
NOTHING_DUE = phrase("works.nothing_due", "Nothing is charged for these works")
_WAIVED = phrase("works.waived", "Waived after the disaster of %(day)s")
_HALF = phrase("works.half", "Share that counts as cost")
_USED = phrase("works.used", "%(used)s of %(usable)s circuits or ducts")
_BY_POWER = phrase("works.by_power", "%(own)s kW of %(all)s kW")
_LEFT = phrase("works.left", "Share of the value that is left")


def sum_of(label: Message, article: str, yen: Exact, *factors: Factor) -> Iterator[Line]:
    """A line for a stated sum, or none if it is zero."""
    if yen:
        yield Line(label, article, 1, ITEMS, yen, factors)


def estimate(design: Design, edition: Edition, disaster_date: date | None = None) -> tuple[Line, ...]:
    _check(design)
    return _finished([*length_lines(design, edition), *cost_lines(design, edition)], design, disaster_date)


def final_account(
    agreed: Design, billed: Sequence[Line], built: Design, edition: Edition, *, lengths: bool, costs: bool
) -> tuple[Line, ...]:
    """約款71(2). `lengths` and `costs` say that a ground reopens that part, whatever the size of the change."""
    _check(built)
    by_length = [line for line in billed if is_by_length(line)]
    by_cost = [line for line in billed if not is_by_length(line) and line.label != NOTHING_DUE]
    if lengths or lengths_differ(agreed, built, edition):
        by_length = length_lines(built, edition)
    if costs or built.is_extra_high:
        by_cost = cost_lines(built, edition)
    return _finished([*by_length, *by_cost], built, None)


def withdrawal(*, is_plant: bool, spent: int, survey: int, compensation: int, bid_bond: int) -> tuple[Line, ...]:
    """約款72 and 附則13. These take the place of the contribution."""
    article = "約款72(2), (3)" if is_plant else "約款72(1)"
    return (
        *sum_of(SPENT, article, spent),
        *sum_of(SURVEY, article, survey),
        *sum_of(COMPENSATION, article, compensation),
        *sum_of(BID_BOND, "附則13", bid_bond),
    ) or (Line(NOTHING_DUE, article, 1, ITEMS, 0),)


def last_day_of_relief(disaster_date: date) -> date:
    return add_months(month_of(disaster_date), 7) - DAY


def cost_lines(design: Design, edition: Edition) -> list[Line]:
    if design.basis is Basis.TEMPORARY:
        return temporary_lines(design, edition)
    is_plant = design.basis is Basis.RECEIVING
    article = "約款67(2)" if is_plant else "約款70(2)"
    return [
        *(_whole_cost(design, edition) if design.basis in (Basis.COST, Basis.RECEIVING) else ()),
        *(_plant_lines(design, edition) if is_plant else ()),
        *sum_of(BEYOND_STANDARD, f"{article}イ(イ)", design.beyond_standard_cost),
        *sum_of(DEDICATED, f"{article}イ(ロ)", design.dedicated_cost),
        *sum_of(STANDBY, f"{article}ロ", design.standby_cost),
    ]


def temporary_lines(design: Design, edition: Edition) -> list[Line]:
    """約款73. At extra-high voltage the text values only equipment, so the salvage of the rest is stated."""
    rules, article = edition.rules["works"], "約款73(1)"
    lines = list(_whole_cost(design, edition))
    if design.is_extra_high:
        left = max(1 - rules["monthly_wear"] * design.months, 0)
        return [*lines, *sum_of(SALVAGE, article, -design.equipment_cost, Factor(_LEFT, left))]
    lines += sum_of(SALVAGE, article, -design.equipment_cost, Factor(_LEFT, rules["equipment_salvage"]))
    lines += sum_of(SALVAGE, article, -design.materials_cost, Factor(_LEFT, rules["materials_salvage"]))
    return [*lines, *sum_of(KEPT, "約款73(3)", -design.kept_cost)]


def _whole_cost(design: Design, edition: Edition) -> Iterator[Line]:
    """約款67(5) and 70(4)."""
    article, used, usable = ARTICLES[design.purpose], design.prebuilt_used, design.prebuilt_usable
    yield from sum_of(EQUIPMENT, article, design.equipment_cost)
    yield from sum_of(MATERIALS, article, design.materials_cost)
    yield from sum_of(LABOUR, article, design.labour_cost)
    yield from sum_of(EASEMENT, article, design.easement_cost, Factor(_HALF, edition.rules["works"]["easement_share"]))
    yield from sum_of(
        PREBUILT, article, design.prebuilt_cost, Factor(_USED(used=used, usable=usable), Fraction(used, usable))
    )
    yield from sum_of(REMOVAL, article, design.removal_cost)
    yield from sum_of(SALVAGE, article, -design.salvage)


def _plant_lines(design: Design, edition: Edition) -> Iterator[Line]:
    own, everyone = design.added_kw, design.shared_kw
    if design.tendered_cost:
        yield from sum_of(TENDERED, "附則12", design.tendered_cost)
    elif design.shared_cost:
        share = Factor(_BY_POWER(own=own, all=everyone), Fraction(own) / Fraction(everyone))
        yield from sum_of(SHARED, "約款67(6)ロ", design.shared_cost, share)
    yield from sum_of(NETWORK, "約款67(2)イ(ハ)a", design.network_cost)
    if design.has_reverse_flow:
        yield Line(REVERSE_FLOW, "約款67(2)イ(ハ)b", half_up(own), KW, edition.price("works_power", "reverse_flow"))
    yield from sum_of(METER, "約款68", design.meter_cost)


def _finished(lines: list[Line], design: Design, disaster_date: date | None) -> tuple[Line, ...]:
    total = sum(line.amount for line in lines)
    if total < 0:
        raise Refused(say("The deductions come to more than the cost of the works."))
    if disaster_date:
        lines += sum_of(_WAIVED(day=disaster_date), RELIEF_ARTICLES[design.purpose], -total)
    return tuple(lines) or (Line(NOTHING_DUE, "約款57(3)", 1, ITEMS, 0),)


def _check(design: Design) -> None:
    is_temporary = design.basis is Basis.TEMPORARY
    if design.pole_m and design.volts != 20_000:
        raise Refused(say("The price for poles is for 20,000 V only (約款70(1)ロ(イ)a(a))."))
    if design.is_extra_high and (design.standby_overhead_m or design.standby_underground_m) and not design.standby_kw:
        raise Refused(say("A standby line at extra-high voltage needs its power (約款70(4)ヘ(ロ))."))
    if (design.shared_overhead_m or design.shared_underground_m) and design.sharing_points < 2:
        raise Refused(say("Say how many points share the line (約款70(1)イ(ロ)b)."))
    if design.shared_cost and not design.tendered_cost and not 0 < design.added_kw <= design.shared_kw:
        raise Refused(say("Give the power of all the plants that share the works, this one included (約款67(6))."))
    if design.prebuilt_cost and not 0 < design.prebuilt_used <= design.prebuilt_usable:
        raise Refused(say("Give the circuits or ducts used, out of those that are usable."))
    if is_temporary and design.is_extra_high and (design.kept_cost or not design.months):
        raise Refused(
            say("Temporary works at extra-high voltage need the months of use, and keep no free part (約款73).")
        )
    if is_temporary and not design.is_extra_high and design.salvage:
        raise Refused(
            say("Below extra-high voltage the tariff fixes the salvage value, so leave it blank (約款73(1)).")
        )
