"""Reads a stored study and works it through. Nothing that the rules give is stored, so nothing goes stale."""

from collections.abc import Callable, Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction

from contracts.register.queries import tariff
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused, say
from contracts.terms.tariff import Edition, PriceChange, Tariff
from settlement.ratemaking.models import ImportPrice, Publication, Study
from settlement.rules.ratemaking import fuel
from settlement.rules.ratemaking import vocabulary as v
from settlement.rules.ratemaking.figures import Flaw
from settlement.rules.ratemaking.inputs import BasisKey, Forecast, Inputs, PriceKey, Purpose
from settlement.rules.ratemaking.prices import Role, roles
from settlement.rules.ratemaking.study import Outcome, work_through

Prices = Mapping[PriceKey, Decimal]


def to_rows(prices: Prices) -> list[list[str]]:
    return [[*key, str(price)] for key, price in prices.items()]


def from_rows(rows: list[list[str]]) -> dict[PriceKey, Decimal]:
    return {(service, item): Decimal(price) for service, item, price in rows}


def with_prices(base: Tariff, rows: list[list[str]]) -> Tariff:
    """The tariff with these prices in every edition, and each edition's own rules."""
    prices = from_rows(rows).items()
    return base.revised(PriceChange(e.effective_date, *key, price) for e in base.editions for key, price in prices)


def settable_prices() -> dict[PriceKey, Role]:
    return roles(tariff().editions[-1])


def price_namer() -> Callable[[PriceKey], str]:
    names = tariff().names
    return lambda key: " ".join(names.get(code, code) for code in key)


def published(study: Study) -> Publication | None:
    return study.publications.filter(state=Publication.State.APPROVED, is_fuel_adjustment=False).first()


def outcome(study: Study) -> Outcome:
    """Raises `Flaw` at the first input that the ordinance cannot work with."""
    before = None
    if study.changes:
        try:
            before = outcome(study.changes)
        except Flaw as flaw:
            problem = say("The study that it changes has a fault: %(cause)s", cause=flaw.message)
            raise Flaw(problem, "study", "changes") from None
    return work_through(_inputs(study), _edition(study), before)


def _edition(study: Study) -> Edition:
    """The prices of the day before. A published study keeps those that it was approved against."""
    publication = published(study)
    base = with_prices(tariff(), publication.replaced) if publication else tariff()
    if not (edition := base.on(study.effective_date - DAY)):
        raise Flaw(say("No edition of the tariff precedes the effective date."), "study", "effective_date")
    return edition


def _inputs(study: Study) -> Inputs:
    costs, demand = list(study.cost_rows.all()), list(study.demand_rows.all())
    bases: dict[BasisKey, dict[str, Fraction]] = {}
    for row in study.basis_rows.all():
        bases.setdefault(BasisKey(row.split, row.kind, row.subject), {})[row.target] = Fraction(row.value)
    generation = {code: getattr(study, code) for code in v.GENERATION_VALUES}
    return Inputs(
        cap=study.cap,
        costs={row.item: row.amount for row in costs},
        booked={row.item: {code: getattr(row, code) for code in v.DEPARTMENTS} for row in costs},
        bases=bases,
        demand={measure: {row.side: Fraction(getattr(row, measure)) for row in demand} for measure in v.MEASURES},
        generation={code: Fraction(value) for code, value in generation.items() if value is not None},
        forecasts={
            (row.service, row.item): Forecast(Fraction(row.quantity), _fraction(row.set_price))
            for row in study.forecast_rows.all()
        },
        basic_shares={row.side: Fraction(row.basic_percent) / 100 for row in demand if row.basic_percent is not None},
        purpose=Purpose(study.purpose),
        later_sold_kwh=_fraction(study.later_sold_kwh),
    )


def _fraction(value: Decimal | None) -> Fraction | None:
    return None if value is None else Fraction(value)


def island_fuel(study: Study) -> fuel.IslandFuel | None:
    fuels = {
        row.fuel: fuel.Fuel(Fraction(row.unit_heat), Fraction(row.total_heat), Fraction(row.base_price))
        for row in study.fuel_rows.order_by("pk")
    }
    return fuel.IslandFuel(fuels) if fuels else None


def fuel_adjustment(study: Study, month: date) -> tuple[Fraction, dict[str, Fraction]]:
    """算定規則32: the month's mean fuel price, and each class's adjustment in yen a kWh."""
    units = dict(study.demand_rows.exclude(fuel_unit_price=None).values_list("side", "fuel_unit_price"))
    if not (island := island_fuel(study)) or len(units) < len(v.CLASSES):
        raise Refused(say("The adjustment needs the study's island fuels, and a filed unit price for each class."))
    actual = island.actual_price(
        month, {(row.fuel, row.month): Fraction(row.price) for row in ImportPrice.objects.all()}
    )
    return actual, {side: island.adjustment(actual, Fraction(units[side])) for side in v.CLASSES}
