"""系統連系受電サービス料金 (約款22, 附則6, 19, 20) and its excess charge (約款41(2))."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

import msgspec
from msgspec.structs import replace

from contracts.terms.calendar import DAY
from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import Exact, exact_text, half_up
from contracts.terms.services import Voltage
from contracts.terms.tariff import Edition
from settlement.rules.generation_relief import PERCENT_A_DAY, Relief
from settlement.rules.spans import proration
from settlement.rules.usage import MICRO, Usage, whole
from settlement.rules.working import KW, KWH, Factor, Line, MissingInput

SMALL_KW = 10
TRUNK_ABOVE_VOLTS = 140_000
_HALF = Decimal("0.5")

_BASIC = phrase("generation.basic", "Generation basic charge")
_ISLAND_BASIC = phrase("generation.island_basic", "Generation basic charge on a remote island")
_ENERGY = phrase("generation.energy", "Generation energy charge")
_DISCOUNT = phrase("generation.discount", "Network efficiency discount %(name)s")
_MINIMUM = phrase("generation.minimum", "Network efficiency discount at its minimum")
_EXCESS = phrase("generation.excess", "Export above the contracted maximum")
_IDLE = phrase("generation.idle", "Disaster relief for days without generation")
_UNUSABLE = phrase("generation.unusable", "Disaster relief for plant out of service")
_NO_USE = Factor(phrase("generation.no_use", "Half, as nothing was generated"), _HALF)
_SUSPENDED = Factor(phrase("generation.suspended", "Half, while receiving was suspended (約款47)"), _HALF)
_IDLE_DAYS = phrase("generation.idle_days", "4%% a day for %(days)s days, up to the whole charge")
_MULTIPLIER = phrase("generation.multiplier", "Multiplier for excess export")
_NETTED = phrase("generation.netted", "Maximum export of %(maximum)s kW, less the site's %(site)s kW (約款22(2))")
_SMALL = phrase("generation.small", "The peak reached 10 kW, so maximum export counts as 10 kW (附則19(3))")
_SHARE = phrase("generation.share", "The chargeable share is %(share)s (約款22(2)ロ, 附則19)")
_PEAK = phrase("generation.peak", "The peak was %(peak)s kW, against %(allowed)s kW")
_NO_DISCOUNT_B = phrase("generation.no_discount_b", "Discount B is for low and high voltage only (約款22(3)ハ).")


class Stretch(msgspec.Struct, gc=False):
    """Days over which nothing that a plant's charge rests on changes."""

    first: date
    end: date
    edition: Edition
    volts: int
    maximum_kw: Decimal
    usage: Usage
    """The whole plant's."""
    energy: int
    """This payer's part of it, in millionths of a kWh."""
    rated_kw: Decimal | None = None
    site_kw: Exact = 0
    discount_a: str = ""
    discount_b: str = ""
    is_island: bool = False
    has_minimum_discount: bool = False
    power_share: Exact = 1
    energy_share: Exact = 1
    is_suspended: bool = False
    is_excess_excused: bool = False

    @property
    def is_small(self) -> bool:
        return min(self.maximum_kw, self.rated_kw or SMALL_KW) < SMALL_KW

    @property
    def counted_kw(self) -> Exact:
        return SMALL_KW if self.is_small else self.maximum_kw

    @property
    def basic_rate(self) -> Decimal:
        return self.edition.price("generation", "island_basic" if self.is_island else "basic")


class Month(msgspec.Struct, frozen=True, gc=False):
    """What holds for the whole of a charge."""

    first: date
    end: date
    month_days: int
    is_used: bool
    recorded_kw: Decimal | None = None
    reliefs: Sequence[Relief] = ()


def is_charged(stretch: Stretch, unrounded_peak_kw: Exact) -> bool:
    """附則19(3) and (4): a small plant pays only once its peak reaches 10 kW, and an exempt one never."""
    return bool(stretch.power_share or stretch.energy_share) and (not stretch.is_small or unrounded_peak_kw >= SMALL_KW)


def charge_lines(month: Month, stretches: Sequence[Stretch]) -> tuple[Line, ...]:
    lines = [_dated(line, each.first, each.end, month) for each in stretches for line in _power_lines(month, each)]
    for edition in dict.fromkeys(stretch.edition for stretch in stretches):
        if paying := [stretch for stretch in stretches if stretch.edition is edition and stretch.energy_share]:
            kwh = half_up(Fraction(sum(each.energy * Fraction(each.energy_share) for each in paying), MICRO))
            line = Line(_ENERGY, "約款22(3)ロ", kwh, KWH, edition.price("generation", "energy"))
            lines.append(_dated(line, paying[0].first, paying[-1].end, month))
    return tuple(lines)


