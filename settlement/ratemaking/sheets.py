"""The layout of a study's workbook, and writing one."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from contracts.files.layouts import Column, Layout
from contracts.files.tables import YES_OR_NO, Choices
from contracts.files.writers import Sheet, xlsx_chunks
from contracts.register.queries import tariff
from settlement.ratemaking import queries
from settlement.ratemaking.models import Basis, Cost, Demand, Forecast, Fuel, Study
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.bases import SPLITS
from settlement.rules.ratemaking.inputs import Purpose


class Part(NamedTuple):
    """A sheet whose rows are a model's. The first `keys` columns identify a row."""

    title: str
    model: Any
    keys: int
    headers: dict[str, str]

    @property
    def layout(self) -> Layout:
        return Layout(*(Column(name, header) for name, header in self.headers.items()))


def _named(*codes: str) -> dict[str, str]:
    return {code: v.NAMES[code] for code in codes}


COVER = Part("概要", Study, 1, {"setting": "算定条件", "value": "内容"})
SETTINGS = {
    "name": "算定の名称",
    "purpose": "算定の種類",
    "changes": "変更前の算定の名称",
    "is_made_up": "架空の数値",
    "start_date": "規制期間の初日",
    "last_date": "規制期間の末日",
    "effective_date": "実施日",
    **_named("cap", *v.GENERATION_VALUES),
    "later_sold_kwh": "変更時の販売電力量の予測値",
}
PARTS = {
    "costs": Part("原価", Cost, 1, {"item": "期間原価等項目", "amount": "金額", **_named(*v.DEPARTMENTS)}),
    "bases": Part(
        "配分基準",
        Basis,
        4,
        {"split": "段階", "kind": "区分", "subject": "対象", "target": "配分先", "value": "値", "filed_date": "届出日"},
    ),
    "demand": Part(
        "需要",
        Demand,
        1,
        {
            "side": "需要種別",
            **_named(*v.MEASURES),
            "basic_percent": "基本料金回収率",
            "fuel_unit_price": "離島基準調整単価",
        },
    ),
    "forecasts": Part(
        "料金",
        Forecast,
        2,
        {"service": "サービス", "item": "料金項目", "quantity": "想定数量", "set_price": "指定単価"},
    ),
    "fuels": Part(
        "離島燃料",
        Fuel,
        1,
        {"fuel": "燃料", "unit_heat": "単位発熱量", "total_heat": "総発熱量", "base_price": "基準貿易統計価格"},
    ),
}
_PURPOSES = dict(zip(Purpose, ("当初", "第30条", "第30条の2", "第31条", "第31条の2"), strict=True))


def vocabulary_of(model: Any) -> dict[str, Choices[Any]]:
    """The words that each coded column of a model's sheet may hold."""
    if model is Study:
        return {"purpose": Choices({p.value: [name] for p, name in _PURPOSES.items()}), "is_made_up": YES_OR_NO}
    if model is Forecast:
        names, columns = tariff().names, zip(*queries.settable_prices(), strict=True)
        return {
            field: Choices({code: [names[code]] for code in codes})
            for field, codes in zip(("service", "item"), columns, strict=True)
        }
    coded = (field for field in model._meta.fields if field.choices)
    return {field.name: Choices({code: [v.NAMES[code]] for code, _ in field.choices}) for field in coded}


def workbook(study: Study | None = None) -> bytes:
    """A study's inputs, or the template. Either has an empty row for each usual input that is not there."""
    words = vocabulary_of(Study)
    values = {name: getattr(study, name) for name in SETTINGS} if study else {"purpose": "initial", "is_made_up": False}
    cover = [[label, _cell(values.get(name), words.get(name))] for name, label in SETTINGS.items()]
    parts = (Sheet(part.title, list(part.headers.values()), _rows(part, study)) for part in PARTS.values())
    return b"".join(xlsx_chunks([Sheet(COVER.title, list(COVER.headers.values()), cover), *parts]))


def _rows(part: Part, study: Study | None) -> Iterator[list[object]]:
    rows: dict[tuple[str, ...], tuple[Any, ...]] = {key: key for key in _usual_keys(part.model)}
    if study:
        stored = part.model.objects.filter(study=study).order_by("pk").values_list(*part.headers)
        rows |= {row[: part.keys]: row for row in stored}
    words = vocabulary_of(part.model)
    for row in rows.values():
        yield [_cell(value, words.get(name)) for name, value in zip(part.headers, row, strict=False)]


def _cell(value: Any, words: Choices[Any] | None) -> object:
    if isinstance(value, Decimal) and value == int(value):
        return int(value)
    return words.names.get(value) if words else value


def _usual_keys(model: Any) -> list[tuple[str, ...]]:
    if model is Forecast:
        return list(queries.settable_prices())
    if model is not Basis:
        return [(code,) for code in {Cost: v.ITEMS, Demand: v.CLASSES, Fuel: v.FUELS}[model]]
    keys: list[tuple[str, ...]] = []
    for name, split in SPLITS.items():
        if name in ("split_nature", "split_revenue"):
            keys += [(name, "own", "", target) for target in split.targets]
        elif not (split.needs_filing or split.otherwise or name in ("split_island_sales", "split_designated_sales")):
            drivers = [driver for driver in v.DRIVERS if driver in split.drivers.values()] or ["cause"]
            keys += [(name, "driver", driver, target) for driver in drivers for target in split.targets]
    return keys
