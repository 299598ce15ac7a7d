"""算定規則8 to 11: cost items go to departments, then to functions, then to fixed and variable cost."""

from collections import defaultdict

from contracts.terms.messages import say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import SPLITS, Splitter
from settlement.rules.ratemaking.figures import Book, Figure, Flaw
from settlement.rules.ratemaking.inputs import Inputs

_FUNCTION_OF = {
    "island": "all_islands",
    "designated": "all_islands",
    "last_resort": "all_ancillary",
    "bought_ancillary": "all_ancillary",
}
_SALES_SPLITS = {"island": "split_island_sales", "designated": "split_designated_sales", "mainland": "split_sales"}


def enter_items(book: Book, inputs: Inputs) -> None:
    """算定規則8(1)."""
    book.add(("item",), "8(1)", [book.put(("item", item), "8(1)", inputs.costs.get(item, 0)) for item in v.ITEMS])


def to_departments(book: Book, inputs: Inputs, split: Splitter) -> None:
    """算定規則8(2) to (5)."""
    for item in v.ITEMS:
        booked = {code: amount for code, amount in inputs.booked.get(item, {}).items() if amount}
        if booked and item not in v.BASIC_ITEMS:
            problem = say("%(item)s is not a basic cost item, so it has no department (算定規則8(2)).")
            raise Flaw(problem(item=v.LABELS[item]), "costs", item, next(iter(booked)))
        if item in v.BASIC_ITEMS and sum(booked.values()) != book.yen("item", item):
            problem = say("%(item)s is %(amount)s, but its departments add up to %(booked)s.")
            values = {"item": v.LABELS[item], "amount": book.yen("item", item), "booked": sum(booked.values())}
            raise Flaw(problem(**values), "costs", item, "amount")
        for code, amount in booked.items():
            book.put(("booked", code, item), "8(2)", amount)
    _total(book, "booked", "8(2)", v.DEPARTMENTS)
    for item in v.BASIC_ITEMS:
        spread = split("split_overhead", item, book.get(("booked", "overhead", item)))
        for code in v.DEPARTMENTS[:7]:
            if any(parts := [book.get(("booked", code, item)), spread.get(code)]):
                book.add(("department", code, item), "8(5)", parts)
    _total(book, "department", "8(5)", v.DEPARTMENTS[:7])


def to_functions(book: Book, split: Splitter) -> None:
    """算定規則9 and 10."""
    for item in v.NETWORK_ITEMS:
        parts: dict[str, list[Figure]] = defaultdict(list)
        for code, figure in _parts_of(book, split, item):
            parts[_FUNCTION_OF.get(code, code)].append(figure)
        for code, figures in parts.items():
            book.add(("function", code, item), "10", figures)
    _total(book, "function", "10", v.FUNCTIONS)


def _parts_of(book: Book, split: Splitter, item: str) -> list[tuple[str, Figure]]:
    if item in v.TRADED_POWER:
        return list(split("split_traded", item, book["item", item]).items())
    if item not in v.BASIC_ITEMS:
        function = "all_ancillary" if item == "own_ancillary" else "all_transmission"
        return [(function, book["item", item])] if book.yen("item", item) else []
    cost = {code: book.get(("department", code, item)) for code in v.DEPARTMENTS}
    generating = book.add(("split_generating", item), "9(1)一", [cost[code] for code in v.DEPARTMENTS[:3]])
    distribution = split("split_distribution", item, cost["distribution"])
    lines = split("split_lines", item, distribution.pop("lines", None))
    areas = split("split_sales_area", item, cost["sales"])
    return [
        *split("split_generating", item, generating).items(),
        *([("all_transmission", cost["transmission"])] if cost["transmission"] else []),
        *split("split_substation", item, cost["substation"]).items(),
        *distribution.items(),
        *lines.items(),
        *(part for area, name in _SALES_SPLITS.items() for part in split(name, item, areas.get(area)).items()),
    ]


def to_natures(book: Book, split: Splitter) -> None:
    """算定規則11."""
    for function in v.NETWORK_FUNCTIONS:
        for item in v.NETWORK_ITEMS:
            amount, smoke = book.get(("function", function, item)), None
            if function == "all_islands" and item in SPLITS["split_smoke"].items:
                parts = split("split_smoke", item, amount)
                amount, smoke = parts.get("not_smoke"), parts.get("smoke")
            shares = _natures_of(split, function, item, amount) if amount and amount.value else {}
            if shares or smoke:
                book.add(("nature", function, "fixed", item), "11(1)", [shares.get("fixed")])
                book.add(("nature", function, "variable", item), "11(1)", [shares.get("variable"), smoke])
        for nature in v.NATURES[:2]:
            key = ("nature", function, nature)
            book.add(key, "11(1)", [book.get((*key, item)) for item in v.NETWORK_ITEMS])


def _natures_of(split: Splitter, function: str, item: str, amount: Figure) -> dict[str, Figure]:
    """A basis for every item serves 11(1)二 alone. Replacing 一 or 三 takes one that names the item."""
    if not split.given("split_nature", "own", item):
        if item in v.FIXED_ITEMS:
            return {"fixed": amount}
        if item in (*v.VARIABLE_ITEMS, "certificates"):
            return {"variable": amount}
    return split.by_filed("split_nature", item, ("split_nature", function, item), amount)


def _total(book: Book, stage: str, article: str, codes: tuple[str, ...]) -> None:
    totals = [book.add((stage, c), article, [book.get((stage, c, item)) for item in v.NETWORK_ITEMS]) for c in codes]
    book.add((stage,), article, totals)
