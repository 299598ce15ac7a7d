"""別表第2: assign what can be assigned directly, then split the rest by the item's driver or a filed basis."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from contracts.terms.messages import say
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Book, Figure, Flaw, Key
from settlement.rules.ratemaking.inputs import BasisKey, Inputs


class Split(NamedTuple):
    article: str
    targets: tuple[str, ...]
    items: tuple[str, ...]
    drivers: Mapping[str, str]
    """Each item's driver in 別表第2. An item with none is assigned by its cause."""
    own_article: str = ""
    """The paragraph that allows a filed basis, if any does."""
    otherwise: str = ""
    """Where everything goes when the study has no such cost to set apart, as with no designated area."""
    needs_filing: bool = False


def _drivers(**items: str) -> dict[str, str]:
    return {item: driver for driver, listed in items.items() for item in listed.split()}


_STAFF = "officers wages wages_credit retirement welfare casual_wages supplies"
_ISSUES = "shares shares_amortised bonds bonds_amortised"
_ASSETS = "property_tax depreciation disposal"
_DEVELOPMENT = "development development_amortised"
_TRANSFERS = "construction_credit side_business_credit"
_JOINT = "shared_plant shared_plant_credit"

_OVERHEAD = _drivers(
    headcount=f"{_STAFF} training sundries",
    floor_area="repairs outsourcing",
    rented_area="rent",
    owned_area=_ASSETS,
    same_item="compensation insurance promotion research other_tax",
    book_cost=f"construction_credit {_ISSUES}",
    all_costs="side_business_credit income_tax",
    research_share=_DEVELOPMENT,
    book_value="return",
)
_SUBSTATION = _drivers(
    book_cost=f"{_STAFF} promotion training research sundries other_tax {_JOINT} {_TRANSFERS} {_DEVELOPMENT} "
    f"{_ISSUES} income_tax return",
    capacity="repairs rent wheeling_paid inter_operator outsourcing",
    sites="compensation insurance",
    book_value=_ASSETS,
)
_SALES = _drivers(
    headcount=f"{_STAFF} compensation insurance training research sundries other_tax {_TRANSFERS} {_ISSUES} "
    "income_tax return",
    floor_area="repairs outsourcing",
    rented_area="rent",
    owned_area=_ASSETS,
    research_share=_DEVELOPMENT,
)
_SALES_AREA = _SALES | _drivers(contract_count="collection promotion bad_debts")
_GENERATING = _drivers(
    headcount=_STAFF,
    capacity="repairs water rent outsourcing",
    sites="compensation insurance",
    book_cost=f"promotion training research sundries other_tax {_JOINT} {_TRANSFERS} {_DEVELOPMENT} {_ISSUES} "
    "income_tax",
    book_value=f"{_ASSETS} return",
)
_BASIC = v.BASIC_ITEMS
_SALES_FUNCTIONS = Split("9(1)五", ("dispatch", "customer", "general_sales"), _BASIC, _SALES, "9(2)")
_NO_SMOKE = ("water", "wheeling_paid", "inter_operator", *v.VARIABLE_ITEMS, *v.CUSTOMER_ITEMS)

SPLITS = {
    "split_overhead": Split("8(3)", v.DEPARTMENTS[:7], _BASIC, _OVERHEAD, "8(4)"),
    "split_generating": Split("9(1)一", ("island", "designated"), _BASIC, _GENERATING, "9(2)", "island"),
    "split_substation": Split("9(1)二", ("receiving", "distributing"), _BASIC, _SUBSTATION, "9(2)"),
    "split_distribution": Split("9(1)三", ("customer", "lines"), _BASIC, {}, "9(2)"),
    "split_lines": Split("9(1)四", ("high_lines", "low_lines"), _BASIC, dict.fromkeys(_BASIC, "book_cost"), "9(2)"),
    "split_sales_area": Split("9(1)五", ("island", "designated", "mainland"), _BASIC, _SALES_AREA, "9(2)", "mainland"),
    "split_sales": _SALES_FUNCTIONS,
    "split_island_sales": _SALES_FUNCTIONS,
    "split_designated_sales": _SALES_FUNCTIONS,
    "split_traded": Split("9(3)", ("island", "designated", "last_resort", "bought_ancillary"), v.TRADED_POWER, {}),
    "split_smoke": Split(
        "11(1)三", ("smoke", "not_smoke"), tuple(i for i in _BASIC if i not in _NO_SMOKE), {}, otherwise="not_smoke"
    ),
    "split_nature": Split("11(1)", v.NATURES[:2], v.NETWORK_ITEMS, {}, "11(2)(3)", needs_filing=True),
    "split_demand": Split("12(1)", v.CLASSES, v.MEASURES, {}, "12(2)", needs_filing=True),
    "split_revenue": Split("16(2)", v.NATURES, v.OTHER_REVENUE, {}, "16(2)", needs_filing=True),
    "split_interconnection": Split("19(2)", v.CLASSES, ("interconnection_revenue",), {}),
    "split_sundry": Split("21(1)", v.NATURES, (), {}, "21(3)", needs_filing=True),
    "split_sundry_class": Split("21(2)", v.CLASSES, v.NATURES, {}, "21(3)", needs_filing=True),
}


