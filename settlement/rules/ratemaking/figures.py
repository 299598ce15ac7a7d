"""A book of figures, in which each one names its article and the figures behind it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor

from contracts.terms.messages import Message, Refused, say
from settlement.rules.ratemaking.vocabulary import LABELS

Key = tuple[str, ...]
Number = int | Fraction

GIVEN = say("An input of the study.")
SUMMED = say("The sum of the figures below.")
SHARED = say("The first figure below, split in proportion to the others. Odd yen go to the largest remainders.")


class Flaw(Refused):
    """An input that the ordinance cannot work with. `place` is its table, then its row and column."""

    def __init__(self, message: Message, *place: str) -> None:
        super().__init__(message)
        self.place = place


@dataclass(frozen=True, eq=False, slots=True)
class Figure:
    key: Key
    article: str
    value: Number
    how: Message
    sources: tuple["Figure", ...] = field(default=(), repr=False)
    share: Fraction | None = None
    """Its part of the first source, where it comes from a split."""

    @property
    def label(self) -> str:
        return " / ".join(str(LABELS[code]) for code in self.key)

    @property
    def slug(self) -> str:
        return ".".join(self.key)


def apportion(amount: int, weights: Sequence[Number]) -> list[int]:
    """Whole yen that add up to the amount: largest remainder on its size, with ties going to the first."""
    whole = sum(weights)
    quotas = [Fraction(abs(amount) * weight, whole) for weight in weights]
    parts = [floor(quota) for quota in quotas]
    by_remainder = sorted(range(len(parts)), key=lambda index: parts[index] - quotas[index])
    for index in by_remainder[: abs(amount) - sum(parts)]:
        parts[index] += 1
    return parts if amount >= 0 else [-part for part in parts]


class Book(dict[Key, Figure]):
    def put(
        self, key: Key, article: str, value: Number, how: Message = GIVEN, sources: Iterable[Figure] = ()
    ) -> Figure:
        self[key] = Figure(key, f"算定規則{article}", value, how, tuple(sources))
        return self[key]

    def add(self, key: Key, article: str, parts: Iterable[Figure | None]) -> Figure:
        sources = [part for part in parts if part and part.value]
        return self.put(key, article, sum(part.value for part in sources), SUMMED, sources)

    def split(
        self, key: Key, article: str, amount: Figure, weights: Mapping[str, Figure], place: Key = ("costs",)
    ) -> dict[str, Figure]:
        """Split an amount among the weights' codes. Each part is filed under `key` and its code."""
        whole = sum(weight.value for weight in weights.values())
        if amount.value and not whole:
            problem = say("%(what)s cannot be split: its basis adds up to zero (算定規則%(article)s).")
            raise Flaw(problem(what=amount.label, article=article), *place)
        values = [weight.value for weight in weights.values()]
        parts = apportion(int(amount.value), values) if whole else [0] * len(values)
        sources = (amount, *weights.values())
        for code, weight, part in zip(weights, values, parts, strict=True):
            share = Fraction(weight, whole) if whole else None
            self[*key, code] = Figure((*key, code), f"算定規則{article}", part, SHARED, sources, share)
        return {code: self[*key, code] for code in weights}

    def yen(self, *key: str) -> int:
        return int(self[key].value) if key in self else 0
