"""Tariff editions: the prices and switchable rules in force from a date.

An edition is a folder of TOML files, named for its first day. It holds what differs from the edition before it.
"""

import tomllib
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from contracts.terms.services import SERVICES

SHIPPED = Path(__file__).parent / "editions"


class PriceChange(NamedTuple):
    effective_date: date
    service: str
    item: str
    unit_price: Decimal


@dataclass(frozen=True, eq=False)
class Edition:
    effective_date: date
    prices: Mapping[str, Mapping[str, Decimal]]
    """Yen with tax, by service (or other priced thing) and item."""
    rules: Mapping[str, Any]
    known_until: date
    """The last day on which the edition is known to hold."""

    def price(self, service: str, item: str) -> Decimal:
        return self.prices[service][item]


@dataclass(frozen=True, eq=False)
class Tariff:
    editions: tuple[Edition, ...]
    names: Mapping[str, str]
    """What a price revision file calls each service and item."""

    def on(self, day: date) -> Edition | None:
        index = bisect_right(self.editions, day, key=lambda edition: edition.effective_date)
        return self.editions[index - 1] if index else None

    def cut(self, first: date, end: date) -> list[tuple[date, date, Edition | None]]:
        """Split a half-open period where the edition changes."""
        starts = [first, *(e.effective_date for e in self.editions if first < e.effective_date < end)]
        return [(start, stop, self.on(start)) for start, stop in zip(starts, [*starts[1:], end], strict=True)]

    def revised(self, changes: Iterable[PriceChange]) -> "Tariff":
        """Each date of change makes an edition: the one before it with these prices changed."""
        tariff = self
        for change in sorted(changes):
            if before := tariff.on(change.effective_date):
                edition = replace(
                    before,
                    effective_date=change.effective_date,
                    prices=_merged(before.prices, {change.service: {change.item: change.unit_price}}),
                    known_until=date.max if change.effective_date > before.known_until else before.known_until,
                )
                others = [e for e in tariff.editions if e.effective_date != change.effective_date]
                tariff = replace(tariff, editions=tuple(sorted([*others, edition], key=lambda e: e.effective_date)))
        return tariff


@cache
def read_tariff(folder: Path = SHIPPED) -> Tariff:
    editions = []
    content: dict[str, Any] = {"names": {code: service.name for code, service in SERVICES.items()}}
    for edition in sorted(path for path in folder.iterdir() if path.is_dir()):
        for file in sorted(edition.glob("*.toml")):
            content = _merged(content, tomllib.loads(file.read_text(encoding="utf-8"), parse_float=Decimal))
        prices = {name: {k: Decimal(v) for k, v in items.items()} for name, items in content["prices"].items()}
        editions.append(Edition(date.fromisoformat(edition.name), prices, content["rules"], content["known_until"]))
    return Tariff(tuple(editions), content["names"])


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    nested = {key: _merged(base[key], new) for key, new in changes.items() if isinstance(base.get(key), dict)}
    return {**base, **changes, **nested}
