"""Builders for plants, groups, plans and prices. Unless told otherwise they cover June 2025, billed in August."""

from datetime import date, timedelta

from contracts.files.layouts import HalfHourLayout
from contracts.files.sources import File
from contracts.imports.services import load_file
from contracts.register.models import BalancingGroup, Point, ReceivingTerms
from contracts.register.services import save_terms
from contracts.terms.calendar import SLOTS, days_between
from settlement.balancing import plans, prices
from settlement.balancing.imbalance import statements
from settlement.balancing.models import Instruction
from settlement.billing.models import Hold
from settlement.billing.queries import standing_charges
from settlement.rules.balancing.deadlines import start_of
from settlement.rules.balancing.plans import OWN, Item, Key
from tests import factories as make
from tests.billing_helpers import settle

JUNE, JULY = date(2025, 6, 1), date(2025, 7, 1)
TENTH = date(2025, 6, 10)
NOON = 24
SLOT_HEADERS = ",".join(HalfHourLayout().headers[1:])


def group(code="LA001", kind="supply", *, number=None, start=JUNE, **contract):
    make.contract(number or f"C-{code}", kind=kind, start=start, group=code, **contract)
    return BalancingGroup.objects.get(code=code)


def plant(serial=50, *, under=None, volts=6000, maximum=1000, start=JUNE, end=None, **more):
    point = Point.objects.get_or_create(number=make.point_number(serial), kind="receiving")[0]
    terms = {"district": make.district(), "contract": under or make.contract("G-1", kind="generation"), **more}
    dates = {"start_date": make.day(start), "end_date": make.day(end)}
    save_terms(ReceivingTerms(point=point, volts=volts, maximum_kw=make.exact(maximum), **dates, **terms))
    return point


def site(of, serial=1, kwh=0, service="high_energy", **terms):
    """A metered supply point of the group."""
    point = make.supply_point(
        serial, under=of.contract, service=service, method="agreed", value=600, **{"start": JUNE, **terms}
    )
    if kwh is not None:
        make.readings(point, JUNE, JULY, kwh)
    return point


def member_plant(of, serial=50, kwh=0, **terms):
    point = plant(serial, under=of.contract, group=of, **terms)
    make.readings(point, JUNE, JULY, kwh)
    return point


def once(value, usual=0, slot=NOON):
    """Values that are `usual` but for the half-hour from noon on 10 June."""
    return lambda day, at: value if (day, at) == (TENTH, slot) else usual


def _values(given, day):
    return [given(day, slot) if callable(given) else given for slot in range(SLOTS)]


def plan(of, kwh=None, *, first=JUNE, end=JULY, **series):
    """The operator's final plan. Other series are given as `sale={"LA001": kwh}`."""
    given = {Key(Item(item), str(code)): value for item, codes in series.items() for code, value in codes.items()}
    given |= {} if kwh is None else {OWN: kwh}
    days = days_between(first, end)
    plans.store_final({(of, day): {key: _values(value, day) for key, value in given.items()} for day in days})


def price(first=JUNE, end=JULY, **kinds):
    """Yen/kWh by kind. With none named, shortage is 20 and surplus 10: 22 and 11 with tax."""
    kinds = kinds or {"shortage": 20, "surplus": 10}
    days = days_between(first, end)
    prices.store({(kind, day): list(map(make.exact, _values(yen, day))) for kind, yen in kinds.items() for day in days})


def instruct(of, point, cause, kw=1000, *, minutes=30, notice=10):
    """From noon on 10 June."""
    start = start_of(TENTH, NOON)
    times = {
        "issued_at": start - timedelta(minutes=notice),
        "start_at": start,
        "end_at": start + timedelta(minutes=minutes),
    }
    return Instruction.objects.create(group=of, point=point, cause=cause, curtailed_kw=kw, **times)


def load(*lines, name="file.csv"):
    return load_file(File.from_bytes(name, "\n".join([*lines, ""]).encode()))[0]


def row(*cells, values):
    return ",".join(map(str, [*cells, *(values if isinstance(values, list) else [values] * SLOTS)]))


def report(of, kind, code, kwh, first=JUNE, end=JULY):
    rows = [row(of.code, kind, code, day, values=_values(kwh, day)) for day in days_between(first, end)]
    return load(f"BGコード,実績種別,相手コード,年月日,{SLOT_HEADERS}", *rows)


def statement(of, month=JUNE):
    return statements.current(of, month)


def billed(of):
    """Settle June's imbalance, and give the group's standing yen by kind."""
    settle("2025-08")
    return dict(standing_charges().filter(subject=of.code).exclude(amount=0).values_list("kind", "amount"))


def held(of):
    settle("2025-08")
    return str(Hold.objects.get(subject=of.code).cause)
