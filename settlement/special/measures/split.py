"""Each retailer's part of a split site, as facts for the ordinary rule (約款19(2)イ(ハ), 30(1)ロ, 31(19))."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from msgspec.structs import replace

from contracts.terms.messages import Message, phrase
from contracts.terms.rounding import half_up
from contracts.terms.services import SERVICES, Method
from settlement.rules.spans import Calendar
from settlement.rules.special import energy, split
from settlement.rules.special.energy import Values
from settlement.rules.usage import MICRO, whole_kwh
from settlement.rules.wheeling import charges
from settlement.rules.wheeling.facts import Facts, Peak, Stretch, Terms
from settlement.rules.wheeling.power import NO_HISTORY, Window, peak_windows
from settlement.rules.working import Due, MissingInput
from settlement.special.measures.metering import loaded_days
from settlement.special.models import NotifiedDay, Share, Split
from settlement.wheeling.hooks import Reader

NOT_NOTIFIED = phrase("special.hold.notified", "The split supply lacks its notified energy from %(day)s.")
NOT_A_PARTY = phrase(
    "special.hold.split", "From %(day)s the split supply does not match the point's contracts. End it or apply anew."
)
_NOTES = {
    Split.Form.NOTIFIED.value: phrase(
        "special.split.notified", "This contract's part, by notified energy (約款30(1)ロ(イ))"
    ),
    Split.Form.BASE.value: phrase("special.split.base", "This contract's part, by base energy (約款30(1)ロ(ロ))"),
    Split.Form.HOURS.value: phrase("special.split.hours", "This contract's part, by hours of supply (約款30(1)ロ(ハ))"),
}


@dataclass
class Splitter:
    rows: Sequence[Split]
    read_site: Reader

    def during(self, first: date, end: date) -> list[Split]:
        return [row for row in self.rows if row.start_date < end and first < row.days[1]]

    def on(self, day: date) -> Split | None:
        return next((row for row in self.rows if row.holds_on(day)), None)

    def contract_ids(self, first: date, end: date) -> list[int]:
        return sorted({share.contract_id for row in self.during(first, end) for share in row.shares.all()})

    def read(self, contract_id: int | None, first: date, end: date, *, as_demand: bool = False) -> Values:
        """A contract's part on the days of a split, and zero on the others. None has just those others.

        A base is half the contract power: to whole kWh as energy, and exactly as demand (約款31(19)ロ(ロ)).
        """
        site = self.read_site(first, end)
        values = site.copy() if contract_id is None else energy.blank(first, end, 0)
        for row in self.during(first, end):
            start, stop = max(first, row.start_date), min(end, row.days[1])
            here = energy.rows(first, start, stop)
            parts = _divide(row, whole_kwh(site[here]), start, stop, as_demand=as_demand)
            values[here] = 0 if contract_id is None else parts.get(contract_id, 0)
        return values

    def facts_for(
        self, contract_id: int, whole: Facts, calendar: Calendar, ordinary: Callable[[Split, Share, Window, int], int]
    ) -> Facts | None:
        """Outside the split, the point's own contract keeps the whole site's stretches."""
        stretches = []
        for stretch in whole.stretches:
            if row := self.on(stretch.first):
                _check(row, whole, stretch)
                if share := share_of(row, contract_id):
                    stretches.append(self._stretch(row, share, stretch))
                    if not share.contract_kw:
                        stretches[-1].measured = self._peak(row, share, whole, stretches[-1], calendar, ordinary)
            elif contract_id == whole.span.contract_id:
                stretches.append(replace(stretch))
        if not stretches:
            return None
        span = replace(whole.span, contract_id=contract_id, first=stretches[0].first, end=stretches[-1].end)
        return replace(whole, span=span, stretches=stretches, recorded_kw=None, amendments=())

    def _stretch(self, row: Split, share: Share, whole: Stretch) -> Stretch:
        site, first, end = whole.terms, whole.first, whole.end
        terms = Terms(
            share.contract_id,
            site.district_id,
            row.start_date,
            row.end_date,
            SERVICES[share.service],
            Method.AGREED if share.contract_kw else Method.MEASURED,
            Decimal(share.contract_kw) if share.contract_kw else None,
            site.standby_a_kw and Decimal(share.standby_a_kw or 0),
            site.standby_b_kw and Decimal(share.standby_b_kw or 0),
            site.peak_shift_kw and Decimal(share.peak_shift_kw or 0),
        )
        own = Stretch(first, end, terms, whole.edition, whole.is_suspended, power_factor=whole.power_factor)
        if whole.usage:
            values = self.read(share.contract_id, first, end)
            if gap := energy.gap_in(values, first):
                raise MissingInput(NOT_NOTIFIED(day=gap.first_date))
            peak = int(self.read(share.contract_id, first, end, as_demand=True).max())
            own.usage = replace(energy.known_usage(values, first, is_rounded=False), peak=peak)
            own.energy_notes = (note_of(row),)
        return own

    def _peak(
        self,
        row: Split,
        share: Share,
        whole: Facts,
        stretch: Stretch,
        calendar: Calendar,
        ordinary: Callable[[Split, Share, Window, int], int],
    ) -> Peak:
        """The twelve-month peak of the contract's own part, since it began to have one."""
        since = row.start_date
        for earlier in reversed(self.rows):
            if earlier.end_date == since and share_of(earlier, share.contract_id):
                since = earlier.start_date
        span = replace(whole.span, first=stretch.first, end=min(whole.span.end, row.days[1]))
        windows = peak_windows([replace(stretch.terms, start_date=since)], span, calendar)
        first = windows[-1].first
        values = self.read(share.contract_id, first, span.end, as_demand=True)
        for each in whole.stretches:
            if each.is_suspended:
                values[energy.rows(first, each.first, each.end)] = 0
        peaks = []
        for window in windows:
            own = values[energy.rows(first, window.first, window.end)]
            if gap := energy.gap_in(own, window.first):
                raise MissingInput(NO_HISTORY(period=window.period_date, day=gap.first_date))
            peaks.append(Peak(ordinary(row, share, window, 2 * int(own.max())), window.period_date))
        return max(peaks, key=lambda peak: peak.power)


