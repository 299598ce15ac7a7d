"""Issued documents for the tests of pages, made without settling a month."""

import csv
import io
from datetime import date
from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from contracts.register.models import Operator
from contracts.terms.messages import verbatim
from settlement.billing.kinds import Kind, Series
from settlement.billing.services import bill_now
from settlement.rules.working import KWH, Due, Line
from tests import factories as make

OPERATOR_NUMBER = "T5835678256246"
PURCHASES = Series("test_purchases", verbatim("架空の買取"), is_purchase=True)
BOUGHT = Kind("test_bought", verbatim("架空の電力"), PURCHASES)


def operator():
    details = {"bank_name": "架空銀行", "branch_name": "本店", "account_number": "1234567"}
    return Operator.objects.create(pk=1, name="架空送配電株式会社", registration_number=OPERATOR_NUMBER, **details)


def due(contract, serial=1, *, kwh=100, price="11", kind="wheeling", month=4, **more):
    first = date(2025, month, 1)
    line = Line(verbatim("電力量料金"), "約款19(3)", kwh, KWH, Decimal(price))
    subject = make.point_number(serial)
    return Due(
        kind, contract.pk, subject, first, first, first.replace(day=28), date(2025, month + 1, 1), (line,), **more
    )


def invoice(contract=None, *, charges=1, **options):
    """By default one charge of 100 kWh x 11 yen. Asking again with other figures gives a correction."""
    contract = contract or make.contract()
    return bill_now([due(contract, serial, **options) for serial in range(1, charges + 1)], by=None)[0]


def settled_point(serial=1, **terms):
    """A 30 A lighting point with 0.5 kWh in each half-hour of April 2025, but 2 kWh on the 10th at 14:00."""
    point = make.supply_point(serial, **terms)
    make.readings(point, "2025-04-01", "2025-05-01", lambda day, slot: 2 if (day.day, slot) == (10, 28) else "0.5")
    return point


def signed_in(client, user):
    client.force_login(user)
    return client


def csv_rows(reply):
    return list(csv.reader(io.StringIO(reply.getvalue().decode("utf-8-sig"))))


def queries_for(client, path):
    """How many queries a page takes, once whatever is cached has been."""
    assert client.get(path).status_code == 200
    with CaptureQueriesContext(connection) as queries:
        client.get(path).getvalue()
    return len(queries)
