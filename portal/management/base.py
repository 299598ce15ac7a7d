"""What Takuso's own commands share."""

import re
from argparse import ArgumentTypeError
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _

from contracts.terms.messages import Refused


def month_argument(text: str) -> date:
    if match := re.fullmatch(r"(20\d\d)[-/](0?[1-9]|1[0-2])", text):
        return date(int(match[1]), int(match[2]), 1)
    raise ArgumentTypeError(_("%(value)s is not a month. Write it as 2025-05.") % {"value": text})


class TakusoCommand(BaseCommand):
    """Starts without the system checks, which import every page, and reports a failure without a traceback."""

    requires_system_checks: Any = []
    needs_tables = True

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            if self.needs_tables and "core_counter" not in connection.introspection.table_names():
                raise CommandError(_("The database is empty. Run `takuso migrate` first."))
            return super().execute(*args, **options)
        except (Refused, OSError) as error:
            raise CommandError(str(error)) from error
        except DatabaseError as error:
            raise CommandError(_("The database failed: %(error)s") % {"error": error}) from error
