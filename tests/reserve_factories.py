"""Builders for reserve and change levy contracts, through the real workflow. Supply starts on 1 April 2025."""

from datetime import datetime
from decimal import Decimal
from types import SimpleNamespace

from contracts.core import clock
from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register.models import Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.calendar import JAPAN, SLOTS, days_between, slot_label
from settlement.balancing.plans import store_final
from settlement.reserve import examination, operations, submissions
from settlement.reserve.models import Baseline, Instruction, Resource, TaxRate
from settlement.rules.balancing.plans import OWN
from tests import factories as make
from tests.applications_factories import approved, official, submitted

TERMS = {
    "kind": "generator",
    "capacity_kw": 200_000,
    "minimum_kw": 0,
    "declared_kw": None,
    "functions": ["balancing"],
    "products": ["tertiary_2"],
    "offers_up": True,
    "offers_down": True,
    "link": "dedicated",
}
GUIDE_BANDS = "\n".join(f"{i * 10_000} {p} {p}" for i, p in enumerate([24, 10, 11, 12, 13, 14, 15]))
SLOT_HEADERS = ",".join(map(slot_label, range(SLOTS)))


def stated(**changes):
    return SimpleNamespace(**{**TERMS, **changes})


def at(text):
    return datetime.fromisoformat(text).replace(tzinfo=JAPAN)


def on(text):
    """`with on("2025-04-01 09:00"):` acts at that time."""
    return clock.pretend(at(text))


def provider(party=None):
    party = party or make.party("42013")
    party.registration_number = "T7000012050002"
    party.save()
    return party


def plant(serial=1, *, party=None, volts=66_000, **terms):
    """A receiving point that is alone in its group."""
    under = make.contract(f"G-{serial}", of=provider(party), kind="generation", start="2025-04-01", group=f"GB{serial}")
    point = Point.objects.create(number=make.point_number(serial), kind="receiving")
    stated_terms = {"volts": volts, "maximum_kw": Decimal(200_000), "district": make.district(), **terms}
    save_terms(ReceivingTerms(point=point, contract=under, start_date=make.day("2025-04-01"), **stated_terms))
    return point


def load_site(serial, service="high_standard", **more):
    return make.supply_point(serial, service=service, method="agreed", value=2000, **more)


def plan(group_of, first, end, kwh):
    """The group's plan for each day. `kwh` is one value or 48."""
    terms = group_of.receiving_terms.first() or group_of.supply_terms.first()
    group, values = terms.contract.groups.get(), kwh if isinstance(kwh, list) else [kwh] * SLOTS
    store_final({(group, day): {OWN: values} for day in days_between(make.day(first), make.day(end))})


def application_data(*points, **changes):
    is_generator = changes.get("resource_kind", "generator") == "generator"
    return {
        "start_date": "2025-04-01",
        "code": "G1",
        "grid_code": "3Z001",
        "name": "架空火力",
        "resource_kind": "generator",
        "capacity_kw": 200_000 if is_generator else 2000,
        "minimum_kw": 20_000,
        "sites": "\n".join(f"{point.number} {200_000 if is_generator else 600}" for point in points),
        "link": "dedicated",
        "offers_up": True,
        "offers_down": is_generator,
        "balancing": True,
        "tertiary_2": True,
        "bands": GUIDE_BANDS if is_generator else "-9999999 5 4\n0 20 18",
        "stop_cases": "0 3000000\n8 3500000\n16 4000000",
        "accepts_rules": True,
        **changes,
    }


def examine(application, result="passed", method="documents"):
    for item in application.examinations.all():
        item.result, item.method, item.evidence = result, method, "試験成績書"
        examination.record(item, by=official("reviewer"))
    return application


def resource(*points, party=None, **changes):
    data = application_data(*points, **changes)
    with on("2025-03-01"):
        application = submitted("reserve_contract", provider(party), **data)
        application.examinations.update(result="passed")
        approved(application)
    return Resource.objects.get(code=data["code"])


def demand_list(*points, **changes):
    return resource(*points, **{"code": "D1", "grid_code": "3Z002", "resource_kind": "demand_list", **changes})


def operator_tax(percent="1"):
    TaxRate.objects.create(effective_date=make.day("2025-04-01"), percent=Decimal(percent))


def instruct(of, first, end, order="output", **fields):
    entry = Instruction(resource=of, starts_at=at(first), ends_at=at(end), order=order, **fields)
    return operations.record(entry, by=None)


def baseline(of, point, day, kwh, **fields):
    submissions.store(Baseline(resource=of, point=point, date=make.day(day), kwh=[kwh] * SLOTS, **fields))


def metered(point, usual, special=None, first="2025-04-01", end="2025-05-01"):
    """`special` gives other kWh by "MM-DD H:MM"."""
    special = special or {}
    make.readings(point, first, end, lambda day, slot: special.get(f"{day:%m-%d} {slot_label(slot)}", usual))


def csv(*lines):
    return File.from_bytes("file.csv", "\n".join([*lines, ""]).encode())


def load(*lines):
    return load_file(csv(*lines))


def levy_contract(party=None, **fields):
    party = party or make.party()
    parent = make.contract(f"T-{party.code}", of=party, kind="transfer", **{"start": "2025-04-01", **fields})
    with on("2025-03-01"):
        return approved(submitted("change_levy_contract", party, contract=parent.number, accepts_terms=True)).contract


CUTOFFS = ["7日前17時", "前日12時", "前日17時", "最終"]


def use_plans(contract, day, at_cutoffs, slots=1):
    """The first `slots` half-hours take these plans, and the others stay at 1,000 kWh."""
    rows = [
        f"{contract.number},架空連系線,順方向,{cutoff},{day},"
        + ",".join([str(kwh)] * slots + ["1000"] * (SLOTS - slots))
        for cutoff, kwh in zip(CUTOFFS, at_cutoffs, strict=False)
    ]
    return [f"契約番号,連系線,方向,時点,年月日,{SLOT_HEADERS}", *rows]


def capacity(day, free_at_cutoffs=(100, 400, 100, 400), operable=10_000):
    rows = [
        f"架空連系線,順方向,{cutoff},{measure},{day}," + ",".join([str(value)] * SLOTS)
        for cutoff, free in zip(CUTOFFS, free_at_cutoffs, strict=False)
        for measure, value in (("運用容量", operable), ("託送可能量", free))
    ]
    return [f"連系線,方向,時点,容量区分,年月日,{SLOT_HEADERS}", *rows]
