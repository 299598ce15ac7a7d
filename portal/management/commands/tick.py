from typing import Any

from contracts.core.tasks import tick
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Do beat's scheduled work once. Run it from cron in an installation that has no broker."

    def handle(self, *args: Any, **options: Any) -> None:
        tick()
