"""The ordinance's forms (様式). Only their titles were to hand, so each is laid out from its article."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import Message, say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.classes import ARTICLES, SHARED_WITH_GENERATION
from settlement.rules.ratemaking.figures import Book, Figure, Key
from settlement.rules.ratemaking.inputs import PriceKey, Purpose
from settlement.rules.ratemaking.study import Outcome
from settlement.rules.ratemaking.vocabulary import LABELS

TOTAL = say("Total")
_AMOUNT = say("Amount")
_VALUE = say("Value")


class Price(NamedTuple):
    value: Fraction


Cell = Figure | Price | int | Fraction | Message | str | None


class Table(NamedTuple):
    form: str
    """Its number, as the ordinance writes it. Empty for a table that is no form."""
    title: Message
    article: str
    columns: Sequence[Message | str]
    rows: Sequence[Sequence[Cell]]
    """Each opens with its heading."""
    total: Sequence[Cell] = ()


def forms(outcome: Outcome, name_of: Callable[[PriceKey], str]) -> list[Table]:
    """The forms that the study's purpose calls for, in order."""
    book, purpose = outcome.book, outcome.inputs.purpose
    if purpose in (Purpose.TAXES, Purpose.LEVIES):
        return _change_forms(outcome)
    design = [_discounts(outcome, name_of), revenue_against_cost(outcome)]
    if purpose == Purpose.FORECASTS:
        return design
    allocation = [
        _by_item(book, "様式第3", say("Costs of the seven departments"), "8", "department", v.DEPARTMENTS[:7]),
        _by_item(book, "様式第4", say("Network costs by function"), "10", "function", v.FUNCTIONS),
        _natures(book),
        _generation_ratio(book),
        _generation_split(book),
        _demand(book),
        _classes(book, "total" if purpose == Purpose.INITIAL else "difference"),
    ]
    changed = [_change_against_revenue(outcome, "様式第8", "30(2)")] if outcome.before else []
    return allocation + design + changed


def cost_items(book: Book) -> Table:
    rows: list[list[Cell]] = [[LABELS[item], book["item", item]] for item in v.ITEMS if book.yen("item", item)]
    return Table("", LABELS["item"], "8(1)", [_AMOUNT], rows, [TOTAL, book["item",]])


def revenue_against_cost(outcome: Outcome) -> Table:
    proposal = outcome.proposal

    def row(label: Message, side: str | None) -> list[Cell]:
        cost = outcome.book[("total", side) if side else ("total",)]
        basic, energy, revenue = (proposal.revenue(side, part) for part in (False, True, None))
        return [label, cost, *map(round, (basic, energy, revenue, revenue - cost.value, proposal.rounding(side)))]

    columns = [
        LABELS["total"],
        say("Basic charges"),
        say("Energy charges"),
        say("Revenue from rates"),
        say("Revenue less cost"),
        say("Of which from rounding"),
    ]
    rows = [row(LABELS[side], side) for side in v.SIDES]
    return Table("様式第8", say("Cost compared with revenue"), "25(11)", columns, rows, row(TOTAL, None))


def _labels(codes: Iterable[str]) -> list[Message | str]:
    return [LABELS[code] for code in codes]


def _item_rows(book: Book, columns: Sequence[Key]) -> list[list[Cell]]:
    found = {item: [book.get((*column, item)) for column in columns] for item in v.NETWORK_ITEMS}
    return [[LABELS[item], *cells, _sum(cells)] for item, cells in found.items() if any(cells)]


def _sum(cells: Iterable[Figure | None]) -> int:
    return sum(int(cell.value) for cell in cells if cell)


def _by_item(book: Book, form: str, title: Message, article: str, stage: str, codes: Sequence[str]) -> Table:
    rows = _item_rows(book, [(stage, code) for code in codes])
    total: list[Cell] = [TOTAL, *(book[stage, code] for code in codes), book[stage,]]
    return Table(form, title, article, [*_labels(codes), TOTAL], rows, total)


def _natures(book: Book) -> Table:
    keys: list[Key] = [("nature", function, nature) for function in v.NETWORK_FUNCTIONS for nature in v.NATURES[:2]]
    columns: list[Message | str] = [f"{LABELS[function]} {LABELS[nature]}" for _, function, nature in keys]
    keys.append(("function", "customer"))
    totals = [book[key] for key in keys]
    title = say("Network costs, fixed and variable")
    columns += [LABELS["customer"], TOTAL]
    return Table("様式第5", title, "11", columns, _item_rows(book, keys), [TOTAL, *totals, _sum(totals)])


def _generation_ratio(book: Book) -> Table:
    rows: list[list[Cell]] = [[LABELS[code], book["demand", code]] for code in v.GENERATION_VALUES[:3]]
    rows.append([say("Demand's contract kW-months"), book["demand", "contract_kw"]])
    title = say("The generation side's ratio")
    return Table("様式第5の2", title, "11の2", [_VALUE], rows, [title, book["ratio", "generation"]])


