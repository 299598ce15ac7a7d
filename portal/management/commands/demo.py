from typing import Any

from django.core.management import CommandError, call_command
from django.utils.translation import gettext as _

from portal import server
from portal.demo import story
from portal.management.base import TakusoCommand
from settlement.billing import review
from settlement.billing.models import Invoice


class Command(TakusoCommand):
    help = "Create a made-up grid operator with a year of history, and serve its portal."
    needs_tables = False

    def add_arguments(self, parser: Any) -> None:
        parser.add_argument("--no-serve", action="store_true", help="stop before serving")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, no_serve: bool, port: int, **options: Any) -> None:
        call_command("migrate", verbosity=0, skip_checks=True)
        if story.is_present():
            self.stdout.write(_("The demo is already here, and its data is kept."))
            sign_ins = story.sign_ins()
        elif story.has_other_data():
            raise CommandError(_("This installation holds other data. Set TAKUSO_HOME to an empty folder."))
        else:
            self.stderr.write(_("Creating a made-up year of history."), style_func=str)
            sign_ins = story.play(lambda month: self.stderr.write(f"  {month:%Y-%m}", style_func=str))

        self.stdout.write("\n" + _("Issued:"))
        for line in review.summary(Invoice.objects.exclude(number=None)):
            self.stdout.write(f"  {line}")
        self.stdout.write("\n" + _("Portal: %(url)s") % {"url": f"http://127.0.0.1:{port}/"})
        self.stdout.write(_("Staff: %(url)s") % {"url": f"http://127.0.0.1:{port}/admin/"})
        for who, username, password in sign_ins:
            self.stdout.write(f"  {username:<12} {password}  {who}")
        self.stdout.flush()
        if not no_serve:
            server.serve(port=port)
