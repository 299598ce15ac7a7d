"""Builders for stored facts. Dates may be ISO text. Calling one again with the same code gives the same row."""

from datetime import date
from decimal import Decimal

import numpy as np
from django.contrib.auth.models import Group

from contracts.core import changes
from contracts.core.models import User
from contracts.imports.models import LoadedFile
from contracts.register import models as register
from contracts.register.services import save_terms
from contracts.terms.calendar import SLOTS, days_between, months_between
from contracts.terms.rounding import MICRO
from settlement.metering.models import MonthlyValue
from settlement.metering.packing import MISSING
from settlement.metering.services import store_readings

PASSWORD = "correct horse battery"


def day(value):
    return date.fromisoformat(value) if isinstance(value, str) else value


def exact(value):
    return None if value is None else Decimal(str(value))


def point_number(serial):
    return f"03{serial:020}"


def staff(*roles, username=None, **fields):
    user = User.objects.create_user(username or "-".join(roles), password=PASSWORD, is_staff=True, **fields)
    user.groups.set(Group.objects.get_or_create(name=role)[0] for role in roles)
    return user


def party(code="40013", **fields):
    return register.Party.objects.get_or_create(code=code, defaults={"name": f"架空電力{code}株式会社", **fields})[0]


def member(of=None, access="editor", username=None):
    of = of or party()
    username = username or f"{access}@{of.code}.example"
    user = User.objects.create_user(username, username, PASSWORD)
    register.Member.objects.create(user=user, party=of, access=access)
    return user


def contract(number="C-1", *, of=None, kind="supply", start="2024-04-01", group=None, **fields):
    defaults = {"party": of or party(), "kind": kind, "start_date": day(start), **fields}
    made = register.Contract.objects.get_or_create(number=number, defaults=defaults)[0]
    if group:
        register.BalancingGroup.objects.get_or_create(code=group, contract=made)
    return made


def district(day_of_month=1):
    """Metered and read on the same day of every month, from April 2024 to April 2027."""
    made, is_new = register.District.objects.get_or_create(code=f"{day_of_month:02}")
    if is_new:
        days = [month.replace(day=day_of_month) for month in months_between(date(2024, 4, 1), date(2027, 4, 1))]
        register.ReadingDay.objects.bulk_create(
            register.ReadingDay(district=made, base_date=d, metering_date=d, reading_date=d) for d in days
        )
    return made


def supply_point(
    serial=1,
    *,
    under=None,
    service="lighting_standard",
    method="ampere",
    value=30,
    start="2025-04-01",
    end=None,
    **more,
):
    """Add a row of terms, and return the point."""
    point = register.Point.objects.get_or_create(number=point_number(serial), kind="supply")[0]
    save_terms(
        register.SupplyTerms(
            point=point,
            contract=under or contract(),
            service=service,
            method=method,
            contract_value=exact(value),
            start_date=day(start),
            end_date=day(end),
            **{"district": more.get("district") or district(), "customer_name": f"架空需要者{serial}", **more},
        )
    )
    return point


def readings(point, first, end, kwh):
    """Store the days from `first` up to `end`. `kwh` is one value, 48, or a function of (day, slot); None is a gap."""
    value_at = kwh if callable(kwh) else lambda _, slot: kwh[slot] if isinstance(kwh, list) else kwh
    days = days_between(day(first), day(end))
    rows = [[value_at(each, slot) for slot in range(SLOTS)] for each in days]
    store_readings(
        LoadedFile.objects.create(name="readings.csv", kind="readings"),
        point_ids=np.full(len(days), point.pk),
        ordinals=np.array([each.toordinal() for each in days]),
        values=np.array([[MISSING if v is None else int(exact(v) * MICRO) for v in row] for row in rows]),
    )
    changes.record([point.number], day(first))


def monthly_value(point, opening, *, peak=None, active=None, reactive=None):
    values = {"maximum_kw": exact(peak), "active_kwh": exact(active), "reactive_kvarh": exact(reactive)}
    return MonthlyValue.objects.update_or_create(point=point, metering_date=day(opening), defaults=values)[0]
