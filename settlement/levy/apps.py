from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class LevyConfig(AppConfig):
    name = "settlement.levy"
    verbose_name = _("Change levy")
