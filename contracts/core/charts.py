"""Charts as SVG, drawn on the server. They need no script and no stylesheet.

Floats only place the ink: no figure that a person reads is worked out here.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple, SupportsFloat

from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

COLOURS = ("#2f7bbf", "#d97706", "#2f9461", "#8a5cc2", "#66788a")
MARK = "#d1342b"
WIDTH, HEIGHT = 900, 300
LEFT, RIGHT, TOP, BOTTOM = 72, 24, 34, 28
MOST_TICKS = 12

Value = SupportsFloat | None
"""None is a gap, and is not drawn."""


class Series(NamedTuple):
    label: object
    values: Sequence[Value]
    is_step: bool = False
    """Each value holds for its whole slot, as a half-hour's energy does."""
    is_dashed: bool = False


class Mark(NamedTuple):
    position: int
    value: SupportsFloat
    label: object


Ticks = Sequence[object] | Mapping[int, object]
"""A label for each position, of which a dozen are shown, or the labels of chosen positions."""


def line_chart(
    series: Sequence[Series], *, title: object, ticks: Ticks = (), unit: object = "", marks: Sequence[Mark] = ()
) -> SafeString:
    plot = _Plot.around(series, [mark.value for mark in marks])
    parts = [plot.axes(ticks, unit), _legend(series)]
    for index, each in enumerate(series):
        dashes = ' stroke-dasharray="5 4"' if each.is_dashed else ""
        parts.append(
            f'<path d="{plot.path(each)}" fill="none" stroke="{_colour(index)}" stroke-width="1.3" '
            f'stroke-linejoin="round" stroke-linecap="round"{dashes}/>'
        )
    for mark in marks:
        x, y = plot.x(mark.position + 0.5), plot.y(mark.value)
        offset, anchor = (-10, "end") if x > WIDTH / 2 else (10, "start")
        parts.append(
            f'<circle class="mark" cx="{x:.1f}" cy="{y:.1f}" r="5" fill="none" stroke="{MARK}" stroke-width="2"/>'
        )
        parts.append(_text(x + offset, y - 5, mark.label, anchor, MARK))
    return _svg(title, parts)


def bar_chart(series: Sequence[Series], *, title: object, ticks: Ticks = (), unit: object = "") -> SafeString:
    """Several series stand side by side."""
    plot = _Plot.around(series)
    parts = [plot.axes(ticks, unit), _legend(series)]
    width = min((plot.x(1) - plot.x(0)) * 0.75 / max(len(series), 1), 56)
    for index, each in enumerate(series):
        for position, value in enumerate(each.values):
            if value is not None:
                x = plot.x(position + 0.5) + (index - len(series) / 2) * width
                top, bottom = sorted((plot.y(value), plot.y(0)))
                parts.append(_box(x, top, width, bottom - top, _colour(index), tip=f"{_figure(value)} {unit}"))
    return _svg(title, parts)


