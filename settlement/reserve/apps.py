from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ReserveConfig(AppConfig):
    name = "settlement.reserve"
    verbose_name = _("Reserve capacity")
