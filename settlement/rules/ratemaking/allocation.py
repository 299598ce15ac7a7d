"""The whole allocation (算定規則8 to 24), and the changes to it within a period (30 to 31の2)."""

from dataclasses import replace

from contracts.terms.messages import say
from contracts.terms.rounding import half_up
from settlement.rules.ratemaking import functions
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import Splitter, check_basis
from settlement.rules.ratemaking.classes import ClassAllocation, add_up
from settlement.rules.ratemaking.figures import Book, Figure, Flaw, Key
from settlement.rules.ratemaking.inputs import Inputs, Purpose
from settlement.rules.ratemaking.ratios import shares, work_out_ratios

TAXED_ITEMS = ("fuel", "zone_power_bought", "power_bought", "development_tax", "zone_power_sold", "power_sold")
"""算定規則31(1)."""
CHANGE_ARTICLES = {Purpose.ITEMS: "30", Purpose.FORECASTS: "30の2", Purpose.TAXES: "31", Purpose.LEVIES: "31の2"}


def allocate(inputs: Inputs) -> Book:
    """Every figure from the cap to the cost of each class."""
    for item in v.ITEMS:
        if item not in inputs.costs:
            problem = say("The cost item %(item)s is missing. Enter 0 if there is none.", item=v.LABELS[item])
            raise Flaw(problem, "costs", item, "amount")
        if item in v.CREDITS and inputs.costs[item] > 0:
            problem = say("%(item)s reduces the cap, so enter it as a negative amount.", item=v.LABELS[item])
            raise Flaw(problem, "costs", item, "amount")
    book = _run(inputs, None)
    if book.yen("item") != inputs.cap:
        problem = say("The revenue cap is %(cap)s, but the cost items add up to %(total)s (算定規則8(1)).")
        raise Flaw(problem(cap=inputs.cap, total=book.yen("item")), "study", "cap")
    return book


def allocate_change(inputs: Inputs, original: Book, before: Book) -> Book:
    """The inputs' costs are differences. They take the original run's weights, and add to the cost before."""
    article = CHANGE_ARTICLES[inputs.purpose]
    _check_changed_items(inputs, original)
    if inputs.purpose == Purpose.ITEMS:
        book = _run(inputs, original)
        for key in [key for key in book if key[0] == "total"]:
            book["difference", *key[1:]] = replace(book[key], key=("difference", *key[1:]))
    else:
        book = Book({key: figure for key, figure in original.items() if key[0] == "ratio"})
        functions.enter_items(book, inputs)
        ratio = shares(original, "ratio", "sold_kwh" if inputs.purpose == Purpose.TAXES else "input_kwh")
        book.split(("difference", "variable"), f"{article}(4)", _variable_change(book, inputs, original), ratio)
    add_up(book, "difference", article)
    for cell in [("generation",), *((nature, code) for nature in v.NATURES for code in v.CLASSES)]:
        earlier = book.put(("earlier", *cell), "24", before.yen("total", *cell), say("From the study being changed."))
        book.add(("total", *cell), article, [earlier, book.get(("difference", *cell))])
    add_up(book, "earlier", "24")
    add_up(book, "total", article)
    return book


def _run(inputs: Inputs, original: Book | None) -> Book:
    for key, values in inputs.bases.items():
        for target, value in values.items():
            check_basis(key, target, value)
    book = Book()
    split = Splitter(book, inputs)
    functions.enter_items(book, inputs)
    functions.to_departments(book, inputs, split if original is None else Splitter(book, inputs, original))
    functions.to_functions(book, split)
    functions.to_natures(book, split)
    if original is None:
        work_out_ratios(book, inputs, split)
    else:
        book.update({key: figure for key, figure in original.items() if _is_about_demand(key)})
    ClassAllocation(book, inputs, split, book if original is None else original).run()
    return book


def _check_changed_items(inputs: Inputs, original: Book) -> None:
    allowed: tuple[str, ...] = {Purpose.ITEMS: v.ITEMS, Purpose.TAXES: TAXED_ITEMS}.get(inputs.purpose, ())
    if inputs.purpose == Purpose.LEVIES:
        variable = [
            item
            for item in v.NETWORK_ITEMS
            if item != "return"
            and not item.endswith("_sold")
            and any(original.yen("nature", f, "variable", item) for f in v.NETWORK_FUNCTIONS)
        ]
        allowed = (*v.LEVIES, "development_tax", "transfer_losses", *variable)
    for item, amount in inputs.costs.items():
        if amount and item not in allowed:
            problem = say("算定規則%(article)s does not allow a change in %(item)s.")
            raise Flaw(problem(article=CHANGE_ARTICLES[inputs.purpose], item=v.LABELS[item]), "costs", item, "amount")


def _variable_change(book: Book, inputs: Inputs, original: Book) -> Figure:
    """算定規則31(3) and 31の2(3), with the levies scaled to the original forecast under the proviso of 31の2(4)."""
    article = f"{CHANGE_ARTICLES[inputs.purpose]}(3)"
    parts = {item: book["item", item] for item in v.ITEMS}
    if inputs.purpose == Purpose.LEVIES and inputs.later_sold_kwh:
        later = book.put(("difference", "sold_kwh"), "31の2(4)", inputs.later_sold_kwh)
        planned = book.add(("earlier", "sold_kwh"), "12(1)", shares(original, "demand", "sold_kwh").values())
        how = say("The first figure below, times the second and divided by the third.")
        for item in v.LEVIES:
            scaled = half_up(parts[item].value * planned.value / inputs.later_sold_kwh)
            parts[item] = book.put(("change", item), "31の2(4)", scaled, how, [parts[item], planned, later])
    return book.add(("change",), article, parts.values())


def _is_about_demand(key: Key) -> bool:
    return key[0] in ("ratio", "demand") or key[:2] == ("own", "split_demand")