def note_of(row: Split) -> Message:
    return _NOTES[row.form]


def share_of(row: Split, contract_id: int) -> Share | None:
    return next((share for share in row.shares.all() if share.contract_id == contract_id), None)


def takes_backup(row: Split, share: Share) -> bool:
    """約款19(2)ニ(イ), (ロ)."""
    return row.form == Split.Form.HOURS or not share.is_adjusted


def divided(shares: Sequence[Facts], adjusted_id: int, single: list[Due]) -> list[Due]:
    return split.adjusted(single, {facts.span.contract_id: charges.price(facts) for facts in shares}, adjusted_id)


def _check(row: Split, whole: Facts, stretch: Stretch) -> None:
    shares, service = row.shares.all(), stretch.terms.service
    fits = (
        (own.voltage, own.is_temporary) == (service.voltage, service.is_temporary)
        and (share.contract.end_date or date.max) >= stretch.end
        for share in shares
        for own in [SERVICES[share.service]]
    )
    if not (all(fits) and share_of(row, whole.span.contract_id)):
        raise MissingInput(NOT_A_PARTY(day=stretch.first))


def _divide(row: Split, site: Values, first: date, end: date, *, as_demand: bool) -> dict[int, Values]:
    other, adjusted = sorted(row.shares.all(), key=lambda share: share.is_adjusted)
    if row.form == Split.Form.HOURS:
        parts = split.by_hours(site, adjusted.first_slot or 0, adjusted.end_slot or 0)
    elif row.form == Split.Form.BASE:
        base = Fraction(adjusted.contract_kw or 0) / 2
        parts = split.up_to(site, int(base * MICRO) if as_demand else half_up(base) * MICRO)
    else:
        notified = loaded_days(NotifiedDay.objects.filter(point=row.point_id), first, end)
        parts = split.up_to(site, whole_kwh(notified))
    return {adjusted.contract_id: parts[0], other.contract_id: parts[1]}
