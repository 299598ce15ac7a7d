from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SpecialConfig(AppConfig):
    name = "settlement.special"
    verbose_name = _("Special measures")
