"""The columns of each reserve file, and how its rows are read. Nothing here stores anything."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from contracts.files.errors import BadFile
from contracts.files.halfhours import read_days
from contracts.files.layouts import Column, HalfHourLayout, Layout, optional
from contracts.files.tables import YES_OR_NO, Choices, Row, Table, Unique
from contracts.register.models import Point
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Message, phrase, say
from contracts.terms.rounding import MICRO
from settlement.reserve.fields import read_count, read_instant, read_number, read_price
from settlement.reserve.models import Baseline, Instruction, MarketAward, Offer, PriceSheet, Resource
from settlement.rules.reserve.prices import Band, Prices, StopCase
from settlement.rules.reserve.treatment import Order

LONGEST_TEXT = 200

Find = Callable[[Row], Resource]
Entries = Iterator[tuple[int, Any]]
"""Unsaved rows, each with its row number in the file."""


_RESOURCE = Column("resource", "電源等コード")
_SPAN = (_RESOURCE, Column("starts_at", "開始日時"), Column("ends_at", "終了日時"))
_PATTERN = optional("pattern_number", "パターン番号")
_OPERATING = optional("operating_pattern", "運転パターン番号")
_AMOUNTS = {
    "up_kw": "上げ余力量",
    "down_kw": "下げ余力量",
    "overpower_kw": "オーバーパワー上げ余力量",
    "peak_kw": "ピークモード上げ余力量",
}
_REASONS = {
    "no_up": "上げ余力の提供不可理由",
    "no_down": "下げ余力の提供不可理由",
    "no_overpower": "オーバーパワー上げ余力の提供不可理由",
    "no_peak": "ピークモード上げ余力の提供不可理由",
    "no_voltage": "電圧調整の提供不可理由",
    "no_black_start": "ブラックスタートの提供不可理由",
    "no_pump": "系統保安ポンプの提供不可理由",
}
_MEASURES = Choices({Baseline.Measure.BASELINE: ["基準値", "蓄電計画"], Baseline.Measure.REDUCTION: ["需要抑制計画"]})
_ORDERS = Choices(
    {
        Order.OUTPUT: ["出力調整"],
        Order.FREQUENCY: ["二次調整力1"],
        Order.AS_PLANNED: ["計画どおり"],
        Order.START: ["起動"],
        Order.STOP: ["停止"],
        Order.OVERPOWER: ["増出力"],
        Order.VOLTAGE: ["電圧調整"],
        Order.FLOW: ["潮流調整"],
        Order.PUMP: ["系統保安ポンプ"],
        Order.BLACK_START: ["ブラックスタート"],
        Order.REDISPATCH: ["再給電"],
    }
)
_EMERGENCIES = Choices(
    {
        "scarcity": ["需給ひっ迫"],
        "market_short": ["調達不足"],
        "n_1": ["N-1故障"],
        "n_2": ["N-2故障"],
        "blackout": ["ブラックアウト"],
        "works": ["短期間作業"],
        "lightning": ["発雷"],
        "light_load": ["特異日"],
        "congestion": ["混雑"],
        "dispatch": ["給電指令"],
    }
)


def _maybe(row: Row, name: str, read: Callable[[str], Any], otherwise: Any = None) -> Any:
    return row.read(name, read) if row.has(name) else otherwise


def _text(row: Row, name: str) -> str:
    if len(text := row.optional_text(name)) > LONGEST_TEXT:
        raise row.refuse(name, say("Write at most %(most)s characters.", most=LONGEST_TEXT))
    return text


def _span(row: Row, find: Find) -> dict[str, Any]:
    return {"resource": find(row), **{name: row.read(name, read_instant) for name in ("starts_at", "ends_at")}}


def _price_sheets(table: Table, find: Find) -> Entries:
    """Rows with the same resource, span and operating pattern make one sheet."""
    sheets = defaultdict(list)
    for row in table:
        span = (row.read("starts_at", read_instant), _maybe(row, "ends_at", read_instant))
        sheets[find(row), *span, _maybe(row, "operating_pattern", read_number, 1)].append(row)
    for (resource, starts_at, ends_at, number), rows in sheets.items():
        bands, cases, v4, one_v4 = [], [], None, Unique("v4")
        for row in rows:
            if any(map(row.has, ("from_kwh", "v1", "v2"))):
                floor = row.read("from_kwh", partial(read_count, signed=True))
                bands.append(Band(floor, row.read("v1", read_price), row.read("v2", read_price)))
            if row.has("from_hours") or row.has("v3"):
                cases.append(StopCase(row.read("from_hours", read_count), row.read("v3", read_count)))
            if row.has("v4"):
                one_v4.is_new(row, None, v4 := row.read("v4", read_price))
        fields = {"resource": resource, "starts_at": starts_at, "ends_at": ends_at, "operating_pattern": number}
        yield rows[0].number, PriceSheet.of(Prices(sorted(bands), sorted(cases), v4), **fields)


def _offers(table: Table, find: Find) -> Entries:
    earlier: dict[Resource, list[Offer]] = defaultdict(list)
    for row in table:
        offer = Offer(
            **_span(row, find),
            pattern_number=_maybe(row, "pattern_number", read_number),
            **{name: _maybe(row, name, read_count) for name in _AMOUNTS},
            **{name: _text(row, name) for name in _REASONS},
        )
        if any(each.starts_at < offer.ends_at and offer.starts_at < each.ends_at for each in earlier[offer.resource]):
            raise row.refuse("starts_at", say("A resource has one plan and one pattern at a time (運用規程24(4))."))
        earlier[offer.resource].append(offer)
        yield row.number, offer


def _baselines(table: Table, find: Find) -> Entries:
    def key(row: Row) -> tuple[Resource, Point, int, str]:
        resource, number = find(row), row.point_number("point")
        if not (point := Point.objects.filter(number=number).first()):
            raise row.refuse("point", say("%(point)s is not a supply point of this pattern.", point=number))
        return resource, point, _maybe(row, "pattern_number", read_number, 1), row.choice("measure", _MEASURES)

    used: dict[tuple[Resource, Any, int], int] = {}
    for (resource, point, number, measure), day, values, row_number in read_days(table, key):
        if (values[values > 0] % MICRO).any():
            raise BadFile(table.file.name, say("Baselines are whole kWh (運用規程43(1))."), row=row_number)
        kwh = [None if value < 0 else value // MICRO for value in values.tolist()]
        if any(used.setdefault((resource, day, s), number) != number for s in range(SLOTS) if kwh[s] is not None):
            cause = say("A resource has one plan and one pattern at a time (運用規程24(4)).")
            raise BadFile(table.file.name, cause, row=row_number)
        yield (
            row_number,
            Baseline(resource=resource, point=point, date=day, pattern_number=number, measure=measure, kwh=kwh),
        )


def _instructions(table: Table, find: Find) -> Entries:
    for row in table:
        instruction = Instruction(
            **_span(row, find),
            order=row.choice("order", _ORDERS).value,
            target_kw=_maybe(row, "target_kw", partial(read_count, signed=True)),
            operating_pattern=_maybe(row, "operating_pattern", read_number, 1),
            emergency=_maybe(row, "emergency", _EMERGENCIES.read, ""),
            note=_text(row, "note"),
        )
        yield row.number, instruction


def _awards(table: Table, find: Find) -> Entries:
    for row in table:
        award = MarketAward(
            **_span(row, find),
            is_primary_only=row.choice("is_primary_only", YES_OR_NO),
            pattern_number=_maybe(row, "pattern_number", read_number),
            is_start_refunded=_maybe(row, "is_start_refunded", YES_OR_NO.read, False),
        )
        yield row.number, award


class Format(NamedTuple):
    label: Message
    read: Callable[[Table, Find], Entries]
    layout: Layout
    example: Sequence[Sequence[object]]


_WEEK = ("G001", "2025/04/05 00:00", "2025/04/12 00:00")
_HOUR = ("G001", "2025/04/07 17:00", "2025/04/07 18:00")
FORMATS = {
    "reserve_prices": Format(
        phrase("reserve.file.prices", "Reserve prices"),
        _price_sheets,
        Layout(
            *_SPAN,
            _OPERATING,
            Column("from_kwh", "出力帯下限"),
            Column("v1", "V1単価"),
            Column("v2", "V2単価"),
            optional("from_hours", "停止時間帯下限"),
            optional("v3", "V3単価"),
            optional("v4", "V4単価"),
        ),
        [(*_WEEK, 1, 0, "10.50", "9.50", 0, 3_000_000), (*_WEEK, 1, 10_000, "11.50", "10.50", 8, 3_500_000)],
    ),
    "reserve_plans": Format(
        phrase("reserve.file.plans", "Reserve plans"),
        _offers,
        Layout(
            *_SPAN,
            _PATTERN,
            *(Column(name, header, required=name == "up_kw") for name, header in (_AMOUNTS | _REASONS).items()),
        ),
        [_WEEK, ("D001", *_WEEK[1:], 1, 1200)],
    ),
    "reserve_baselines": Format(
        phrase("reserve.file.baselines", "Reserve baselines"),
        _baselines,
        HalfHourLayout(_RESOURCE, Column("point", "供給地点特定番号"), _PATTERN, Column("measure", "計画区分")),
        [("D001", "0300000000000000000001", 1, "基準値", "2025/04/07", *[800] * SLOTS)],
    ),
    "reserve_instructions": Format(
        phrase("reserve.file.instructions", "Reserve instructions"),
        _instructions,
        Layout(
            *_SPAN,
            Column("order", "指令種別"),
            optional("target_kw", "指令値"),
            _OPERATING,
            optional("emergency", "緊急時事由"),
            optional("note", "備考"),
        ),
        [(*_HOUR, "出力調整", 40_000)],
    ),
    "reserve_awards": Format(
        phrase("reserve.file.awards", "Balancing market awards"),
        _awards,
        Layout(
            *_SPAN, Column("is_primary_only", "一次調整力のみ"), _PATTERN, optional("is_start_refunded", "起動費返還")
        ),
        [(*_HOUR, "いいえ")],
    ),
}
