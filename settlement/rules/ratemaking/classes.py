"""算定規則11の3 and 13 to 24: costs go to the three demand classes and the generation side."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from contracts.terms.messages import say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import Splitter
from settlement.rules.ratemaking.figures import Book, Figure, Flaw, Key
from settlement.rules.ratemaking.inputs import Inputs
from settlement.rules.ratemaking.ratios import shares

ARTICLES = {f"art{n}": str(n) for n in range(13, 23)} | {"art22_2": "22の2"}
"""Each stage that fills the nine cells, in order."""
SHARED_WITH_GENERATION = {"all_transmission": "transitional_transmission", "receiving": "transitional_receiving"}

_POOLS = {
    "three_classes": ("all_islands", "all_ancillary", "all_transmission", "receiving", "dispatch"),
    "two_classes": ("distributing", "high_lines"),
    "low_only": ("low_lines",),
}
_KEYS = {
    ("three_classes", "fixed"): ("three_classes",),
    ("three_classes", "variable"): ("input_kwh",),
    ("two_classes", "fixed"): ("two_classes",),
    ("two_classes", "variable"): ("two_classes", "input_kwh"),
}

Cells = Sequence[tuple[str, Mapping[str, Figure]]]
"""Amounts of one nature, each by class."""


class ClassAllocation:
    """`basis` is the book whose ratios and earlier stages give the weights: this one, or under 30(2) the original."""

    def __init__(self, book: Book, inputs: Inputs, split: Splitter, basis: Book) -> None:
        self.book, self.inputs, self.split, self.basis = book, inputs, split, basis

    def run(self) -> None:
        self._generation_side()
        self._own_costs()
        self._by_ratio("art14", ["development_tax"], "sold_kwh")
        self._by_ratio("art15", v.LEVIES, "input_kwh")
        self._other_revenue()
        self._by_ratio("art17", ["transfer_losses"], "input_kwh")
        self._close(
            "art18", self._pro_rata(("art18", "general_sales"), self.book["function", "general_sales"], "art13")
        )
        self._listed_revenue()
        self._extra_return()
        self._sundry_revenue()
        self._close("art22", self._pro_rata(("art22", "item"), self._items("art22", v.GENERAL_ITEMS), "art21"))
        self._cap_adjustment()
        self._totals()

    def _generation_side(self) -> None:
        """算定規則11の3. By 附則2 of 2023, only the fixed cost of the transitional years may be shared."""
        book, sides = self.book, {code: self.basis["ratio", code] for code in ("generation", "demand_side")}
        for function, transitional in SHARED_WITH_GENERATION.items():
            fixed = shared = book["nature", function, "fixed"]
            if transitional in self.inputs.generation:
                shared = book.put((transitional,), "附則(令和5年第48号)2", int(self.inputs.generation[transitional]))
                if self.basis is book and shared.value > fixed.value:
                    problem = say("This exceeds the whole period's fixed cost of %(fixed)s.", fixed=int(fixed.value))
                    raise Flaw(problem, "study", transitional)
            part = book.split(("generation", function), "11の3(1)", shared, sides)["generation"]
            how = say("The first figure below, less the others.")
            book.put(("demand_side", function), "11の3(2)", fixed.value - part.value, how, [fixed, part])
        book.add(("generation",), "11の3(1)", [book["generation", f, "generation"] for f in SHARED_WITH_GENERATION])

    def _own_costs(self) -> None:
        """算定規則13."""
        book, cells = (
            self.book,
            [self._to_classes(("art13", "contracts", "customer"), self.book["function", "customer"], "contracts")],
        )
        for pool, functions in _POOLS.items():
            for nature in v.NATURES[:2]:
                parts = [
                    book["demand_side", f]
                    if nature == "fixed" and f in SHARED_WITH_GENERATION
                    else book["nature", f, nature]
                    for f in functions
                ]
                amount = book.add(("art13", pool, nature), "13(2)", parts)
                ratio = _KEYS.get((pool, nature))
                cells.append(self._to_classes(amount.key, amount, *ratio) if ratio else (nature, {"low": amount}))
        self._close("art13", cells)

    def _by_ratio(self, stage: str, items: Iterable[str], measure: str) -> None:
        """算定規則14, 15 and 17."""
        self._close(stage, [self._to_classes((stage, "item", "variable"), self._items(stage, items), measure)])

    def _other_revenue(self) -> None:
        """算定規則16."""
        book, cells = self.book, []
        parts = [
            self.split.by_filed("split_revenue", item, ("split_revenue", item), book["item", item])
            for item in v.OTHER_REVENUE
            if book.yen("item", item)
        ]
        for nature, ratio in zip(v.NATURES, ("three_classes", "input_kwh", "contracts"), strict=True):
            amount = book.add(("art16", "item", nature), "16(2)", [part.get(nature) for part in parts])
            cells.append(self._to_classes(amount.key, amount, ratio))
        self._close("art16", cells)

    def _listed_revenue(self) -> None:
        """算定規則19."""
        book, item = self.book, "interconnection_revenue"
        by_cause = self.split("split_interconnection", item, book["item", item])
        rest = book.split(("art19", "item"), "19(3)", book["item", "listed_revenue"], self._so_far("art18", "fixed"))
        self._close("art19", [("fixed", by_cause), ("fixed", rest)])

    def _extra_return(self) -> None:
        """算定規則20: it follows the ordinary return."""
        book, basis = self.book, self.basis
        returns = {
            code: book.add(("art20", "return", code), "20", [basis.get(("function", f, "return")) for f in functions])
            for code, functions in (("network", v.NETWORK_FUNCTIONS), *((f, (f,)) for f in v.FUNCTIONS[8:]))
        }
        place = ("costs", "return", "amount")
        parts = book.split(("art20", "item"), "20(1)(4)(6)", book["item", "extra_return"], returns, place)
        natures = {nature: self._demand_side_return(nature) for nature in v.NATURES[:2]}
        self._close(
            "art20",
            [
                *self._pro_rata(("art20", "network"), parts["network"], "art13", natures),
                self._to_classes(("art20", "contracts", "customer"), parts["customer"], "contracts"),
                *self._pro_rata(("art20", "general_sales"), parts["general_sales"], "art13"),
            ],
        )

    def _demand_side_return(self, nature: str) -> Figure:
        found = {f: part for f in v.NETWORK_FUNCTIONS if (part := self.basis.get(("nature", f, nature, "return")))}
        value = sum(part.value for part in found.values())
        for function in SHARED_WITH_GENERATION:
            if nature == "fixed" and function in found and (fixed := self.basis.yen("nature", function, "fixed")):
                share = self.basis["generation", function, "generation"]
                value -= found[function].value * (share.share or 0) * Fraction(share.sources[0].value, fixed)
        how = say("The sum of the figures below, less the generation side's share of the fixed return.")
        return self.book.put(("art20", "return", "demand_side", nature), "20(2)", value, how, found.values())

    def _sundry_revenue(self) -> None:
        """算定規則21. Its weights stop at article 18, and 21(3) lets filed ones replace them."""
        amount, cells = self._items("art21", v.SUNDRY_REVENUE), []
        natures = self.split.filed("split_sundry", "") or self._natures("art18")
        for nature, part in self.book.split(("art21", "item"), "21(1)", amount, natures).items():
            weights = self.split.filed("split_sundry_class", nature) or self._so_far("art18", nature)
            cells.append((nature, self.book.split(part.key, "21(2)", part, weights)))
        self._close("art21", cells)

    def _cap_adjustment(self) -> None:
        """算定規則22の2: the one addition that the generation side shares."""
        natures = {"generation": self.basis["generation",], **self._natures("art22")}
        amount = self.book["item", "cap_adjustment"]
        self._close("art22_2", self._pro_rata(("art22_2", "item"), amount, "art22", natures))

    def _totals(self) -> None:
        """算定規則23 and 24."""
        book = self.book
        for nature in v.NATURES:
            for code in v.CLASSES:
                own, *added = (book[stage, nature, code] for stage in ARTICLES)
                book.add(("total", nature, code), "24", [own, book.add(("added", nature, code), "23", added)])
        book.add(("total", "generation"), "24", [book["generation",], book["art22_2", "item", "generation"]])
        add_up(book, "total", "24")

    def _items(self, stage: str, items: Iterable[str]) -> Figure:
        return self.book.add((stage, "item"), ARTICLES[stage], [self.book["item", item] for item in items])

    def _to_classes(self, key: Key, amount: Figure, *ratio: str) -> tuple[str, dict[str, Figure]]:
        return key[-1], self.book.split(key, ARTICLES[key[0]], amount, shares(self.basis, "ratio", *ratio))

    def _pro_rata(self, key: Key, amount: Figure, last: str, natures: Mapping[str, Figure] | None = None) -> Cells:
        """Split by nature and then by class, as the stages up to `last` fell."""
        article = ARTICLES[key[0]]
        parts = self.book.split(key, article, amount, natures or self._natures(last))
        return [
            (nature, self.book.split(part.key, article, part, self._so_far(last, nature)))
            for nature, part in parts.items()
            if nature != "generation"
        ]

    def _so_far(self, last: str, nature: str) -> dict[str, Figure]:
        return shares(self.basis, "so_far", last, nature)

    def _natures(self, last: str) -> dict[str, Figure]:
        return {nature: self.basis["so_far", last, nature] for nature in v.NATURES}

    def _close(self, stage: str, cells: Cells) -> None:
        """File a stage's nine cells, and the running totals that later stages take as weights."""
        book, article = self.book, ARTICLES[stage]
        done = list(ARTICLES)[: list(ARTICLES).index(stage) + 1]
        for nature in v.NATURES:
            for code in v.CLASSES:
                book.add((stage, nature, code), article, [parts.get(code) for of, parts in cells if of == nature])
                book.add(("so_far", stage, nature, code), article, [book[each, nature, code] for each in done])
            book.add(("so_far", stage, nature), article, shares(book, "so_far", stage, nature).values())
        nine = [book[stage, nature, code] for nature in v.NATURES for code in v.CLASSES]
        generation = book["generation",] if stage == "art13" else book.get((stage, "item", "generation"))
        book.add((stage,), article, [*nine, generation])


def add_up(book: Book, stage: str, article: str) -> None:
    """Total a stage's nine cells by class, and then with the generation side."""
    totals = [book.add((stage, c), article, [book.get((stage, n, c)) for n in v.NATURES]) for c in v.CLASSES]
    book.add((stage,), article, [*totals, book.get((stage, "generation"))])
