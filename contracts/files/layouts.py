"""The columns of a kind of file, and how a header is matched to them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from contracts.files.cells import folded
from contracts.files.slots import START_LABELS, read_label, slot_columns

_ALL_SLOTS = f"{START_LABELS[0]} … {START_LABELS[-1]} (48)"
_NOTE = re.compile(r"(.+?)[(\[](.*)[)\]]")
_OTHER_UNITS = re.compile(r"\b(mwh?|wh?|kv|mvarh|varh)\b|千円|万円|税抜|税別")


@dataclass(frozen=True)
class Column:
    name: str
    """The English field name. Code asks a row for a value by it, and a file may use it as the header."""
    header: str
    aliases: tuple[str, ...] = ()
    required: bool = True
    """Whether the header must be there. Whether a cell may be blank is up to whoever reads it."""


def optional(name: str, header: str, *aliases: str) -> Column:
    return Column(name, header, aliases, required=False)


DATE = Column("date", "年月日", ("日付", "対象日", "対象年月日", "取得年月日", "day"))
MOMENT = Column("time", "時刻", ("時間", "時間帯", "日時", "datetime", "timestamp", "time_range", "range", "period"))
START = Column("start_time", "開始時刻", ("開始", "開始時間", "開始日時", "時刻(開始)", "時間帯_自", "start", "from"))
END = Column("end_time", "終了時刻", ("終了", "終了時間", "終了日時", "時刻(終了)", "時間帯_至", "end", "to"))
SLOT = Column("slot", "コマ", ("時刻コード", "時間帯コマ", "コマ番号", "時間帯コード", "スロット", "slot_number"))
ENERGY = Column(
    "kwh",
    "電力量",
    (
        "使用量",
        "使用電力量",
        "30分電力量",
        "30分値",
        "計量値",
        "計画値",
        "実績値",
        "値",
        "value",
        "energy",
        "energy_kwh",
        "usage",
    ),
)
TIME_COLUMNS = (SLOT, START, END, MOMENT)


@dataclass
class Match:
    """What one row has of a layout, if it is taken as the header."""

    positions: dict[str, int] = field(default_factory=dict)
    slots: list[int] | None = None
    missing: list[str] = field(default_factory=list)
    repeated: list[int] = field(default_factory=list)
    in_other_units: list[int] = field(default_factory=list)

    @property
    def size(self) -> int:
        return len(self.positions) + len(self.slots or ())


class Layout:
    """Columns in any order, under Japanese or English headers. The first column is never blank."""

    def __init__(self, *columns: Column) -> None:
        self.columns = columns

    @property
    def described(self) -> list[Column]:
        """As a page lists them."""
        return list(self.columns)

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    def match(self, header: Sequence[str]) -> Match:
        found = _find(self.columns, header)
        found.missing = [c.header for c in self.columns if c.required and c.name not in found.positions]
        return found


class HalfHourLayout(Layout):
    """Key columns, then either a date and 48 values, or a time and one value. `halfhours` reads it."""

    @property
    def described(self) -> list[Column]:
        return [*self.columns, DATE, Column("slots", _ALL_SLOTS)]

    @property
    def headers(self) -> list[str]:
        return [*super().headers, DATE.header, *START_LABELS]

    def match(self, header: Sequence[str]) -> Match:
        if sum(read_label(cell) is not None for cell in header) > 2:
            found = Layout(*self.columns, DATE).match(header)
            found.slots = slot_columns(header)
            if not found.slots:
                found.missing.append(_ALL_SLOTS)
            return found
        found = _find([*self.columns, DATE, *TIME_COLUMNS, ENERGY], header)
        found.missing = super().match(header).missing
        if ENERGY.name not in found.positions:
            found.missing.append(ENERGY.header)
        if not any(column.name in found.positions for column in TIME_COLUMNS):
            found.missing.append(START.header)
        return found


def _find(columns: Sequence[Column], header: Sequence[str]) -> Match:
    """A column's own header or name comes before an alias, which may mean something else beside it."""
    found, (as_typed, without_notes) = Match(), _places(tuple(header))
    for places_of in (as_typed, without_notes):
        for column, names in _spellings(tuple(columns)):
            if column.name in found.positions or places_of.keys().isdisjoint(names):
                continue
            if places := sorted({i for name in names for i in places_of.get(name, ())} - {*found.positions.values()}):
                found.positions[column.name] = places[0]
                found.repeated += places[1:]
                if places_of is without_notes and _OTHER_UNITS.search(folded(header[places[0]])):
                    found.in_other_units.append(places[0])
    return found


@lru_cache(maxsize=256)
def _spellings(columns: tuple[Column, ...]) -> list[tuple[Column, set[str]]]:
    own = [(column, {folded(column.header), folded(column.name)}) for column in columns]
    return own + [(column, set(map(folded, column.aliases))) for column in columns if column.aliases]


@lru_cache(maxsize=64)
def _places(header: tuple[str, ...]) -> tuple[dict[str, list[int]], dict[str, list[int]]]:
    """Where each header stands, and where each stands that has a note after it, as in 契約値(kW)."""
    as_typed: dict[str, list[int]] = {}
    without_notes: dict[str, list[int]] = {}
    for index, text in enumerate(map(folded, header)):
        as_typed.setdefault(text, []).append(index)
        if note := _NOTE.fullmatch(text[:200]):
            without_notes.setdefault(note[1], []).append(index)
    return as_typed, without_notes
