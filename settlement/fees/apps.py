from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class FeesConfig(AppConfig):
    name = "settlement.fees"
    verbose_name = _("Study fees")
