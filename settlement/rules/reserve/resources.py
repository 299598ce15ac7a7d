"""What may be contracted (運用規程4, 7, 13), and what must be examined first (運用規程17-23)."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from datetime import date
from enum import StrEnum
from typing import NamedTuple, Protocol

from contracts.terms.calendar import add_months
from contracts.terms.messages import Message, say
from contracts.terms.services import Voltage

LEAST_KW = 1000
MOST_PATTERNS = 499
MONTHS_BETWEEN_CHANGES = 3
DEDICATED_LINE_FROM_KW = 100_000
MOST_KW_ON_SIMPLE_LINK = 1_000_000


class Kind(StrEnum):
    GENERATOR = "generator"
    STORAGE = "storage"
    GENERATOR_LIST = "generator_list"
    DEMAND_LIST = "demand_list"
    NEGAPOSI_LIST = "negaposi_list"

    @property
    def is_list(self) -> bool:
        return self not in (Kind.GENERATOR, Kind.STORAGE)

    @property
    def cuts_demand(self) -> bool:
        return self in (Kind.DEMAND_LIST, Kind.NEGAPOSI_LIST)


class Function(StrEnum):
    """運用規程4(1), in its order."""

    BALANCING = "balancing"
    VOLTAGE = "voltage"
    FLOW = "flow"
    PUMP = "pump"
    OVERPOWER = "overpower"
    BLACK_START = "black_start"
    REDISPATCH = "redispatch"


class Product(StrEnum):
    """運用規程4(3), in its order."""

    TERTIARY_2 = "tertiary_2"
    TERTIARY_1 = "tertiary_1"
    SECONDARY_2 = "secondary_2"
    SECONDARY_1 = "secondary_1"
    PRIMARY = "primary"


class Link(StrEnum):
    DEDICATED = "dedicated"
    SIMPLE = "simple"
    OFFLINE = "offline"


KIND_LABELS = {
    Kind.GENERATOR: say("Single generator"),
    Kind.STORAGE: say("Pumped storage or battery"),
    Kind.GENERATOR_LIST: say("Generator list patterns"),
    Kind.DEMAND_LIST: say("Demand list patterns"),
    Kind.NEGAPOSI_LIST: say("Negative-positive list patterns"),
}
FUNCTION_LABELS = {
    Function.BALANCING: say("Balancing like the market's products"),
    Function.VOLTAGE: say("Voltage control"),
    Function.FLOW: say("Power flow control"),
    Function.PUMP: say("Pumping for system security"),
    Function.OVERPOWER: say("Overpower or peak mode"),
    Function.BLACK_START: say("Black start"),
    Function.REDISPATCH: say("Redispatch"),
}
PRODUCT_LABELS = {
    Product.TERTIARY_2: say("Tertiary reserve 2"),
    Product.TERTIARY_1: say("Tertiary reserve 1"),
    Product.SECONDARY_2: say("Secondary reserve 2"),
    Product.SECONDARY_1: say("Secondary reserve 1"),
    Product.PRIMARY: say("Primary reserve"),
}
LINK_LABELS = {
    Link.DEDICATED: say("Dedicated line"),
    Link.SIMPLE: say("Simple dispatch system"),
    Link.OFFLINE: say("Offline monitoring"),
}


class Stated(Protocol):
    """A resource as its provider describes it."""

    kind: str
    capacity_kw: int
    minimum_kw: int
    declared_kw: int | None
    functions: list[str]
    products: list[str]
    offers_up: bool
    offers_down: bool
    link: str


class Site(NamedTuple):
    number: str
    generates: bool
    voltage: Voltage
    kw: int
    """What the site can provide."""
    place: str
    """The supply point of the premises, so that a plant and the demand beside it count as one place."""
    is_storage: bool = False
    """A supply point under the tariff's special measure for pumped storage and batteries."""


def is_primary_only(products: Collection[str]) -> bool:
    """運用規程8(1)(1), 14(1): such a resource has no adjustment energy, and needs no prices."""
    return set(products) == {Product.PRIMARY}


def resource_problems(stated: Stated) -> Iterator[tuple[str, Message]]:
    """Each broken rule, with the field that breaks it."""
    kind, functions = Kind(stated.kind), set(stated.functions)
    if stated.capacity_kw < LEAST_KW:
        yield "capacity_kw", say("A resource must be able to provide at least 1,000 kW (運用規程7(1)).")
    if stated.minimum_kw > stated.capacity_kw:
        yield "minimum_kw", say("The minimum output cannot exceed the maximum.")
    if (Function.BALANCING in functions) != bool(stated.products):
        yield "products", say("The balancing function and at least one product go together (運用規程4(3)).")
    if Function.BALANCING not in functions and functions & {Function.FLOW, Function.REDISPATCH}:
        yield "functions", say("Flow control and redispatch rest on the balancing function (運用規程20(3), (6)).")
    if not (stated.offers_up or stated.offers_down):
        yield "offers_up", say("Only one of up and down reserve can be declined (運用規程4(2)).")
    if Function.OVERPOWER in functions and kind.is_list:
        yield "functions", say("List patterns cannot offer overpower or peak mode (運用規程4(4)).")
    elif Function.OVERPOWER in functions and not stated.declared_kw:
        yield "declared_kw", say("State the output above which energy counts as scarcity energy (運用規程37(1)).")
    if problem := _link_problem(stated):
        yield "link", problem


