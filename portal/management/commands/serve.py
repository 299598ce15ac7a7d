from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from portal.management.base import TakusoCommand
from portal.server import serve


class Command(TakusoCommand):
    help = "Serve the portal, the admin and the API."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--workers", type=int, default=2, help="processes, each with four threads")

    def handle(self, *args: Any, port: int, host: str, workers: int, **options: Any) -> None:
        self.stdout.write(_("Serving at %(url)s. Stop with Ctrl+C.") % {"url": f"http://{host}:{port}/"})
        self.stdout.flush()
        serve(port=port, host=host, workers=max(workers, 1))
