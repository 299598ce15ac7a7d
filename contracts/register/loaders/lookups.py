"""Finds what a row refers to in the register, or refuses the row."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Generic, TypeVar

from contracts.core import database
from contracts.files.layouts import Column
from contracts.files.tables import Row
from contracts.register.models import BalancingGroup, Contract, District, Party, Point
from contracts.terms.messages import Message, say

T = TypeVar("T")

POINT = Column(
    "point",
    "地点特定番号",
    (
        "供給地点特定番号",
        "受電地点特定番号",
        "地点番号",
        "point_number",
        "supply_point_number",
        "receiving_point_number",
        "number",
    ),
)


class Codes(Generic[T]):
    """A code that is not there as typed may differ in case, or have lost its leading zeros in a spreadsheet."""

    def __init__(self, items: Iterable[tuple[str, T]], unknown: Message) -> None:
        self.unknown = unknown
        self._exact: dict[str, T] = {}
        self._alike: dict[str, list[str]] = defaultdict(list)
        for code, item in items:
            self.add(code, item)

    def add(self, code: str, item: T) -> None:
        self._exact[code] = item
        self._alike[_loose(code)].append(code)

    def spelling(self, code: str) -> str:
        """As it is stored, or as given if nothing is like it."""
        alike = () if code in self._exact else self._alike.get(_loose(code), ())
        return alike[0] if len(alike) == 1 else code

    def find(self, code: str) -> T | None:
        return self._exact.get(self.spelling(code))

    def get(self, row: Row, column: str) -> T:
        found = self._exact.get(row.raw(column)) or self.find(row.code(column))
        if found is None:
            raise row.refuse(column, self.unknown)
        return found


def parties() -> Codes[Party]:
    return Codes(
        ((each.code, each) for each in Party.objects.all()), say("No party has this code. Load the parties first.")
    )


def contracts() -> Codes[Contract]:
    unknown = say("No contract has this number. Load the contracts first.")
    return Codes(((each.number, each) for each in Contract.objects.all()), unknown)


def groups() -> Codes[BalancingGroup]:
    unknown = say("No balancing group has this code. Load the contracts first.")
    return Codes(((each.code, each) for each in BalancingGroup.objects.select_related("contract")), unknown)


def districts() -> Codes[District]:
    unknown = say("No reading district has this code. Load the reading days first.")
    return Codes(((each.code, each) for each in District.objects.all()), unknown)


def stored_points(numbers: Iterable[str]) -> dict[str, tuple[int, str]]:
    """The ID and kind of each number that is in the register."""
    rows = Point.objects.filter(number__among=set(numbers)).values_list("number", "pk", "kind")
    return {number: (pk, kind) for number, pk, kind in database.fetch_rows(rows)}


def point_ids(rows: Sequence[Row], column: str = POINT.name) -> list[int]:
    numbers = [row.point_number(column) for row in rows]
    found = stored_points(numbers)
    for row, number in zip(rows, numbers, strict=True):
        if number not in found:
            raise row.refuse(column, unknown_point())
    return [found[number][0] for number in numbers]


def unknown_point() -> Message:
    return say("No point has this number. Load the supply points or receiving points first.")


def _loose(code: str) -> str:
    return code.lstrip("0") if code.isdigit() else code.casefold()
