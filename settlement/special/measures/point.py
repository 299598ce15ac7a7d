"""All of one point's measures, in the order in which they apply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from fractions import Fraction
from functools import cached_property, partial

from msgspec import structs

from contracts.terms.calendar import add_months
from contracts.terms.periods import Schedule
from settlement.rules.spans import Calendar, Span, split_days
from settlement.rules.special import additions, power
from settlement.rules.special.relief import postpones
from settlement.rules.usage import Usage
from settlement.rules.wheeling.facts import Facts, Stretch, Terms
from settlement.rules.wheeling.power import Window
from settlement.special import models
from settlement.special.measures import backup, lines, peak_shift, relief, split, storage
from settlement.special.measures.metering import Metering
from settlement.wheeling.hooks import Reader
from settlement.wheeling.pricing import Pricer
from settlement.wheeling.sites import Site


@dataclass
class PointMeasures:
    """`settlement.wheeling.hooks.Measures` says what each method is for."""

    point_id: int
    meters: list[models.Meter] = field(default_factory=list)
    estimates: list[models.Estimate] = field(default_factory=list)
    splits: list[models.Split] = field(default_factory=list)
    backups: list[models.Backup] = field(default_factory=list)
    backup_uses: list[models.BackupUse] = field(default_factory=list)
    storages: list[models.Storage] = field(default_factory=list)
    standby_uses: list[models.StandbyUse] = field(default_factory=list)
    power_factors: list[models.PowerFactorChange] = field(default_factory=list)
    endings: list[models.PeakShiftEnding] = field(default_factory=list)
    reliefs: list[models.Relief] = field(default_factory=list)

    @cached_property
    def metering(self) -> Metering:
        return Metering(self.point_id, self.meters, self.estimates)

    @cached_property
    def splitter(self) -> split.Splitter:
        return split.Splitter(self.splits, self.metering.read)

    @property
    def reader(self) -> Reader | None:
        return self.metering.read if self.meters or self.estimates else None

    def schedules(self, timeline: Sequence[Terms], usual: Mapping[int, Schedule]) -> Mapping[int, Schedule] | None:
        return self.metering.schedules((terms.district_id for terms in timeline), usual)

    def obligation_date(self, usual: date) -> date:
        is_postponed = any(postpones(row.disaster.disaster_date, usual) for row in self.reliefs)
        return add_months(usual, 1) if is_postponed else usual

    def others(self, span: Span) -> list[Span]:
        found, rows = [], self.splitter.during(span.first, span.end)
        for contract_id in self.splitter.contract_ids(span.first, span.end):
            if contract_id != span.contract_id:
                own = [row for row in rows if split.share_of(row, contract_id)]
                first, end = max(span.first, own[0].start_date), min(span.end, own[-1].days[1])
                found.append(structs.replace(span, contract_id=contract_id, first=first, end=end))
        return found

    def prepare(self, facts: Facts) -> None:
        ranges = [row.days for row in (*self.splits, *self.backups, *self.storages)]
        ranges += [(row.start_date, date.max) for row in self.power_factors if row.earlier_percent]
        facts.stretches = [
            structs.replace(stretch, first=first, end=end)
            for stretch in facts.stretches
            for first, end, _ in split_days(stretch.first, stretch.end, ranges)
        ]

    def is_estimated(self, first: date, end: date) -> bool:
        return bool(self.estimates and self.metering.with_estimates(first, end)[1])

    def recorded_peak(self, day: date, power: int) -> int:
        return self.metering.corrected(day, power)

    def ordinary_peak(self, window: Window, power: int) -> int:
        return backup.ordinary_peak(self.backups, self.backup_uses, window.first, window.end, power)

    def set_power(self, facts: Facts) -> None:
        for stretch in facts.stretches:
            if stretch.terms.service.has_basic_charge:
                backup.add(facts, stretch, self.backups, self.backup_uses)
                if row := storage.on(self.storages, stretch):
                    storage.set_power(facts, stretch, row)

    def amend(self, facts: Facts, site: Site, calendar: Calendar, pricer: Pricer) -> None:
        self.set_power(facts)
        lines.set_power_factor(facts, self.power_factors)
        is_estimated, stored = False, {}
        for stretch in facts.stretches:
            if stretch.usage and self.reader:
                used = self.metering.with_estimates(stretch.first, stretch.end)[1] if self.estimates else []
                stretch.energy_notes += tuple(self.metering.notes(stretch.first, stretch.end, used))
                is_estimated |= bool(used)
            if stretch.usage and (row := storage.on(self.storages, stretch)):
                stored[stretch.first] = storage.stored_energy(stretch, row, self.metering)
                power.charge_storage_energy(stretch, stored[stretch.first], row.loss_percent)

        shares = self._shares(facts, calendar, stored) if facts.other_contract_ids else []
        damages = [d for row in self.reliefs if (d := relief.damage(row, facts, self.standby_uses, self.metering.read))]
        lines.add_standby_excess(facts, self.standby_uses, self.metering.read)
        for share in shares:
            lines.add_standby_excess(share, self.standby_uses, partial(self.splitter.read, share.span.contract_id))
        for each in (facts, *shares):
            relief.add(each, self.reliefs, damages)
        if since := peak_shift.clawback_start(self.endings, site.timeline, facts):
            alone = structs.replace(site, measures=replace(self, endings=[], splits=[]))
            earlier = peak_shift.earlier_charges(pricer, alone, facts, since)
            facts.amendments += (partial(additions.clawed_back, earlier),)
        if shares:
            last = self.splitter.during(facts.span.first, facts.span.end)[-1]
            adjusted_id = next(share.contract_id for share in last.shares.all() if share.is_adjusted)
            facts.amendments += (partial(split.divided, shares, adjusted_id),)
        if is_estimated:
            facts.amendments += (additions.marked_estimated,)

    def _shares(self, whole: Facts, calendar: Calendar, stored: Mapping[date, Usage]) -> list[Facts]:
        def ordinary(row: models.Split, share: models.Share, window: Window, peak: int) -> int:
            return self.ordinary_peak(window, peak) if split.takes_backup(row, share) else peak

        site_stretches = {stretch.first: stretch for stretch in whole.stretches}
        found = []
        for contract_id in (whole.span.contract_id, *whole.other_contract_ids):
            if facts := self.splitter.facts_for(contract_id, whole, calendar, ordinary):
                found.append(facts)
                for stretch in facts.stretches:
                    self._amend_share(facts, stretch, whole, site_stretches[stretch.first], stored.get(stretch.first))
        return found

    def _amend_share(self, facts: Facts, own: Stretch, whole: Facts, site: Stretch, stored: Usage | None) -> None:
        """Backup and storage apply to each retailer too. Storage is divided as the site's power and energy are."""
        if not (row := self.splitter.on(own.first)) or not (share := split.share_of(row, facts.span.contract_id)):
            return
        has_power = own.terms.service.has_basic_charge
        if has_power and split.takes_backup(row, share):
            backup.add(facts, own, self.backups, self.backup_uses)
        if measure := storage.on(self.storages, own):
            if has_power and site.terms.service.has_basic_charge:
                kw, of = (Fraction(power.contracted(*pair).quantity) for pair in ((facts, own), (whole, site)))
                storage.set_power(facts, own, measure, min(kw / of, Fraction(1)))
            if stored and own.usage and site.usage and site.usage.total:
                part = storage.part_of(own.usage, Fraction(stored.total, site.usage.total))
                power.charge_storage_energy(own, part, measure.loss_percent)
