import unicodedata
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _

from contracts.register.models import Party
from portal.accounts import tokens
from portal.accounts.models import Token
from portal.management.base import TakusoCommand


class Command(TakusoCommand):
    help = "Make a read-only API token for a party, and print it alone."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("code", metavar="事業者コード")
        parser.add_argument("--write", action="store_true", help="let it make applications and submit plans")
        parser.add_argument("--name", default="takuso token", help="what the token is for")

    def handle(self, *args: Any, code: str, write: bool, name: str, **options: Any) -> None:
        party = Party.objects.filter(code=unicodedata.normalize("NFKC", code).strip()).first()
        if not party:
            raise CommandError(_("No party has the code %(code)s.") % {"code": code})
        scope = Token.Scope.WRITE if write else Token.Scope.READ
        self.stdout.write(tokens.make(party, name=name[:100], scope=scope, by=None))
