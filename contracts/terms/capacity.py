"""Contract capacity and power from a main breaker (別表1, 3) or from the loads (約款20(2)イ, 別表6)."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from contracts.terms.loads import LAMPS, Item, input_of
from contracts.terms.messages import Message, Refused, say
from contracts.terms.rounding import exact_text, half_up

HIGH_VOLTAGE_FROM_KW = 50
"""約款13(4), on the equipment power of 別表1."""
_ROOT_THREE = Decimal("1.732")
_HALF_KW = Decimal("0.5")
_BANDS_KW = (6, 14, 30, None)
_LIGHTING_PERCENTS = (95, 85, 75, 65)
_POWER_PERCENTS = (100, 90, 80, 70)
_RANK_PERCENTS = (100, 100, 95, 95)
_OTHER_RANKS_PERCENT = 90


class Size(NamedTuple):
    exact: Decimal
    """In kVA or kW."""
    working: Message

    def rounded(self, *, is_lighting: bool) -> Decimal:
        """約款6: half up to a whole unit, and 0.5 kW for power of no more than that."""
        return _HALF_KW if self.exact <= _HALF_KW and not is_lighting else Decimal(half_up(self.exact))


def from_breaker(amperes: Decimal, volts: int, *, is_three_phase: bool) -> Size:
    exact = amperes * volts * (_ROOT_THREE if is_three_phase else 1) / 1000
    formula = f"{exact_text(amperes)} A × {volts} V{' × 1.732' if is_three_phase else ''} ÷ 1,000 = {exact_text(exact)}"
    return Size(exact, say("%(formula)s (別表3)", formula=formula))


def from_lighting_loads(items: Sequence[Item], *, sockets: int | None = None, is_dwelling: bool = False) -> Size:
    """約款20(2)イ(イ)b(a). With `sockets`, 別表6 counts one appliance to each; lamps are wired in."""
    lamps = [input_of(item, in_watts=False) for item in items if item.name in LAMPS]
    appliances = sorted((input_of(item, in_watts=False) for item in items if item.name not in LAMPS), reverse=True)
    spare = max((sockets or 0) - len(appliances), 0) * (50 if is_dwelling else 100)
    total = Decimal(sum(lamps) + sum(appliances[:sockets]) + spare) / 1000
    exact, formula = _by_bands(total, _LIGHTING_PERCENTS)
    text = say(
        "Inputs total %(total)s kVA (別表4, 6); %(formula)s (約款20(2)イ)", total=exact_text(total), formula=formula
    )
    return Size(exact, text)


def from_power_loads(items: Sequence[Item]) -> Size:
    """約款20(2)イ(ロ)a: weighted by rank, and then by band."""
    inputs = sorted((input_of(item, in_watts=True) for item in items), reverse=True)
    percents = [*_RANK_PERCENTS, *[_OTHER_RANKS_PERCENT] * len(inputs)]
    total = Decimal(sum(watts * percent for watts, percent in zip(inputs, percents, strict=False))) / 100_000
    exact, formula = _by_bands(total, _POWER_PERCENTS)
    text = say(
        "Inputs weighted by rank total %(total)s kW (別表4); %(formula)s (約款20(2)イ)",
        total=exact_text(total),
        formula=formula,
    )
    return Size(exact, text)


def as_equipment(items: Sequence[Item]) -> str:
    """A flat-rate service's list of inputs, from a list that may give outputs."""
    inputs = [(item.name in LAMPS, input_of(item, in_watts=False)) for item in items]
    return " ".join(f"電灯{size}W" if is_lamp else f"機器{size}VA" for is_lamp, size in inputs)


def _by_bands(total: Decimal, percents: Sequence[int]) -> tuple[Decimal, str]:
    if not total:
        raise Refused(say("List at least one load that is not a spare."))
    parts = []
    for width, percent in zip(_BANDS_KW, percents, strict=True):
        if part := min(total, Decimal(width or total)):
            parts.append((part, percent))
            total -= part
    exact = sum((part * percent / 100 for part, percent in parts), Decimal(0))
    return exact, f"{' + '.join(f'{exact_text(part)} × {percent}%' for part, percent in parts)} = {exact_text(exact)}"
