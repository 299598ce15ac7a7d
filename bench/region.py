"""A made-up region's files. A point's half-hours follow from its serial, so any of them can be made again."""

import csv
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path

import numpy as np

RETAILERS = (45, 25, 15, 10, 5)
"""Percent of the points."""
DISTRICTS = 20
SLOT_NAMES = [f"{slot // 2}:{slot % 2 * 30:02}" for slot in range(48)]
FIRST_MONTH, SECOND_MONTH = 6, 7
"""The months of 2025 in which the two metered periods open."""

# Percent of the points, service, method, and the largest half-hour in hundredths of a kWh.
MIX = (
    (78, "電灯標準", "電流", 45),
    (8, "電灯標準", "実量", 90),
    (5, "電灯時間帯別", "実量", 120),
    (4, "動力標準", "主開閉器", 400),
    (2, "動力標準", "実量", 700),
    (2, "高圧標準", "実量", 9000),
    (1, "高圧時間帯別", "協議", 30000),
)
_KINDS = [kind for share, *kind in MIX for _ in range(share)]
_RETAILERS = [number for number, share in enumerate(RETAILERS, 1) for _ in range(share)]
_HOURS = np.arange(48) / 2
_SHAPE = 0.3 + 0.3 * np.exp(-(((_HOURS - 8) / 2) ** 2)) + 0.6 * np.exp(-(((_HOURS - 19) / 3) ** 2))


@dataclass(frozen=True)
class Site:
    number: str
    retailer: int
    district: int
    service: str
    method: str
    value: int | None
    since: date
    size: float
    serial: int

    def period(self, month: int) -> list[date]:
        first, end = date(2025, month, self.district), date(2025, month + 1, self.district)
        return [first + timedelta(days) for days in range((end - first).days)]

    def hundredths(self, month: int) -> np.ndarray:
        noise = np.random.default_rng([self.serial, month]).uniform(0.4, 1.1, (len(self.period(month)), 48))
        return np.rint(noise * _SHAPE * self.size).astype(np.int64)

    def recorded_peaks(self) -> dict[date, str]:
        """Maximum demand in the eleven periods before the first."""
        months = [(2024, month) for month in range(7, 13)] + [(2025, month) for month in range(1, 6)]
        share = [(60 + (self.serial * 7 + index * 13) % 45) / 100 for index in range(11)]
        return {date(*m, self.district): f"{self.size / 50 * s:.1f}" for m, s in zip(months, share, strict=True)}

    def power_factor_energy(self) -> tuple[int, int]:
        return 50_000, 2_000 + self.serial * 37 % 30_000


def site(serial: int) -> Site:
    a, b, c, d = ((serial * prime + 12345) % 1_000_003 for prime in (7919, 104729, 1299709, 15485863))
    service, method, size = _KINDS[a % 100]
    value = {"電流": (20, 30, 30, 40, 40, 50, 60)[c % 7], "主開閉器": 6 + c % 30, "協議": 550 + c % 300}.get(method)
    district = 1 if service.startswith("高圧") else 1 + b % DISTRICTS
    since = date(2022, 4, 1) + timedelta(d % 700)
    return Site(
        f"03{serial:020}",
        _RETAILERS[d % 100],
        district,
        service,
        method,
        value,
        since,
        size * (50 + c % 100) / 100,
        serial,
    )


def write_csv(path: Path, header: str | list[str], rows: Iterable) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header.split() if isinstance(header, str) else header)
        writer.writerows(rows)
    return path


def write_register(folder: Path, count: int) -> list[Path]:
    retailers = range(1, len(RETAILERS) + 1)
    days = [date(y, m, d) for d in range(1, DISTRICTS + 1) for y in (2024, 2025) for m in range(1, 13)]
    return [
        write_csv(folder / "parties.csv", "事業者コード 名称", ((f"4{n:03}3", f"架空電力{n}") for n in retailers)),
        write_csv(
            folder / "contracts.csv",
            "契約番号 事業者コード 契約種別 開始日",
            ((f"C-{n}", f"4{n:03}3", "接続供給", "2022/04/01") for n in retailers),
        ),
        write_csv(folder / "days.csv", "検針区域 基準日 計量日 検針日", ((day.day, day, day, day) for day in days)),
        _write_terms(folder / "points.csv", count, lambda s: (f"C-{s.retailer}", s.since, "")),
        write_csv(
            folder / "values.csv", "地点特定番号 計量日 最大需要電力 有効電力量 無効電力量", _monthly_values(count)
        ),
    ]


