"""Measurements made inside the installation: `python -m bench.probes NAME` prints one as JSON."""

import json
import os
import statistics
import sys
import time
from datetime import date, datetime

import django


def floor() -> float:
    """Seconds to read every stored reading and add it up, and nothing else."""
    import numpy as np

    from contracts.core.database import fetch_rows
    from contracts.register.models import Point
    from settlement.billing.parts import ranges
    from settlement.metering.models import Readings

    start, total = time.perf_counter(), 0
    for bounds in ranges(Point.objects.all()):
        by_width: dict[int, list[bytes]] = {}
        for days, packed in fetch_rows(
            Readings.objects.filter(point__pk__range=bounds).values_list("days", "half_hours")
        ):
            by_width.setdefault(len(packed) // days // 48, []).append(packed)
        total += sum(int(np.frombuffer(b"".join(rows), f"<i{width}").sum()) for width, rows in by_width.items())
    assert total > 0
    return time.perf_counter() - start


def tick() -> float:
    """Seconds for beat's settling job when the job before it has left nothing new."""
    from contracts.core import clock
    from contracts.terms.calendar import JAPAN
    from settlement.billing.schedule import settle_what_is_due

    with clock.pretend(datetime(2025, 8, 31, tzinfo=JAPAN)):
        settle_what_is_due()
        start = time.perf_counter()
        settle_what_is_due()
    return time.perf_counter() - start


def pages() -> dict[str, float]:
    """The median of five requests for each page, in milliseconds, after one to warm up."""
    from django.test import Client, override_settings
    from django.urls import reverse

    from contracts.core.models import User
    from contracts.register.models import Member, Point
    from portal.accounts.models import DemoMark
    from settlement.billing.models import Invoice, Run

    DemoMark.objects.get_or_create()  # No second factor.
    invoice = Invoice.objects.filter(month=date(2025, 8, 1)).order_by("-charge_count")[0]
    charge = invoice.charges.order_by("-pk")[0]
    point = Point.objects.get(number=charge.subject)
    staff, member = Client(), Client()
    staff.force_login(User.objects.create_superuser("staff"))
    member.force_login(
        Member.objects.create(user=User.objects.create_user("member"), party=invoice.contract.party).user
    )
    lists = ("register_point", "register_supplyterms", "metering_monthlyvalue", "billing_invoice", "billing_hold")
    charges = f"/api/v1/invoices/{invoice.number}/charges/"
    deepest = charges
    with override_settings(ALLOWED_HOSTS=["testserver"]):
        while following := member.get(deepest).json()["next"]:
            deepest = following
        wanted = {
            "staff home": (staff, reverse("admin:index")),
            **{f"staff list {name}": (staff, reverse(f"admin:{name}_changelist")) for name in lists},
            "staff search": (staff, reverse("admin:register_supplyterms_changelist") + f"?q={point.number}"),
            "staff point": (staff, reverse("admin:register_point_change", args=[point.pk])),
            "staff invoice": (staff, reverse("admin:billing_invoice_change", args=[invoice.pk])),
            "staff run": (staff, reverse("admin:billing_run_change", args=[Run.objects.get(month=invoice.month).pk])),
            "home": (member, reverse("home")),
            "points": (member, reverse("points")),
            "point": (member, reverse("point", args=[point.number])),
            "invoices": (member, reverse("invoices")),
            "invoice": (member, reverse("invoice", args=[invoice.number])),
            "charge": (member, reverse("charge", args=[invoice.number, charge.pk])),
            "API invoices": (member, "/api/v1/invoices/"),
            "API first page": (member, charges),
            "API last page": (member, deepest),
        }
        return {name: _median_ms(client, url) for name, (client, url) in wanted.items()}


def _median_ms(client: object, url: str) -> float:
    times = []
    for _ in range(6):
        start = time.perf_counter()
        response = client.get(url, follow=True)
        times.append(time.perf_counter() - start)
        assert response.status_code == 200, (url, response.status_code)
    return 1000 * statistics.median(times[1:])


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "portal.settings"
    django.setup()
    print(json.dumps({"floor": floor, "pages": pages, "tick": tick}[sys.argv[1]]()))
