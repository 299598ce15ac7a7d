"""Published prices, and the inputs from which staff work the imbalance price out again."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core.models import Frozen
from contracts.imports.models import Loadable
from contracts.register.models import Operator


class PriceDay(Frozen, Loadable):
    """A day's 48 prices from one file. The latest publication wins, and among equals the latest load."""

    class Kind(models.TextChoices):
        SHORTAGE = "shortage", _("Imbalance price for shortage")
        SURPLUS = "surplus", _("Imbalance price for surplus")
        SPOT = "spot", _("Day-ahead area price")
        AVOIDED = "avoided", _("Avoided cost")
        AVOIDED_OWN = "avoided_own", _("Avoided cost for a retailer's own FIT contracts")
        RISK = "risk", _("Imbalance risk unit price")
        FORECAST = "forecast", _("Forecast error unit price")

    kind = models.CharField(_("kind of price"), max_length=15, choices=Kind)
    area = models.CharField(_("area"), max_length=10, choices=Operator.Area)
    date = models.DateField(_("day of supply"))
    published_at = models.DateTimeField(_("published at"))
    values = models.JSONField(editable=False)
    """Yen/kWh as text, and null where there is none. Only the two FIT fees include tax."""

    class Meta:
        verbose_name = _("day of market prices")
        verbose_name_plural = _("market prices")
        indexes = [models.Index(fields=["kind", "date"])]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.date:%Y/%m/%d}"


class PriceInputs(Loadable):
    """A day's balancing instructions and reserve margins. No charge rests on them."""

    date = models.DateField(_("day of supply"), unique=True)
    rows = models.JSONField(editable=False)
    """[slot, signal, price, quantity, interval]."""

    class Meta:
        verbose_name = verbose_name_plural = _("check of imbalance prices")

    def __str__(self) -> str:
        return f"{self.date:%Y/%m/%d}"
