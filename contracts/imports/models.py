from django.db import models
from django.utils.translation import gettext_lazy as _

from contracts.core import clock
from contracts.core.models import User
from contracts.core.tries import Tried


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


class Upload(Tried):
    """Files sent from a page. A worker checks them, and loads them once their sender has seen the preview."""

    class State(models.TextChoices):
        CHECKING = "checking", _("Being checked")
        CHECKED = "checked", _("Awaiting confirmation")
        LOADING = "loading", _("Being loaded")
        LOADED = "loaded", _("Loaded")
        REFUSED = "refused", _("Could not be loaded")
        DISCARDED = "discarded", _("Discarded")

    names = models.TextField(_("file name"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.CHECKING, db_index=True)
    again = models.BooleanField(default=False)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("uploaded by"))
    uploaded_at = models.DateTimeField(_("uploaded at"), default=clock.now)
    queued_at = models.DateTimeField(default=clock.now)
    outcomes = models.JSONField(default=list)

    class Meta:
        verbose_name = _("file upload")
        verbose_name_plural = _("file uploads")

    def __str__(self) -> str:
        return self.names

    @property
    def is_waiting(self) -> bool:
        return self.state in (self.State.CHECKING, self.State.LOADING)


class UploadedContent(models.Model):
    """The bytes, where any worker can reach them. They are deleted once the upload is settled either way."""

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="contents")
    name = models.TextField()
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name
