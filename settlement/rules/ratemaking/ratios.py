"""算定規則11の2 and 12: the generation side's share, and the classes' shares of demand."""

from fractions import Fraction

from contracts.terms.messages import Message, say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import Splitter
from settlement.rules.ratemaking.figures import Book, Figure, Flaw
from settlement.rules.ratemaking.inputs import Inputs

_SHARE = say("The class's value, divided by the sum of the figures below.")


def work_out_ratios(book: Book, inputs: Inputs, split: Splitter) -> None:
    for measure in v.MEASURES:
        for code in v.CLASSES:
            if code not in inputs.demand.get(measure, {}):
                problem = say("%(measure)s is missing for %(side)s (算定規則12(1)).")
                raise Flaw(problem(measure=v.LABELS[measure], side=v.LABELS[code]), "demand", code, measure)
            book.put(("demand", measure, code), "12(1)", inputs.demand[measure][code])
        if measure != "contract_kw":
            _shares(book, split, measure, v.CLASSES)
    for measure in ("contract_kw", "input_kwh"):
        _shares(book, split, measure, v.CLASSES[1:], "two_classes")
    _blend(
        book,
        "three_classes",
        v.CLASSES,
        {("peak_kw",): 4, ("summer_kw",): 1, ("winter_kw",): 1, ("input_kwh",): 2},
        say("(2 × maximum power + 0.5 × summer peak + 0.5 × winter peak + energy input) ÷ 4, each as a share."),
    )
    _blend(
        book,
        "two_classes",
        v.CLASSES[1:],
        {("two_classes", "contract_kw"): 2, ("two_classes", "input_kwh"): 1},
        say("(2 × contract kW-months + energy input) ÷ 3, each as a share."),
    )
    _generation_share(book, inputs)


def shares(book: Book, *key: str) -> dict[str, Figure]:
    return {code: book[*key, code] for code in v.CLASSES if (*key, code) in book}


def _shares(book: Book, split: Splitter, measure: str, classes: tuple[str, ...], *among: str) -> None:
    filed = split.given("split_demand", "own", measure)
    values = {code: filed.get(code, book["demand", measure, code]) for code in classes}
    if not (whole := sum(figure.value for figure in values.values())):
        problem = say("%(measure)s adds up to zero, and a ratio divides by it (算定規則12).")
        raise Flaw(problem(measure=v.LABELS[measure]), "demand", classes[0], measure)
    article = "12(6)" if measure in ("contracts", "sold_kwh") else "12(4)"
    for code, figure in values.items():
        book.put(("ratio", *among, measure, code), article, Fraction(figure.value, whole), _SHARE, values.values())


def _blend(book: Book, name: str, classes: tuple[str, ...], weights: dict[tuple[str, ...], int], how: Message) -> None:
    for code in classes:
        parts = [(book["ratio", *key, code], weight) for key, weight in weights.items()]
        value = Fraction(sum(figure.value * weight for figure, weight in parts), sum(weights.values()))
        book.put(("ratio", name, code), "12(5)", value, how, [figure for figure, _ in parts])


def _generation_share(book: Book, inputs: Inputs) -> None:
    a, b, c = (book.put(("demand", code), "11の2(1)", inputs.generation[code]) for code in v.GENERATION_VALUES[:3])
    d = book.add(("demand", "contract_kw"), "11の2(1)", shares(book, "demand", "contract_kw").values())
    if b.value + c.value > a.value or not a.value - c.value + d.value:
        problem = say("The exempt generators' kW-months exceed all generators' (算定規則11の2).")
        raise Flaw(problem, "study", "generator_kw")
    how = say("With the figures below as a, b, c and d: (a − b − c) ÷ (a − c + d).")
    value = Fraction(a.value - b.value - c.value, a.value - c.value + d.value)
    share = book.put(("ratio", "generation"), "11の2(2)", value, how, [a, b, c, d])
    book.put(("ratio", "demand_side"), "11の3(2)", 1 - value, say("One, less the figure below."), [share])
