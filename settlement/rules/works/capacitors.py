"""別表12: the power-factor capacitor, in microfarads, that a low-voltage load should have. Motors are at 50 Hz."""

from decimal import Decimal

from contracts.terms.loads import Item, band

_FLUORESCENT = {
    100: {10: "4.5", 15: "5.5", 20: "9", 30: "11", 40: "17", 60: "21", 80: "30", 100: "36"},
    200: {40: "4.5", 60: "5.5", 80: "7", 100: "9"},
}
_NEON = {3000: 30, 6000: 50, 9000: 75, 12000: 100, 15000: 150}
_MERCURY = {50: (30, 7), 100: (50, 9), 250: (75, 15), 300: (100, 20), 400: (150, 30), 700: (250, 50), 1000: (300, 75)}
_SINGLE_PHASE = {
    100: (50, 20),
    200: (75, 20),
    250: (75, 30),
    400: (75, 30),
    550: (100, 40),
    750: (100, 40),
    1100: (100, 50),
}
_MOTOR_SIZES: dict[str, list[Decimal | int]] = {
    "W": [200, 400, 750, 1500, 2200, 3700, 5500, 7500, 11_000, 15_000, 18_500, 22_000, 30_000, 37_000],
    "馬力": [Decimal(size) for size in ("0.25", "0.5", 1, 2, 3, 5, "7.5", 10, 15, 20, 25, 30, 40, 50)],
}
_THREE_PHASE = {
    None: (15, 20, 30, 40, 50, 75, 100, 150, 200, 250, 300, 400, 500, 600),
    2: (None, None, 30, 40, 50, 75, 100, 150, 200, 250, 300, 300, 500, 600),
    4: (None, None, 40, 75, 100, 150, 200, 250, 300, 400, 500, 800, 900, 1200),
    6: (None, None, 50, 100, 100, 150, 300, 300, 500, 500, 700, 800, 1200, 1300),
}
"""By the poles of a Top Runner motor. None is any other motor."""
_WELDER_FROM = (3000, 5000, 7500, 10_000, 15_000, 20_000, 25_000, 30_000, 35_000, 40_000, 45_000, 50_000)
_WELDER = (100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 900, None)


def microfarads(item: Item, volts: int) -> Decimal | None:
    """None where the schedule has no row, and the size is agreed (別表12(4))."""
    size, column = item.size, volts == 200
    found: int | str | None = None
    match item.name, item.unit:
        case "蛍光灯", "W":
            found = _FLUORESCENT[volts].get(int(size))
        case "ネオン", "V":
            found = _NEON.get(int(size))
        case "水銀灯", "W" if row := band(_MERCURY, size):
            found = row[column]
        case "単相電動機", "W" if row := _SINGLE_PHASE.get(int(size)):
            found = row[column]
        case "三相電動機", unit if volts == 200 and size in _MOTOR_SIZES.get(unit, ()):
            found = _THREE_PHASE[item.poles][_MOTOR_SIZES[unit].index(size)]
        case "溶接機" | "抵抗溶接機", "VA" if volts == 200:
            reached = [each for least, each in zip(_WELDER_FROM, _WELDER, strict=True) if size >= least]
            if reached and reached[-1]:
                found = reached[-1] // (2 if item.name == "抵抗溶接機" else 1)
    return None if found is None else Decimal(found)
