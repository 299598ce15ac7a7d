"""What providers submit and what the operator records. Submissions are only added, and the newest holds."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from contracts.core import clock
from contracts.core.fields import ExactField, choices_of
from contracts.core.models import Fact, Frozen, Reach, User
from contracts.imports.models import Loadable
from contracts.register.models import Point
from contracts.terms.calendar import JAPAN
from contracts.terms.half_hours import when
from settlement.reserve.models.contract import Resource
from settlement.rules.reserve import treatment
from settlement.rules.reserve.prices import Band, Prices, StopCase
from settlement.rules.reserve.resources import Kind


def order_choices() -> list[tuple[str, Any]]:
    return choices_of(treatment.ORDER_LABELS)


def emergency_choices() -> list[tuple[str, Any]]:
    return choices_of(treatment.EMERGENCY_LABELS)


def exclusion_choices() -> list[tuple[str, Any]]:
    return choices_of(treatment.EXCLUSION_LABELS)


def _reason(label: Any) -> "models.CharField[str, str]":
    return models.CharField(label, max_length=200, blank=True)


def _kw(label: Any) -> "models.PositiveIntegerField[int | None, int | None]":
    return models.PositiveIntegerField(label, null=True, blank=True)


class Entry(Fact, Loadable):
    party_path = "resource__contract__party"

    resource = models.ForeignKey(
        Resource, models.PROTECT, related_name="%(class)ss", verbose_name=_("reserve resource")
    )
    recorded_at = models.DateTimeField(_("recorded at"), default=clock.now, editable=False)
    recorded_by = models.ForeignKey(
        User, models.PROTECT, null=True, editable=False, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        abstract = True


class Span(Entry):
    """Holds for every half-hour that it reaches into."""

    starts_at: "models.DateTimeField[datetime, datetime]" = models.DateTimeField(_("starts at"), db_index=True)
    ends_at: Any = models.DateTimeField(_("ends at"))

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.resource.code} {when(self.starts_at)}"

    def reach(self) -> Reach:
        return self.resource.reach_from(self.starts_at.astimezone(JAPAN).date())


class PriceSheet(Span, Frozen):
    """運用規程14: one operating pattern's prices. With no end they are the default prices (初期登録単価)."""

    ends_at = models.DateTimeField(_("ends at"), null=True, blank=True)
    operating_pattern = models.PositiveSmallIntegerField(_("operating pattern"), default=1)
    bands = models.JSONField(editable=False)
    """[[from kWh, "V1", "V2"], ...]"""
    stop_cases = models.JSONField(default=list, editable=False)
    """[[from hours, V3], ...]"""
    v4 = ExactField(_("V4 (yen a kWh)"), null=True, blank=True)

    class Meta:
        verbose_name = _("reserve price sheet")
        verbose_name_plural = _("reserve price sheets")

    @property
    def prices(self) -> Prices:
        bands = [Band(floor, Decimal(v1), Decimal(v2)) for floor, v1, v2 in self.bands]
        return Prices(bands, [StopCase(*case) for case in self.stop_cases], self.v4, self.ends_at is None)

    @classmethod
    def of(cls, prices: Prices, **fields: Any) -> "PriceSheet":
        bands = [[band.from_kwh, f"{band.v1:f}", f"{band.v2:f}"] for band in prices.bands]
        return cls(bands=bands, stop_cases=[list(case) for case in prices.stop_cases], v4=prices.v4, **fields)

    def reach(self) -> Reach:
        return Reach([self.resource.contract.number], self.starts_at.astimezone(JAPAN).date())