def _generation_split(book: Book) -> Table:
    rows = []
    for function in v.NETWORK_FUNCTIONS:
        fixed, generation = book["nature", function, "fixed"], book.get(("generation", function, "generation"))
        rows.append([generation, book["demand_side", function] if function in SHARED_WITH_GENERATION else fixed, fixed])
    return Table(
        "様式第5の3",
        say("Fixed cost, by generation and demand side"),
        "11の3",
        [*_labels(["generation", "demand_side"]), TOTAL],
        [[LABELS[function], *row] for function, row in zip(v.NETWORK_FUNCTIONS, rows, strict=True)],
        [TOTAL, *map(_sum, zip(*rows, strict=True))],
    )


def _demand(book: Book) -> Table:
    rows: list[list[Cell]] = []
    for key in [*(k for m in v.MEASURES for k in (("demand", m), ("own", "split_demand", m))), *_ratio_keys(book)]:
        if any(cells := [book.get((*key, code)) for code in v.CLASSES]):
            rows.append([" / ".join(str(LABELS[code]) for code in key if "demand" not in code), *cells])
    return Table("様式第6", say("Network demand in detail"), "12", _labels(v.CLASSES), rows)


def _ratio_keys(book: Book) -> list[Key]:
    return [key[:-1] for key in book if key[0] == "ratio" and key[-1] == "low"]


def _classes(book: Book, last: str) -> Table:
    cells = [(nature, code) for nature in v.NATURES for code in v.CLASSES]
    generation = {"art13": ("generation",), "art22_2": ("art22_2", "item", "generation"), last: (last, "generation")}
    generation["added"] = generation["art22_2"]

    def row(stage: str) -> list[Cell]:
        found = [book.get(generation.get(stage, ())), *(book[stage, *cell] for cell in cells)]
        return [LABELS[stage], *found, book.get((stage,)) or _sum(found)]

    columns: list[Message | str] = [
        LABELS["generation"],
        *(f"{LABELS[nature]} {LABELS[code]}" for nature, code in cells),
        TOTAL,
    ]
    title = say("Network costs of generation and the three classes")
    return Table("様式第7", title, "24", columns, [row(stage) for stage in (*ARTICLES, "added")], row(last))


def _discounts(outcome: Outcome, name_of: Callable[[PriceKey], str]) -> Table:
    rates = {k: r for k, r in outcome.proposal.rates.items() if r.role.side == "generation" and r.role.is_discount}
    columns = [say("Price before tax"), say("Forecast quantity"), say("Cost relieved")]
    rows: list[list[Cell]] = [[name_of(k), Price(r.untaxed), r.quantity, round(-r.revenue())] for k, r in rates.items()]
    total: list[Cell] = [TOTAL, None, None, round(-sum(rate.revenue() for rate in rates.values()))]
    return Table("様式第7の2", say("Discounts on the generation side"), "25(4)", columns, rows, total)


def _change_forms(outcome: Outcome) -> list[Table]:
    book, is_tax = outcome.book, outcome.inputs.purpose == Purpose.TAXES
    article = "31" if is_tax else "31の2"
    numbers = [f"様式第{n}" if is_tax else f"様式第13の{n - 7}" for n in range(9, 14)]
    changed = [item for item in v.ITEMS if book.yen("item", item)]
    variable: list[list[Cell]] = [[LABELS[i], book.get(("change", i), book["item", i])] for i in changed]
    by_class: list[list[Cell]] = [
        [LABELS[code], book["difference", "variable", code].sources[1 + index], book["difference", "variable", code]]
        for index, code in enumerate(v.CLASSES)
    ]
    stages = ("earlier", "difference", "total")
    return [
        cost_items(book)._replace(form=numbers[0], title=say("Summary of the changes"), article=f"{article}(2)"),
        Table(
            numbers[1],
            say("The changes as variable cost"),
            f"{article}(3)",
            [LABELS["variable"]],
            variable,
            [TOTAL, book["change",]],
        ),
        Table(
            numbers[2],
            say("The changes by class"),
            f"{article}(5)",
            _labels(["ratio", "change"]),
            by_class,
            [TOTAL, None, book["difference",]],
        ),
        Table(
            numbers[3],
            say("Cost after the changes"),
            f"{article}(5)",
            _labels(stages),
            [[LABELS[side], *(book.get((stage, side)) for stage in stages)] for side in v.SIDES],
            [TOTAL, *(book[stage,] for stage in stages)],
        ),
        _change_against_revenue(outcome, numbers[4], f"{article}(13)"),
    ]


def _change_against_revenue(outcome: Outcome, form: str, article: str) -> Table:
    rows: list[list[Cell]] = []
    for side in v.SIDES:
        revenue = round(outcome.revenue_change(side))
        rows.append(
            [
                LABELS[side],
                outcome.book.get(("difference", side)),
                revenue,
                revenue - outcome.book.yen("difference", side),
            ]
        )
    cost, revenue = outcome.book["difference",], round(sum(map(outcome.revenue_change, v.SIDES)))
    columns = [LABELS["difference"], say("Change in revenue"), say("Revenue less cost")]
    title = say("Change in cost compared with change in revenue")
    return Table(form, title, article, columns, rows, [TOTAL, cost, revenue, revenue - cost.value])