def excess_line(month: Month, stretches: Sequence[Stretch]) -> Line | None:
    """約款41(2). It is not prorated, and the stretch with the largest amount gives it."""
    lines = []
    for stretch in stretches:
        peak = whole(2 * stretch.usage.peak) if month.recorded_kw is None else half_up(month.recorded_kw)
        allowed = max(Fraction(stretch.counted_kw), Fraction(stretch.site_kw))
        if peak > allowed and not (stretch.is_excess_excused or stretch.is_suspended):
            over = (
                peak - allowed
                if stretch.power_share == 1
                else half_up((peak - allowed) * Fraction(stretch.power_share))
            )
            factor = Factor(_MULTIPLIER, stretch.edition.rules["excess_multiplier"])
            notes = (_PEAK(peak=peak, allowed=_figure(allowed)), *_notes(stretch))
            line = Line(_EXCESS, "約款41(2)", over, KW, stretch.basic_rate, (factor,), notes)
            lines.append(_dated(line, stretch.first, stretch.end, month))
    return max(lines, key=lambda line: line.amount, default=None)


def _power_lines(month: Month, stretch: Stretch) -> Iterator[Line]:
    share = Fraction(stretch.power_share)
    kw = half_up(max(Fraction(stretch.counted_kw) - Fraction(stretch.site_kw), Fraction(0)) * share)
    halved = (_SUSPENDED,) if stretch.is_suspended else () if month.is_used else (_NO_USE,)
    days = (stretch.end - stretch.first).days
    factors = (*halved, *proration(days, month.month_days))
    notes = _notes(stretch)
    if stretch.site_kw:
        notes = (_NETTED(maximum=_figure(stretch.counted_kw), site=_figure(stretch.site_kw)), *notes)
    label, article = (_ISLAND_BASIC, "附則6(1)") if stretch.is_island else (_BASIC, "約款22(3)イ")
    yield Line(label, article, kw, KW, stretch.basic_rate, factors, notes)
    net_rate = stretch.basic_rate
    for label, article, price in _discounts(stretch):
        net_rate -= price
        yield Line(label, article, kw, KW, -price, factors)
    left = Fraction(days, month.month_days)
    for relief in month.reliefs:
        if unusable := relief.unusable_days(stretch.first, stretch.end):
            out = min(half_up(Fraction(relief.unusable_kw or 0) * share), kw)
            left -= Fraction(out * unusable, max(kw, 1) * month.month_days)
            yield Line(_UNUSABLE, "附則20(15)", out, KW, -net_rate, (*halved, *proration(unusable, month.month_days)))
        if idle := relief.idle_days(stretch.first, stretch.end):
            part = max(min(Fraction(idle * PERCENT_A_DAY, 100), left), Fraction(0))
            left -= part
            yield Line(_IDLE, "附則20(14)", kw, KW, -net_rate, (*halved, Factor(_IDLE_DAYS(days=idle), part)))


def _discounts(stretch: Stretch) -> list[tuple[Message, str, Decimal]]:
    is_extra_high = Voltage.of(stretch.volts) is Voltage.EXTRA_HIGH
    if stretch.discount_b and is_extra_high:
        raise MissingInput(_NO_DISCOUNT_B)

    def price(name: str) -> Decimal:
        trunk = "_trunk" if stretch.volts > TRUNK_ABOVE_VOLTS else ""
        return stretch.edition.price("generation_discount", name.lower().replace("-", "_") + trunk)

    names = [name for name in (stretch.discount_a, stretch.discount_b) if name]
    if stretch.has_minimum_discount:
        least = price("A-2") + (0 if is_extra_high else price("B-2"))
        if sum(map(price, names)) < least:
            return [(_MINIMUM, "附則19(7)", least)]
    return [(_DISCOUNT(name=name), "約款22(3)ハ", price(name)) for name in names]


def _notes(stretch: Stretch) -> tuple[Message, ...]:
    small = (_SMALL,) if stretch.is_small else ()
    return small if stretch.power_share == 1 else (*small, _SHARE(share=exact_text(stretch.power_share)))


def _figure(kw: Exact) -> int | str:
    return int(kw) if kw == int(kw) else exact_text(kw)


def _dated(line: Line, first: date, end: date, month: Month) -> Line:
    return line if (first, end) == (month.first, month.end) else replace(line, first_date=first, last_date=end - DAY)
