"""自家発補給 (約款19(2)ニ, 附則14(1))."""

from collections.abc import Sequence
from datetime import date

from contracts.terms.half_hours import midnight
from settlement.rules.special import energy, hours, power
from settlement.rules.usage import MICRO
from settlement.rules.wheeling.facts import Facts, Stretch
from settlement.special.models import Backup, BackupUse, CurtailmentHours


def curtailed(first: date, end: date) -> hours.Hours:
    found = CurtailmentHours.objects.filter(starts_at__lt=midnight(end), ends_at__gt=midnight(first))
    return list(found.values_list("starts_at", "ends_at"))


def ordinary_peak(backups: Sequence[Backup], uses: Sequence[BackupUse], first: date, end: date, peak: int) -> int:
    """A period in which backup was used counts for the ordinary power without the backup's."""
    if not _within(uses, first, end):
        return peak
    kw = max((each.kw for each in backups if each.start_date < end and first < each.days[1]), default=0)
    return max(peak - kw * MICRO, 0)


def add(facts: Facts, stretch: Stretch, backups: Sequence[Backup], uses: Sequence[BackupUse]) -> None:
    if not (backup := next((each for each in backups if each.holds_on(stretch.first)), None)):
        return
    first, end = facts.span.first, facts.span.end
    halving = None
    if not (used := _within(uses, first, end)):
        halving = power.UNUSED
    elif backup.has_light_load_measure and all(use.is_for_light_load for use in used):
        is_light = hours.light_load(first, end, curtailed(first, end))
        if all(is_light[energy.touched(first, end, *use.hours)].all() for use in used):
            halving = power.LIGHT_ONLY
    power.add_backup(facts, stretch, backup.kw, halving)


def _within(uses: Sequence[BackupUse], first: date, end: date) -> list[BackupUse]:
    return [use for use in uses if use.starts_at < midnight(end) and midnight(first) < use.ends_at]
