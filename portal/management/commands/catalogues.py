from typing import Any

from django.core.management.base import BaseCommand, CommandError

from portal import catalogues


class Command(BaseCommand):
    help = "For developers: update the catalogues in portal/locale/ja, and list what still needs Japanese."

    def handle(self, *args: Any, **options: Any) -> None:
        if not (catalogues.ROOT / "templates").is_dir():
            raise CommandError("Run this in a checkout.")
        if untranslated := catalogues.update():
            raise CommandError("\n".join(["Not translated:", *(str(text) for _, text in untranslated)]))
