"""The part of a supply point's contribution that goes by the length of the line (約款70(1), (4)ヘ, 別表14)."""

from collections.abc import Iterator
from fractions import Fraction

from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import Exact, half_up
from contracts.terms.tariff import Edition
from settlement.rules.working import KW, Factor, Line
from settlement.rules.works.design import Basis, Design

METRES = Message("m")
OVERHEAD = phrase("works.overhead", "Overhead line")
UNDERGROUND = phrase("works.underground", "Underground line")
SPOT = phrase("works.spot", "Spot network")
OPERATOR_SHARE = phrase("works.operator_share", "Borne by the operator")
STANDBY = phrase("works.standby_line", "Standby line (%(line)s)")
_LABELS = {"overhead": OVERHEAD, "underground": UNDERGROUND}
_FREE = phrase("works.free_length", "%(metres)s m are built, and %(free)s m are free")
_UNUSED = phrase("works.unused_length", "%(metres)s m are built; the free underground length left over counts pro rata")
_NO_FREE = phrase("works.no_free_length", "%(metres)s m are built; the underground line took the free length")
_HUNDREDS = phrase("works.hundreds", "%(metres)s m, in hundreds of metres")
_POLES = phrase("works.poles", "On poles")
_RESTRUNG = phrase("works.restrung", "Restrung")
_CIRCUITS = phrase("works.circuits", "Mark-up for %(circuits)s circuits")
_SPREAD = phrase("works.spread", "Spread over all circuits but one")
_TOGETHER = phrase("works.together", "Built together with the main line")
_CAPPED = phrase("works.capped", "%(price)s yen a kW, up to the cost of the line")


def is_by_length(line: Line) -> bool:
    return line.label.code in {label.code for label in (OVERHEAD, UNDERGROUND, SPOT, OPERATOR_SHARE, STANDBY)}


def length_lines(design: Design, edition: Edition) -> list[Line]:
    if design.basis is Basis.LENGTH:
        return [*_past_the_free_length(design, edition), *_standby(design, edition)]
    if design.basis is Basis.POWER:
        return [*_extra_high(design, edition), *_standby(design, edition)]
    return []


def built_metres(design: Design, way: str, edition: Edition) -> int:
    """工事こう長, rounded half up by 約款70(1)ニ(ハ)."""
    own, restrung, shared = (Fraction(getattr(design, f"{part}{way}_m")) for part in ("", "restrung_", "shared_"))
    if design.basis is Basis.POWER:
        return half_up(own + restrung + Fraction(design.pole_m if way == "overhead" else 0))
    share = Fraction(edition.rules["works"]["restrung_share"][way])
    return half_up(own + restrung * share + shared / design.sharing_points)


def lengths_differ(before: Design, after: Design, edition: Edition) -> bool:
    """約款71(2)イ(イ): either kind of line changed by more than 5%."""

    def metres(design: Design) -> list[int]:
        standby = [half_up(design.standby_overhead_m), half_up(design.standby_underground_m)]
        return [*(built_metres(design, way, edition) for way in _LABELS), *standby]

    tolerance = edition.rules["works"]["tolerance"]
    return any(abs(new - old) > old * tolerance for old, new in zip(metres(before), metres(after), strict=True))


def _past_the_free_length(design: Design, edition: Edition) -> Iterator[Line]:
    rules, prices = edition.rules["works"], edition.prices["works_line"]
    points = design.joint_points * Fraction(rules["estate_share"] if design.is_estate else 1)
    free_overhead, free_underground = (points * rules["free_metres"][way] for way in _LABELS)
    overhead, underground = (built_metres(design, way, edition) for way in _LABELS)
    article = "約款71(6)" if design.is_estate else f"約款70(1)イ({'ハ' if overhead and underground else 'イ'})"
    if underground:
        note = _FREE(metres=underground, free=half_up(free_underground))
        yield Line(
            UNDERGROUND, article, max(underground - free_underground, 0), METRES, prices["underground"], (), (note,)
        )
    if overhead:
        free = max(free_underground - underground, 0) * free_overhead / free_underground
        note = (
            (_UNUSED if free else _NO_FREE)(metres=overhead)
            if underground
            else _FREE(metres=overhead, free=half_up(free))
        )
        yield Line(OVERHEAD, article, max(overhead - free, 0), METRES, prices["overhead"], (), (note,))


def _by_power(label: Message, article: str, kw: Exact, price: Exact, metres: Exact, *more: Factor) -> Iterator[Line]:
    if rounded := half_up(metres):
        yield Line(
            label, article, half_up(kw), KW, price, (Factor(_HUNDREDS(metres=rounded), Fraction(rounded, 100)), *more)
        )


def _extra_high(design: Design, edition: Edition) -> list[Line]:
    rules, kw, article = edition.rules["works"], design.added_kw, "約款70(1)ロ(イ)a"
    overhead, underground = (edition.price(f"works_{way}", f"volts_{design.volts}") for way in _LABELS)
    restrung = Factor(_RESTRUNG, rules["restrung_share"]["underground"])
    lines = [
        *_by_power(OVERHEAD, f"{article}(a)", kw, overhead, design.overhead_m),
        *_by_power(OVERHEAD, f"{article}(a)", kw, overhead, design.pole_m, Factor(_POLES, rules["pole_share"])),
        *_by_power(UNDERGROUND, f"{article}(b)", kw, underground, design.restrung_underground_m, restrung),
    ]
    if circuits := design.spot_circuits:
        markup = Factor(_CIRCUITS(circuits=circuits), 1 + rules["spot_circuit_share"] * (circuits - 1))
        spread = Factor(_SPREAD, Fraction(1, circuits - 1))
        lines += _by_power(SPOT, "別表14", kw, underground, design.underground_m, markup, spread)
    else:
        lines += _by_power(UNDERGROUND, f"{article}(b)", kw, underground, design.underground_m)
    if not lines:
        return []
    cost, price = sum(line.amount for line in lines), edition.price("works_power", "operator_share")
    share = Line(OPERATOR_SHARE, "約款70(1)ロ(イ)b", half_up(kw), KW, -price)
    if cost < -share.amount:
        share = Line(
            share.label, share.article, share.quantity, KW, None, (), (_CAPPED(price=half_up(price)),), stated=-cost
        )
    return [*lines, share]


def _standby(design: Design, edition: Edition) -> Iterator[Line]:
    """約款70(4)ヘ: a standby line has no free length, and the operator bears none of it."""
    together = [Factor(_TOGETHER, edition.rules["works"]["standby_together_share"])] * design.is_standby_together
    for way, name in _LABELS.items():
        label, metres = STANDBY(line=name), half_up(getattr(design, f"standby_{way}_m"))
        if design.is_extra_high:
            price = edition.price(f"works_{way}", f"volts_{design.volts}")
            yield from _by_power(label, "約款70(4)ヘ(ロ)", design.standby_kw, price, metres, *together)
        elif metres:
            yield Line(label, "約款70(4)ヘ(イ)", metres, METRES, edition.price("works_line", way))
