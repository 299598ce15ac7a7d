from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _

from contracts.core.models import User
from portal.accounts import second_factor, staff
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Let a user back in: lift their lockout and forget their second factor."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        if not (user := User.objects.filter(username=username).first()):
            raise CommandError(_("There is no user called %(name)s.") % {"name": username})
        staff.unlock(user)
        if user.is_staff:
            second_factor.reset(user, by=None)
        self.stdout.write(_("%(name)s can sign in again. Staff then set up a new second factor.") % {"name": username})
