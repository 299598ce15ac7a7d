"""A list of loads as an applicant types it, and each one's input by 別表4."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple, TypeVar

from contracts.terms.messages import Refused, say
from contracts.terms.rounding import half_up

MOST_LOADS = 1000
LAMPS = ("電灯", "蛍光灯", "ネオン", "スリムライン", "水銀灯")
_NUMBER = r"\d{1,6}(?:\.\d{1,3})?"
_ITEM = re.compile(
    rf"(?P<spare>予備)?(?P<name>{'|'.join(LAMPS)}|機器|単相電動機|三相電動機|溶接機|抵抗溶接機|レントゲン)"
    rf"(?P<factor>[高低]力率)?(?:(?P<poles>[246])極)?(?P<size>{_NUMBER})(?P<unit>kVp|kVA|VA|kW|W|V|mm|馬力|μF)"
    rf"(?:/(?P<current>{_NUMBER})mA)?(?:[x×*](?P<count>[1-9]\d{{0,2}}))?"
)

# Each row is volt-amperes at high power factor, at low power factor, and watts.
_NEON = {3000: (30, 80, 30), 6000: (60, 150, 60), 9000: (100, 220, 100), 12000: (140, 300, 140), 15000: (180, 350, 180)}
# fmt: off
_MERCURY = {
    40: (60, 130, 50), 60: (80, 170, 70), 80: (100, 190, 90), 100: (150, 200, 130), 125: (160, 290, 145),
    200: (250, 400, 230), 250: (300, 500, 270), 300: (350, 550, 325), 400: (500, 750, 435), 700: (800, 1200, 735),
    1000: (1200, 1750, 1005),
}
_SMALL_MOTOR = {
    35: (None, 160), 45: (None, 180), 65: (None, 230), 100: (250, 350), 200: (400, 550), 400: (600, 850),
    550: (900, 1200), 750: (1000, 1400),
}
# fmt: on
_SLIMLINE = {999: 40, 1149: 60, 1556: 70, 1759: 80, 2368: 100}
_X_RAY = {
    95: {20: 1000, 30: 1500, 50: 2000, 100: 3000, 200: 4000, 300: 5000, 500: 7500, 1000: 10_000},
    100: {200: 5000, 300: 6000, 500: 8000, 1000: 13_500},
    125: {500: 9500, 1000: 16_000},
    150: {500: 11_000, 1000: 19_500},
}
_X_RAY_BY_CAPACITOR = {Decimal("0.75"): 1000, Decimal("1.5"): 2000, Decimal(3): 3000}

T = TypeVar("T")
K = TypeVar("K", int, Decimal)


class Item(NamedTuple):
    text: str
    name: str
    size: Decimal
    unit: str
    """W, VA, V, mm, 馬力, kVp or μF. Kilowatts and kilovolt-amperes are multiplied out."""
    is_high_factor: bool | None
    poles: int | None
    milliamperes: Decimal | None


def parse_loads(text: str) -> list[Item]:
    """Read a list such as `蛍光灯高力率40W×10 三相電動機3.7kW`. Spares are left out (別表4(5)ハ)."""
    items: list[Item] = []
    for word in re.findall(r"[^\s,、;]+", unicodedata.normalize("NFKC", text)):
        if not (match := _ITEM.fullmatch(word)) or not Decimal(match["size"]):
            raise Refused(
                say("“%(item)s” cannot be read. Write it as in 蛍光灯高力率40W×10 or 三相電動機3.7kW.", item=word)
            )
        size, unit = Decimal(match["size"]), match["unit"]
        if unit in ("kW", "kVA"):
            size, unit = size * 1000, unit[1:]
        factor = match["factor"] == "高力率" if match["factor"] else None
        poles, current = match["poles"], match["current"]
        item = Item(
            word,
            match["name"],
            size,
            unit,
            factor,
            int(poles) if poles else None,
            Decimal(current) if current else None,
        )
        items += [] if match["spare"] else [item] * int(match["count"] or 1)
        if len(items) > MOST_LOADS:
            raise Refused(say("List at most %(most)s loads.", most=MOST_LOADS))
    return items


def band(table: Mapping[K, T], size: Decimal) -> T | None:
    """The first row whose upper bound holds the size."""
    return next((row for top, row in table.items() if size <= top), None)


def input_of(item: Item, *, in_watts: bool) -> int:
    """Watts for a power service and volt-amperes for lighting, rounded half up (約款6(1))."""
    if (found := _input(item, in_watts)) is None:
        text = say("別表4 has no row for “%(item)s”. Give its measured input, as in 機器500VA.", item=item.text)
        raise Refused(text)
    return half_up(found)


def _input(item: Item, in_watts: bool) -> Decimal | int | None:
    size = item.size

    def column(row: tuple[int | Decimal | None, ...] | None) -> int | Decimal | None:
        if row and not in_watts and item.is_high_factor is None:
            raise Refused(say("Add 高力率 or 低力率 after the name in “%(item)s” (別表4).", item=item.text))
        return row[2 if in_watts else 0 if item.is_high_factor else 1] if row else None

    match item.name, item.unit:
        case ("電灯" | "機器", "W" | "VA") | ("レントゲン", "VA"):
            return size
        case "蛍光灯", "W":
            return column((size * Decimal("1.5"), size * 2, size * Decimal("1.25")))
        case "ネオン", "V":
            return column(_NEON.get(int(size)))
        case "スリムライン", "mm":
            return band(_SLIMLINE, size)
        case "水銀灯", "W":
            return column(band(_MERCURY, size))
        case "単相電動機", "W":
            return size * Decimal("1.33") if in_watts else column(band(_SMALL_MOTOR, size))
        case "単相電動機", "馬力":
            return size * 1000
        case "三相電動機", "馬力":
            return size * 933
        case "三相電動機", "W":
            return size * Decimal("1.25")
        case "溶接機" | "抵抗溶接機", "VA":
            return size * Decimal("0.7")
        case "レントゲン", "kVp" if item.milliamperes:
            return band(band(_X_RAY, size) or {}, item.milliamperes)
        case "レントゲン", "μF":
            return band(_X_RAY_BY_CAPACITOR, size)
    return None