def _link_problem(stated: Stated) -> Message | None:
    """運用規程10, by the guide's 1-1."""
    is_list = Kind(stated.kind).is_list
    if stated.link == Link.OFFLINE and not (is_list and is_primary_only(stated.products)):
        return say("Offline monitoring is for list patterns with primary reserve alone (運用規程10).")
    if stated.link == Link.SIMPLE:
        if {Product.PRIMARY, Product.SECONDARY_1} & set(stated.products):
            return say("Primary reserve and secondary reserve 1 need a dedicated line (運用規程10).")
        if not is_list and stated.capacity_kw >= DEDICATED_LINE_FROM_KW:
            return say("A generator of 100,000 kW or more needs a dedicated line (運用規程10).")
        if stated.capacity_kw > MOST_KW_ON_SIMPLE_LINK:
            return say("One link to the simple dispatch system carries at most 1,000,000 kW (運用規程10).")
    return None


def pattern_problems(
    stated: Stated, patterns: Mapping[int, Sequence[Site]], taken: Collection[str]
) -> Iterator[Message]:
    """`taken` are the points that other resources have. One resource's own patterns may share points."""
    kind = Kind(stated.kind)
    if not kind.is_list and set(patterns) != {1}:
        yield say("A single generator or storage plant has pattern 1 alone (運用規程7(1)).")
    if not patterns or not all(1 <= number <= MOST_PATTERNS for number in patterns):
        yield say("Patterns are numbered from 1 to 499 (運用規程13(1)).")
    places = {site.place for sites in patterns.values() for site in sites}
    for number, sites in patterns.items():
        for problem in _site_problems(stated, sites, taken, is_one_place=len(places) == 1):
            yield say("Pattern %(number)s: %(problem)s", number=number, problem=problem)


def _site_problems(
    stated: Stated, sites: Sequence[Site], taken: Collection[str], *, is_one_place: bool
) -> Iterator[Message]:
    kind = Kind(stated.kind)
    plants, loads = [site for site in sites if site.generates], [site for site in sites if not site.generates]
    if sum(site.kw for site in sites) < LEAST_KW:
        yield say("A resource must be able to provide at least 1,000 kW (運用規程7(1)).")
    if kind is Kind.GENERATOR and (len(plants) != 1 or loads):
        yield say("A single generator has one receiving point and no supply point (運用規程7(1)).")
    if kind is Kind.STORAGE and (len(plants) > 1 or len(loads) > 1):
        yield say("A storage plant has at most one receiving point and one supply point (運用規程7(1)).")
    if (kind is Kind.GENERATOR_LIST and loads) or (kind is Kind.DEMAND_LIST and plants):
        yield say("Only a negative-positive list mixes receiving points and supply points (運用規程13(2)).")
    if kind.cuts_demand and stated.offers_down and not all(site.is_storage for site in loads):
        yield say("Demand can offer down reserve only where every site is under the storage measure (運用規程4(2)).")
    for site in sites:
        if kind.is_list and site.voltage is Voltage.LOW:
            yield say("%(point)s is at low voltage, which a list cannot take (運用規程7(1)).", point=site.number)
        if site.number in taken:
            yield say("%(point)s already belongs to another resource (運用規程13(6)).", point=site.number)
    for plant in plants:
        kw = sum(site.kw for site in sites if site.place == plant.place)
        if kind.is_list and kw >= LEAST_KW and not (kind is Kind.NEGAPOSI_LIST and is_one_place):
            yield say(
                "%(point)s can provide 1,000 kW or more, so it must be a resource of its own (運用規程7(1), 13(8)).",
                point=plant.number,
            )


def next_change_date(last_date: date) -> date:
    """運用規程13(4): counted from the last request for a change, or else from the first registration."""
    return add_months(last_date, MONTHS_BETWEEN_CHANGES)


EQUIPMENT_CHECKS = {
    "metering": say("Metering equipment (運用規程17)"),
    "communications": say("Communications equipment (運用規程18)"),
    "security": say("Security of power control (運用規程19)"),
}
CHECK_LABELS: dict[str, Message] = EQUIPMENT_CHECKS | {
    function.value: say("Performance: %(function)s (運用規程20)", function=label)
    for function, label in FUNCTION_LABELS.items()
}


def checks_for(functions: Collection[str]) -> list[str]:
    """運用規程20(3), (6): flow control and redispatch pass with the balancing function."""
    own = [each for each in Function if each in functions and each not in (Function.FLOW, Function.REDISPATCH)]
    return [*EQUIPMENT_CHECKS, *map(str, own)]


def check_due_date(item: str, received_date: date) -> date:
    """運用規程6(2), 20: three months, or six for black start."""
    return add_months(received_date, 6 if item == Function.BLACK_START else 3)
