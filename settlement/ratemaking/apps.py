from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RatemakingConfig(AppConfig):
    name = "settlement.ratemaking"
    verbose_name = _("Rate-making")