class Offer(Span, Frozen):
    """余力提供計画 (運用規程25). A reason says that the function cannot be provided."""

    pattern_number = models.PositiveSmallIntegerField(_("pattern number"), null=True, blank=True)
    up_kw = _kw(_("up reserve (kW)"))
    down_kw = _kw(_("down reserve (kW)"))
    overpower_kw = _kw(_("overpower reserve (kW)"))
    peak_kw = _kw(_("peak mode reserve (kW)"))
    no_up = _reason(_("why up reserve is unavailable"))
    no_down = _reason(_("why down reserve is unavailable"))
    no_overpower = _reason(_("why overpower is unavailable"))
    no_peak = _reason(_("why peak mode is unavailable"))
    no_voltage = _reason(_("why voltage control is unavailable"))
    no_black_start = _reason(_("why black start is unavailable"))
    no_pump = _reason(_("why security pumping is unavailable"))
    is_late = models.BooleanField(_("after the weekly deadline"), default=False, editable=False)

    class Meta:
        verbose_name = _("reserve plan")
        verbose_name_plural = _("reserve plans")

    @property
    def reasons(self) -> list[tuple[str, str]]:
        fields: Any = [field for field in self._meta.fields if field.name.startswith("no_")]
        return [(field.verbose_name, text) for field in fields if (text := getattr(self, field.name))]

    @property
    def offers_anything(self) -> bool:
        """運用規程8(1)(3): only demand states amounts. A generator offers whatever it gives no reason against."""
        if self.up_kw or self.down_kw or self.overpower_kw or self.peak_kw:
            return True
        is_open = (self.resource.offers_up and not self.no_up) or (self.resource.offers_down and not self.no_down)
        return is_open and (not Kind(self.resource.kind).cuts_demand or self.up_kw is self.down_kw is None)


class Baseline(Entry, Frozen):
    """A supply point's day at the sending end, in whole kWh. For a storage plant it is the plan to charge."""

    class Measure(models.TextChoices):
        BASELINE = "baseline", _("Reserve baseline")
        REDUCTION = "reduction", _("Planned demand reduction")

    point = models.ForeignKey(Point, models.PROTECT, related_name="+", verbose_name=_("supply point number"))
    date = models.DateField(_("date"), db_index=True)
    pattern_number = models.PositiveSmallIntegerField(_("pattern number"), default=1)
    measure = models.CharField(_("kind of baseline figure"), max_length=10, choices=Measure, default=Measure.BASELINE)
    kwh = models.JSONField(editable=False)
    """48 values. A null leaves the half-hour as it was."""

    class Meta:
        verbose_name = _("baseline plan")
        verbose_name_plural = _("baseline plans")

    def __str__(self) -> str:
        return f"{self.resource.code} {self.point} {self.date:%Y/%m/%d}"

    def reach(self) -> Reach:
        return self.resource.reach_from(self.date)


class Instruction(Span):
    order = models.CharField(_("instruction given"), max_length=12, choices=order_choices)
    target_kw = models.IntegerField(
        _("instructed power (kW)"),
        null=True,
        blank=True,
        help_text=_("A plant's output, or a list's change from its plan. Negative for charging or for down."),
    )
    operating_pattern = models.PositiveSmallIntegerField(_("operating pattern"), default=1)
    emergency = models.CharField(_("ground of emergency"), max_length=12, choices=emergency_choices, blank=True)
    note = _reason(_("remarks"))
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("reserve instruction")
        verbose_name_plural = _("reserve instructions")


class Exclusion(Span):
    """Half-hours that are not adjustment (運用規程8). A provider's trouble report is one."""

    ends_at = models.DateTimeField(_("ends at"), null=True, blank=True, help_text=_("Leave blank until it is over."))
    ground = models.CharField(_("ground for exclusion"), max_length=12, choices=exclusion_choices)
    note = models.CharField(_("what happened"), max_length=200)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("trouble or exclusion")
        verbose_name_plural = _("troubles and exclusions")


class MarketAward(Span):
    """Half-hours cleared in the balancing market, which change the price, the pattern and the start-ups."""

    is_primary_only = models.BooleanField(_("cleared for primary reserve alone"), default=False)
    pattern_number = models.PositiveSmallIntegerField(_("pattern number"), null=True, blank=True)
    is_start_refunded = models.BooleanField(_("start-up cost refunded in the market"), default=False)
    history = HistoricalRecords()

    class Meta:
        verbose_name = _("balancing market award")
        verbose_name_plural = _("balancing market awards")
