"""Small tables typed or pasted into one box: a line for each row, with spaces or tabs between the values."""

import re
from collections.abc import Callable
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from contracts.applications.fields import NumberField, TextField
from contracts.core import formats
from contracts.files import cells
from contracts.files.errors import BadValue
from contracts.terms.half_hours import midnight
from contracts.terms.messages import Message, say
from settlement.rules.reserve.prices import LOWEST_KWH, Band, Prices, StopCase
from settlement.rules.reserve.resources import MOST_PATTERNS

LONGEST_TEXT = 4900
LARGEST = 999_999_999
_INSTANT = re.compile(r"(.+?)(?:[ T]+(\d{1,2}):(\d\d)(?::00)?(?:\+09:?00)?)?")


class SiteRow(NamedTuple):
    number: str
    kw: int
    patterns: frozenset[int]


def read_instant(text: str) -> datetime:
    """Japan's time to the minute. A bare date is its midnight, and 24:00 is the day's end."""
    match = _INSTANT.fullmatch(cells.plain(text)[:80])
    hours, minutes = (int(match[2] or 0), int(match[3] or 0)) if match else (0, 0)
    if not match or minutes > 59 or (hours, minutes) > (24, 0):
        raise BadValue(say("Write a date and time as 2025/04/01 09:30."))
    return midnight(cells.day(match[1])) + timedelta(hours=hours, minutes=minutes)


def read_count(text: str, *, signed: bool = False) -> int:
    if abs(value := cells.whole(text, signed=signed)) > LARGEST:
        raise BadValue(say("This number is too large."))
    return value


def read_number(text: str) -> int:
    if not 1 <= (number := cells.whole(text)) <= MOST_PATTERNS:
        raise BadValue(say("Patterns are numbered from 1 to 499 (運用規程13(1))."))
    return number


def read_price(text: str) -> Decimal:
    if (price := cells.decimal(text)) > -LOWEST_KWH:
        raise BadValue(say("This number is too large."))
    return price


def _band(floor: str, v1: str, v2: str) -> Band:
    return Band(read_count(floor, signed=True), read_price(v1), read_price(v2))


def _stop_case(hours: str, v3: str) -> StopCase:
    return StopCase(read_count(hours), read_count(v3))


def _site(number: str, kw: str, patterns: str = "1") -> SiteRow:
    numbers: set[int] = set()
    for part in patterns.split(","):
        low, _dash, high = part.partition("-")
        first, last = sorted((read_number(low), read_number(high or low)))
        numbers.update(range(first, last + 1))
    return SiteRow(cells.point_number(number), read_count(kw), frozenset(numbers))


def _band_in_words(band: Band) -> Message:
    v1, v2 = formats.price(band.v1), formats.price(band.v2)
    return say("From %(kwh)s kWh: V1 %(v1)s yen, V2 %(v2)s yen", kwh=band.from_kwh, v1=v1, v2=v2)


def _stop_case_in_words(case: StopCase) -> Message:
    return say("From %(hours)s hours stopped: %(v3)s yen", hours=case.from_hours, v3=case.v3)


def _site_in_words(site: SiteRow) -> object:
    text = f"{site.number} {site.kw:,} kW"
    if site.patterns == {1}:
        return text
    runs = [[n for _place, n in run] for _gap, run in groupby(enumerate(sorted(site.patterns)), lambda p: p[1] - p[0])]
    numbers = ", ".join(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)
    return say("%(site)s (patterns %(numbers)s)", site=text, numbers=numbers)


class RowsField(TextField):
    """Cleans to a list. Its stored form stays the text."""

    def __init__(
        self, read: Callable[..., Any], widths: tuple[int, ...], word: Callable[[Any], object], **options: Any
    ) -> None:
        super().__init__(max_length=LONGEST_TEXT, widget=forms.Textarea(attrs={"rows": 5}), **options)
        self.read, self.widths, self.word = read, widths, word

    def shown(self, text: str) -> str:
        """Each row with its units, for the application's page and the contract."""
        try:
            return "\n".join(str(self.word(row)) for row in self.clean(text))
        except forms.ValidationError:
            return text

    def clean(self, value: Any) -> list[Any]:
        rows = []
        for number, line in enumerate(super().clean(value).splitlines(), start=1):
            if values := cells.plain(line).split():
                try:
                    if len(values) not in self.widths:
                        raise BadValue(say("Give %(count)s values, with spaces between.", count=self.widths[-1]))
                    rows.append(self.read(*values))
                except BadValue as fault:
                    text = say("Line %(number)s: %(cause)s", number=number, cause=fault.cause)
                    raise forms.ValidationError(str(text)) from None
        return rows


class InstantField(forms.DateTimeField):
    widget = forms.DateTimeInput(attrs={"type": "datetime-local"}, format="%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        try:
            return read_instant(value) if value else None
        except BadValue as fault:
            raise forms.ValidationError(str(fault.cause)) from None


def sites_field() -> RowsField:
    help_text = _(
        "A line for each site: its point number and the kW that it can provide. "
        "For list patterns add the patterns that it belongs to, as in 1,3-5."
    )
    return RowsField(_site, (2, 3), _site_in_words, label=_("sites"), help_text=help_text)


def bands_field(**options: Any) -> RowsField:
    help_text = _(
        "A line for each band: the kWh in a half-hour at which it starts, V1 and V2, as in 0 12.50 11.00. "
        "A generator starts at 0. Anything else starts at -9999999, and also has a band from 0."
    )
    return RowsField(
        _band, (3,), _band_in_words, label=_("output bands with V1 and V2"), help_text=help_text, **options
    )


def stop_cases_field() -> RowsField:
    help_text = _("A line for each case: the hours stopped at which it starts, and V3 in yen, as in 0 3000000.")
    return RowsField(
        _stop_case, (2,), _stop_case_in_words, label=_("lengths of stop with V3"), help_text=help_text, required=False
    )


def v4_field() -> NumberField:
    return NumberField(label=_("V4 (yen a kWh)"), required=False)


def prices_in(values: dict[str, Any]) -> Prices:
    return Prices(values.get("bands") or [], values.get("stop_cases") or [], values.get("v4"))
