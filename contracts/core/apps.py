from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from contracts.terms.messages import use_translator


class CoreConfig(AppConfig):
    name = "contracts.core"
    verbose_name = _("System")

    def ready(self) -> None:
        from contracts.core import changes, database, triggers  # noqa: F401 (database registers a lookup)

        use_translator(gettext)
        changes.watch_facts()
        pre_migrate.connect(triggers.before_migrating, sender=self)
        post_migrate.connect(triggers.after_migrating, sender=self)
        autodiscover_modules("registrations")
