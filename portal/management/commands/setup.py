import os
import sys
from getpass import getpass
from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.base import CommandError, CommandParser
from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from contracts.applications.fields import plain
from contracts.core.models import User
from contracts.register.models import Operator
from contracts.register.queries import operator
from portal.accounts import staff
from portal.management.base import TakusoCommand

OPERATOR = ("name", "address", "registration_number", "area")
ADMINISTRATOR = ("username", "email")
PASSWORD = "TAKUSO_ADMIN_PASSWORD"


class Command(TakusoCommand):
    help = (
        "Take an empty installation to the operator's details and a first administrator. "
        f"It asks for what the options leave out. A script gives the password in {PASSWORD}."
    )
    needs_tables = False

    def add_arguments(self, parser: CommandParser) -> None:
        for name in (*OPERATOR, *ADMINISTRATOR):
            parser.add_argument(f"--{name.replace('_', '-')}", choices=Operator.Area.values if name == "area" else None)
        parser.add_argument("--no-input", "--noinput", action="store_true", help="ask nothing")

    def handle(self, *args: Any, no_input: bool, **options: Any) -> None:
        call_command("migrate", verbosity=0, skip_checks=True)
        if User.objects.filter(is_superuser=True, is_active=True).exists():
            raise CommandError(_("This installation already has an administrator. Make changes in /admin/."))
        self.asks = not no_input
        details, user = operator(), User(is_staff=True, is_superuser=True)
        try:
            for record, names in ((details, OPERATOR), (user, ADMINISTRATOR)):
                for name in names:
                    setattr(record, name, self.value(record, name, options[name]))
            password = self.password(user)
        except (EOFError, KeyboardInterrupt):
            raise CommandError(_("Setup was stopped, and nothing was saved.")) from None
        if User.objects.filter(username=user.username).exists():
            raise CommandError(_("A user with that username already exists."))
        with transaction.atomic():
            details.save()
            staff.save(user, password=password, by=None)
        self.stdout.write(_("Ready. Run `takuso serve`, and sign in as %(name)s.") % {"name": user.username})

    def value(self, record: Any, name: str, given: str | None) -> str:
        """The option, or else the answer to a question, which is asked again until it is valid."""
        field, default = record._meta.get_field(name), getattr(record, name)
        label = _("name of the grid operator") if name == "name" else field.verbose_name
        hint = f" ({', '.join(Operator.Area.values)})" if field.choices else ""
        while True:
            text = given
            if text is None and self.asks:
                text = input(f"{capfirst(label)}{hint}{f' [{default}]' if default else ''}: ")
            text = (text or "").strip() or default
            try:
                forms.CharField(required=name in ("name", "username")).clean(text)
                return field.clean(text if name in ("name", "address") else plain(text), record)
            except ValidationError as error:
                self.complain(f"--{name.replace('_', '-')}", error, can_retry=given is None)

    def password(self, user: User) -> str:
        given = os.environ.get(PASSWORD)
        ask = getpass if sys.stdin.isatty() else input
        while True:
            password = given or (ask(f"{_('Password')}: ") if self.asks else "")
            try:
                validate_password(password, user)
                if not given and ask(f"{_('Password (again)')}: ") != password:
                    raise ValidationError(_("The two passwords differ."))
                return password
            except ValidationError as error:
                self.complain(PASSWORD, error, can_retry=not given)

    def complain(self, source: str, error: ValidationError, *, can_retry: bool) -> None:
        if not (can_retry and self.asks):
            raise CommandError(f"{source}: {' '.join(error.messages)}")
        self.stderr.write(" ".join(error.messages))
