from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.models import User


class LoadedFile(models.Model):
    """A file that was stored. Rows written in bulk point here for their history, and a higher ID is newer."""

    name = models.TextField(_("file name"))
    kind = models.CharField(_("kind of file"), max_length=40)
    sha256 = models.CharField("SHA-256", max_length=64, db_index=True)
    rows = models.BigIntegerField(_("rows"), default=0)
    loaded_at = models.DateTimeField(_("loaded at"), default=clock.now)
    loaded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", verbose_name=_("loaded by"))

    class Meta:
        verbose_name = _("loaded file")
        verbose_name_plural = _("loaded files")

    def __str__(self) -> str:
        return self.name


class Loadable(models.Model):
    loaded_file = models.ForeignKey(
        LoadedFile,
        models.PROTECT,
        null=True,
        editable=False,
        db_index=False,
        db_constraint=False,
        related_name="+",
        verbose_name=_("loaded file"),
    )

    class Meta:
        abstract = True
