"""What every group's settlement of one month reads, each thing once."""

from collections import defaultdict
from datetime import date
from functools import cached_property

from contracts.register import queries as register
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import SLOTS, add_months
from contracts.terms.periods import Schedule
from contracts.terms.tariff import Tariff
from settlement.balancing import hooks, prices
from settlement.balancing.models import Baseline, PlantShare
from settlement.balancing.models.base import during
from settlement.balancing.plan_book import PlanBook
from settlement.metering.packing import Integers
from settlement.rules.balancing.energy import with_losses
from settlement.rules.spans import NO_EDITION
from settlement.rules.usage import MICRO
from settlement.rules.working import MissingInput


class Period:
    """A calendar month (約款29(3)). Its half-hours are slots, counted from its start."""

    def __init__(self, month: date, *, until: date = date.max, tariff: Tariff | None = None) -> None:
        """`until` leaves out the days from then on, for an estimate."""
        self.first, self.end = month, add_months(month, 1)
        self.until = min(self.end, max(until, month))
        self.tariff = tariff or register.tariff()
        self.book = PlanBook(self.first, self.end)
        self.size = self.book.size
        self._prices: dict[str, prices.Prices] = {}

    def slots(self, first: date, end: date | None) -> range:
        """The month's slots within a half-open range of days."""
        start, stop = max(first, self.first), min(end or self.until, self.until)
        return range((start - self.first).days * SLOTS, (max(start, stop) - self.first).days * SLOTS)

    def days_of(self, group: BalancingGroup) -> tuple[date, date]:
        contract = group.contract
        return max(self.first, contract.start_date), min(self.until, contract.end_date or self.until)

    def day(self, slot: int) -> date:
        return self.book.days[slot // SLOTS]

    def prices(self, kind: str) -> prices.Prices:
        if kind not in self._prices:
            self._prices[kind] = prices.half_hourly(kind, self.first, self.end)
        return self._prices[kind]

    def whole_kwh(self, sums: dict[str, Integers], first: date, end: date) -> list[int]:
        """Energy by voltage, with each day's loss rates, in whole kWh for every slot. Zero outside those days."""
        kwh = [0] * self.size
        for start, stop, edition in self.tariff.cut(first, end):
            if edition is None:
                raise MissingInput(NO_EDITION(day=start))
            part = slice(self.slots(start, stop).start, self.slots(start, stop).stop)
            if sums:
                metered = {name: values[part].tolist() for name, values in sums.items()}
                kwh[part] = with_losses(metered, edition.rules["loss_percent"], MICRO)
        return kwh

    @cached_property
    def first_groups(self) -> dict[int, int]:
        """The ID of each contract's first group, which takes the points that name none."""
        return {group.contract_id: group.pk for group in reversed(self.book.groups.values())}

    @cached_property
    def schedules(self) -> dict[int, Schedule]:
        return register.schedules()

    @cached_property
    def shares(self) -> dict[int, list[PlantShare]]:
        found = defaultdict(list)
        for share in PlantShare.objects.filter(during(self.first, self.end)).select_related("group__contract", "point"):
            found[share.point_id].append(share)
        return dict(found)

    @cached_property
    def baselines(self) -> list[Baseline]:
        rows = Baseline.objects.filter(during(self.first, self.end)).select_related("group__contract")
        return list(rows.prefetch_related("points").order_by("pk"))

    @cached_property
    def instructed(self) -> list[hooks.Instructed]:
        return [each for answer in hooks.instructed_energy(self.first, self.end) for each in answer]

    @cached_property
    def restated(self) -> dict[int, list[hooks.Restated]]:
        found = defaultdict(list)
        for answer in hooks.restated_energy(self.first, self.end):
            for each in answer:
                found[each.point_id].append(each)
        return dict(found)
