from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class WheelingConfig(AppConfig):
    name = "settlement.wheeling"
    verbose_name = _("Wheeling")
