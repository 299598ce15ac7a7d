from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class CheckingConfig(AppConfig):
    name = "settlement.checking"
    verbose_name = _("Bill checking")