def write_readings(path: Path, serials: range, month: int) -> Path:
    import polars as pl

    with path.open("wb") as file:
        for start in range(0, len(serials), 2000):
            sites = [site(serial) for serial in serials[start : start + 2000]]
            keys = {
                "地点特定番号": [each.number for each in sites for _ in each.period(month)],
                "年月日": [day for each in sites for day in each.period(month)],
            }
            values = pl.DataFrame(np.concatenate([each.hundredths(month) for each in sites]) / 100, schema=SLOT_NAMES)
            pl.DataFrame(keys).hstack(values).write_csv(file, include_header=not start, date_format="%Y/%m/%d")
    return path


def split_by_day(path: Path) -> list[Path]:
    days = {}
    with path.open("rb") as lines, ExitStack() as files:
        header = next(lines)
        for line in lines:
            day = line.split(b",", 2)[1]
            if day not in days:
                days[day] = files.enter_context(path.with_name(f"day-{day.decode().replace('/', '')}.csv").open("wb"))
                days[day].write(header)
            days[day].write(line)
    return sorted(Path(file.name) for file in days.values())


def write_correction(path: Path, count: int) -> Path:
    """One day changed at each of ten points."""
    sites = [site(serial) for serial in range(0, count, max(1, count // 10))][:10]
    rows = ([each.number, each.period(SECOND_MONTH)[3], *[0] * 48] for each in sites)
    return write_csv(path, ["地点特定番号", "年月日", *SLOT_NAMES], rows)


def write_group(folder: Path, count: int) -> list[Path]:
    """Puts every point into one balancing group for July and ends it there, with July's plans and prices."""
    july = [date(2025, 7, day) for day in range(1, 32)]
    return [
        write_csv(
            folder / "group.csv",
            "契約番号 事業者コード 契約種別 BGコード 開始日",
            [("C-ALL", "40013", "接続供給", "LA013", "2025/07/01")],
        ),
        _write_terms(folder / "members.csv", count, lambda s: ("C-ALL", "2025/07/01", "2025/08/01")),
        write_csv(
            folder / "plans.csv", ["BGコード", "年月日", *SLOT_NAMES], (["LA013", d, *[count * 2] * 48] for d in july)
        ),
        _write_prices(folder / "prices.csv", july),
    ]


def _write_terms(path: Path, count: int, stay: Callable) -> Path:
    header = "供給地点特定番号 契約番号 適用開始日 消滅日 需要者名 検針区域 サービス 契約決定方法 契約値"
    sites = map(site, range(count))
    return write_csv(
        path,
        header,
        ((s.number, *stay(s), f"架空需要者{s.serial}", s.district, s.service, s.method, s.value) for s in sites),
    )


def _monthly_values(count: int) -> Iterable:
    for each in map(site, range(count)):
        if each.method == "実量":
            yield from ((each.number, day, kw, "", "") for day, kw in each.recorded_peaks().items())
        if each.service.startswith("高圧"):
            for month in (FIRST_MONTH, SECOND_MONTH):
                yield each.number, each.period(month)[0], "", *each.power_factor_energy()


def _write_prices(path: Path, days: list[date]) -> Path:
    areas = [
        cell
        for area in ["北海道", "東北", "東京", "中部", "北陸", "関西", "中国", "四国", "九州"]
        for cell in (area, "変更S")
    ]
    rows = [
        ["H", "インバランス料金単価(円/kWh)"],
        ["H", "ファイル更新日", "ファイル更新時刻", "対象年月"],
        ["H", "20250805", "10:00:00", "202507", "", "余剰インバランス料金単価", *[""] * 17, "不足インバランス料金単価"],
        ["T", "日付", "時間帯コマ", "時間帯_自", "時間帯_至", *areas, *areas],
    ]
    times = [name.zfill(5) for name in [*SLOT_NAMES, "24:00"]]
    for day in days:
        rows += [["D", f"{day:%Y%m%d}", s + 1, *times[s : s + 2], *[f"{8 + s / 4:.2f}", 0] * 18] for s in range(48)]
    with path.open("w", encoding="cp932", newline="") as file:
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows(rows)
    return path