def check_basis(key: BasisKey, target: str, value: Fraction) -> None:
    """Refuse a basis that the ordinance has no place for."""
    split, place = SPLITS[key.split], ("bases", *key, target)
    names = {"split": v.LABELS[key.split], "kind": v.LABELS[key.kind]}
    if target not in split.targets:
        allowed = "、".join(v.NAMES[code] for code in split.targets)
        raise Flaw(say("%(split)s goes only to %(allowed)s.", split=names["split"], allowed=allowed), *place, "target")
    if not (split.own_article if key.kind == "own" else not split.needs_filing):
        raise Flaw(say("The ordinance does not allow “%(kind)s” for “%(split)s”.", **names), *place, "kind")
    subjects = {
        "direct": split.items,
        "own": (*split.items, *([] if key.split == "split_demand" else [""])),
        "driver": (
            *(driver for driver in split.drivers.values() if driver in v.DRIVERS),
            *(item for item in split.items if item not in split.drivers),
            *([] if split.drivers else ["cause"]),
        ),
    }
    if key.subject not in subjects[key.kind]:
        raise Flaw(say("“%(kind)s” for “%(split)s” cannot be given for this subject.", **names), *place, "subject")
    if key.kind == "direct" and value.denominator != 1:
        raise Flaw(say("A direct amount is whole yen."), *place)
    if key.kind != "direct" and value < 0:
        raise Flaw(say("A weight cannot be negative."), *place)


class Splitter:
    """`booked` holds the departments' costs that some drivers follow, where they are not this book's."""

    def __init__(self, book: Book, inputs: Inputs, booked: Book | None = None) -> None:
        self.book, self.inputs, self.booked = book, inputs, book if booked is None else booked

    def given(self, name: str, kind: str, subject: str) -> dict[str, Figure]:
        """One basis as figures, or nothing if the study lacks it."""
        values, split = self.inputs.bases.get(BasisKey(name, kind, subject), {}), SPLITS[name]
        article = split.own_article if kind == "own" else split.article
        key = tuple(filter(None, (kind, name, subject)))
        return {code: self.book.put((*key, code), article, values[code]) for code in split.targets if code in values}

    def filed(self, name: str, subject: str) -> dict[str, Figure]:
        return self.given(name, "own", subject) or self.given(name, "own", "")

    def by_filed(self, name: str, item: str, key: Key, amount: Figure) -> dict[str, Figure]:
        """Split where only a filed basis will do."""
        if not (weights := self.filed(name, item)):
            problem = say("%(item)s needs a filed basis for “%(split)s” (算定規則%(article)s).")
            article = SPLITS[name].own_article
            raise Flaw(problem(item=v.LABELS[item], split=v.LABELS[name], article=article), "costs", item, "amount")
        return self.book.split(key, SPLITS[name].own_article, amount, weights, _place(weights))

    def __call__(self, name: str, item: str, amount: Figure | None) -> dict[str, Figure]:
        book, split, key = self.book, SPLITS[name], (name, item)
        direct = self.given(name, "direct", item)
        if not direct and not (amount and amount.value):
            return {}
        whole, assigned = amount.value if amount else 0, sum(figure.value for figure in direct.values())
        if amount is None or (self.inputs.purpose == "initial" and not min(0, whole) <= assigned <= max(0, whole)):
            problem = say("%(item)s: the direct amounts add up to %(assigned)s, but there is %(whole)s to split.")
            raise Flaw(
                problem(item=v.LABELS[item], assigned=int(assigned), whole=int(whole)), "bases", name, "direct", item
            )
        rest, shared = amount, {}
        if direct:
            how = say("The first figure below, less the others.")
            rest = book.put((*key, "rest"), split.article, int(whole - assigned), how, [amount, *direct.values()])
        if rest.value:
            if weights := self._weights(name, item):
                article = next(iter(weights.values())).key[0] == "own" and split.own_article
                shared = book.split(
                    (*key, "rest") if direct else key, article or split.article, rest, weights, _place(weights)
                )
                if not direct:
                    return shared
            else:
                shared = {self._otherwise(name, item, rest): rest}
        targets = [code for code in split.targets if code in direct or code in shared]
        return {code: book.add((*key, code), split.article, [direct.get(code), shared.get(code)]) for code in targets}

    def _weights(self, name: str, item: str) -> dict[str, Figure]:
        split = SPLITS[name]
        if filed := self.filed(name, item):
            return filed
        match split.drivers.get(item):
            case None:
                return self.given(name, "driver", item) or self.given(name, "driver", "cause")
            case "same_item":
                return {
                    code: self.booked["booked", code, item]
                    for code in split.targets
                    if ("booked", code, item) in self.booked
                }
            case "all_costs":
                return {code: self.booked["booked", code] for code in split.targets}
            case driver:
                return self.given(name, "driver", driver)

    def _otherwise(self, name: str, item: str, rest: Figure) -> str:
        split = SPLITS[name]
        is_used = name != "split_smoke" and any(key.split == name and key.kind != "direct" for key in self.inputs.bases)
        if split.otherwise and not is_used:
            return split.otherwise
        problem = say("%(item)s has %(rest)s yen left for “%(split)s”, and the basis “%(driver)s” is missing.")
        driver = v.LABELS[split.drivers.get(item, "cause")]
        raise Flaw(
            problem(item=v.LABELS[item], rest=int(rest.value), split=v.LABELS[name], driver=driver),
            *("costs", item, "amount"),
        )


def _place(weights: Mapping[str, Figure]) -> Key:
    kind, name, *subject, _ = next(iter(weights.values())).key
    return ("bases", name, kind, "".join(subject)) if kind in v.KINDS_OF_BASIS else ("costs", *subject)