def heat_map(
    rows: Sequence[Sequence[Value]], *, title: object, row_labels: Ticks = (), ticks: Ticks = (), unit: object = ""
) -> SafeString:
    """Darker is further from zero: blue above it and orange below."""
    known = [float(value) for row in rows for value in row if value is not None]
    furthest = max(map(abs, known), default=0) or 1
    columns = max(map(len, rows), default=0) or 1
    width, height = (WIDTH - LEFT - RIGHT) / columns, max(2, min(14, 480 // max(len(rows), 1)))
    bottom = TOP + height * len(rows)
    parts = []
    for y, row in enumerate(rows):
        for x, value in enumerate(row):
            if value is not None:
                colour, opacity = _colour(float(value) < 0), 0.06 + 0.94 * abs(float(value)) / furthest
                parts.append(_box(LEFT + x * width, TOP + y * height, width, height, colour, opacity=opacity))
    parts += [_text(LEFT - 8, TOP + (y + 0.5) * height + 4, label, "end") for y, label in _thinned(row_labels)]
    parts += [_text(LEFT + (x + 0.5) * width, bottom + 18, label) for x, label in _thinned(ticks)]
    if known:
        parts.append(_text(WIDTH - RIGHT, 16, f"{_figure(min(known))} – {_figure(max(known))} {unit}", "end"))
    return _svg(title, parts, bottom + BOTTOM)


@dataclass(frozen=True)
class _Plot:
    positions: int
    step: float
    low: int
    high: int
    """The ends of the vertical axis, in steps."""

    @classmethod
    def around(cls, series: Sequence[Series], others: Iterable[SupportsFloat] = ()) -> "_Plot":
        values = [0.0, *map(float, others), *(float(v) for each in series for v in each.values if v is not None)]
        rough = (max(values) - min(values)) / 5 or 1
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10, 20) if power * factor >= rough)
        low, high = math.floor(min(values) / step), math.ceil(max(values) / step)
        return cls(max((len(each.values) for each in series), default=0) or 1, step, low, max(high, low + 1))

    def x(self, position: float) -> float:
        return LEFT + (WIDTH - LEFT - RIGHT) * position / self.positions

    def y(self, value: SupportsFloat) -> float:
        return TOP + (HEIGHT - TOP - BOTTOM) * (self.high - float(value) / self.step) / (self.high - self.low)

    def axes(self, ticks: Ticks, unit: object) -> str:
        parts = [_text(LEFT - 8, 16, unit, "end")]
        for level in range(self.low, self.high + 1):
            y, opacity = self.y(level * self.step), 0.18 if level else 0.7
            parts.append(f'<path d="M{LEFT} {y:.1f}H{WIDTH - RIGHT}" stroke="currentColor" opacity="{opacity}"/>')
            parts.append(_text(LEFT - 8, y + 4, _figure(level * self.step), "end"))
        parts += [_text(self.x(position + 0.5), HEIGHT - 8, label) for position, label in _thinned(ticks)]
        return "".join(parts)

    def path(self, series: Series) -> str:
        strokes = []
        for is_gap, run in groupby(enumerate(series.values), key=lambda pair: pair[1] is None):
            if not is_gap:
                edges = (0, 1) if series.is_step else (0.5,)
                points = (f"{self.x(at + edge):.1f} {self.y(value or 0):.1f}" for at, value in run for edge in edges)
                strokes.append(f"M{'L'.join(points)}h0")
        return "".join(strokes)


def _thinned(ticks: Ticks) -> list[tuple[int, object]]:
    labelled = list(ticks.items() if isinstance(ticks, Mapping) else enumerate(ticks))
    return labelled[:: math.ceil(len(labelled) / MOST_TICKS) or 1]


def _legend(series: Sequence[Series]) -> str:
    parts, x = [], LEFT + 12
    for index, each in enumerate(series if len(series) > 1 else ()):
        parts += [_box(x, 7, 10, 10, _colour(index)), _text(x + 15, 16, each.label, "start")]
        x += 36 + sum(7 if character.isascii() else 12 for character in str(each.label))
    return "".join(parts)


def _colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def _figure(value: SupportsFloat) -> str:
    return f"{float(value):,.3f}".rstrip("0").rstrip(".")


def _box(x: float, y: float, width: float, height: float, colour: str, *, opacity: float = 1, tip: str = "") -> str:
    place = f'x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}"'
    return f'<rect {place} fill="{colour}" opacity="{opacity:.2f}">{tip and f"<title>{escape(tip)}</title>"}</rect>'


def _text(x: float, y: float, label: object, anchor: str = "middle", colour: str = "currentColor") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(label)}</text>'


def _svg(title: object, parts: Iterable[str], height: int = HEIGHT) -> SafeString:
    return mark_safe(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 {WIDTH} {height}" font-size="12" '
        f'role="img" aria-label="{escape(title)}">{"".join(parts)}</svg>'
    )
