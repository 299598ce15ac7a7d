"""Where other apps add to any kind of application. A function looks at `case.kind.code` or `case.changes`."""

from collections.abc import Iterable
from datetime import date

from django.db.models import QuerySet

from contracts.applications.models import Application
from contracts.applications.registry import Case, Check, Cost, Problem
from contracts.core.hooks import Hook
from contracts.core.models import User
from contracts.register.models import Contract, Point
from contracts.terms.messages import Message

more_problems: Hook[[Case], Iterable[Problem]] = Hook()
"""Asked at submission and at approval, once the kind itself has found none."""

more_blockers: Hook[[Case], Iterable[Message]] = Hook()
"""What approval waits for, such as a payment."""

more_checks: Hook[[Case], Iterable[Check]] = Hook()
"""Items for the reviewer's checklist."""

costs: Hook[[Case], Iterable[Cost]] = Hook()
"""Shown before submitting, and in review."""

submitted: Hook[[Case], object] = Hook()
"""Called at each submission, so also when a returned application comes back."""

approved: Hook[[Case], object] = Hook()
"""Called in the approving transaction, after the register has been written."""

closed: Hook[[Application, User | None], object] = Hook()
"""Called when an application is withdrawn, refused or lapses. Its state says which."""

cancelled: Hook[[Contract, date, str], object] = Hook()
"""Called when the operator's cancellation of a whole contract is approved (約款55(1)), with its day and ground."""

supply_ended: Hook[[QuerySet[Point], date], object] = Hook()
"""Called with the supply points whose supply ends on a day, other than by a switch (約款53(6), 55(3))."""
