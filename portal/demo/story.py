"""Plays the demo's year."""

import json
from collections.abc import Callable
from datetime import date
from pathlib import Path

from django.conf import settings
from django.db import transaction

from contracts.core import clock
from contracts.core.models import User
from contracts.core.roles import Role
from contracts.register.models import District, Operator, Party
from contracts.terms.calendar import DAY, add_months
from portal.accounts.models import DemoMark
from portal.demo.stage import Demo, SignIn
from portal.discovery import modules
from settlement.billing import issuing, runs
from settlement.billing.models import Run

SETTLEMENT_DAY = 12
"""By then every demo district has been read."""


def is_present() -> bool:
    return DemoMark.objects.exists()


def has_other_data() -> bool:
    return any(model.objects.exists() for model in (Party, District, Operator, User, Run))


@transaction.atomic
def play(on_month: Callable[[date], object]) -> list[SignIn]:
    """One transaction, so that an interrupted demo leaves an empty installation."""
    demo = Demo(clock.today())
    parts = sorted((part for part in modules("portal.demo") if hasattr(part, "ORDER")), key=lambda part: part.ORDER)

    def call(name: str, *args: date) -> None:
        for part in parts:
            if function := getattr(part, name, None):
                function(demo, *args)

    DemoMark.objects.get_or_create()
    with clock.pretend(demo.at(demo.start_date - 14 * DAY)):
        call("prepare")
    for month in demo.months:
        last_day = min(add_months(month, 1) - DAY, demo.today)
        with clock.pretend(demo.at(month, 0)):
            call("before_month", month)
        for day in sorted({min(month.replace(day=SETTLEMENT_DAY), last_day), last_day}):
            with clock.pretend(min(demo.at(day), clock.now())):
                issuing.issue_run(settle(demo, month), by=demo.staff[Role.APPROVER])
        with clock.pretend(min(demo.at(last_day, 17), clock.now())):
            call("after_month", month)
        on_month(month)
    call("finish")
    # Last of all, so that the drafts that wait for a visitor to issue them are not stale.
    for month in demo.months[-2:]:
        settle(demo, month)
    _sign_ins_file().touch(mode=0o600)
    _sign_ins_file().write_text(json.dumps(demo.sign_ins))
    return demo.sign_ins


def sign_ins() -> list[SignIn]:
    """Those of the first start, so that a second can print them again."""
    return [SignIn(*row) for row in json.loads(_sign_ins_file().read_text())] if _sign_ins_file().exists() else []


def _sign_ins_file() -> Path:
    return Path(settings.TAKUSO_HOME) / "demo-sign-ins.json"


def settle(demo: Demo, month: date) -> Run:
    return runs.settle_here(month, by=demo.staff[Role.CLERK])
