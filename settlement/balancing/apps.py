from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class BalancingConfig(AppConfig):
    name = "settlement.balancing"
    verbose_name = _("Generation and balancing")
