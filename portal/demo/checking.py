"""The retailer has checked a bill from its own books, into which some mistakes were typed."""

from collections import Counter
from datetime import date

from msgspec.structs import replace

from contracts.files.sources import File
from contracts.files.writers import csv_chunks
from contracts.terms.calendar import add_months
from portal.demo.stage import Demo
from settlement.billing.queries import standing_charges
from settlement.checking.billed import LAYOUT
from settlement.checking.services import check_bill
from settlement.rules.wheeling import charges
from settlement.wheeling.pricing import Pricer

ORDER = 90

_LOST_PEAK, _POWER_FACTOR, _DOUBLED, _FORGOTTEN = 1, 2, 7, 6


def finish(demo: Demo) -> None:
    month = demo.months[-2]
    issued = standing_charges().filter(
        contract__number=f"C-{demo.retailer.code}",
        kind__in=("wheeling", "standby", "excess"),
        invoice__obligation_date__gte=month,
        invoice__obligation_date__lt=add_months(month, 1),
    )
    amounts: Counter[tuple[str, date, date]] = Counter()
    for charge in issued.exclude(subject=demo.point(_FORGOTTEN).number).order_by("subject"):
        amounts[charge.subject, charge.first_date, charge.last_date] += charge.amount
    mistaken = _mistaken(demo, month)
    rows = [[*key, mistaken.get(key[0], amount)] for key, amount in amounts.items()]
    rows += [row for row in rows if row[0] == demo.point(_DOUBLED).number]
    content = b"".join(csv_chunks(LAYOUT.headers, rows))
    check_bill(File.from_bytes(f"架空の請求明細_{month:%Y年%m月}.csv", content), by=demo.member(demo.retailer))


def _mistaken(demo: Demo, month: date) -> dict[str, int]:
    peaked, reactive = demo.point(_LOST_PEAK), demo.point(_POWER_FACTOR)
    amounts = {}
    for facts in Pricer().facts([peaked.pk, reactive.pk], month, add_months(month, 1))[0]:
        if facts.measured:
            facts.measured = replace(facts.measured, power=facts.measured.power * 3 // 4)
        elif facts.active_kwh:
            facts.reactive_kvarh = facts.active_kwh * 62 / 100
        amounts[facts.number] = sum(due.amount for due in charges.price(facts))
    return amounts
