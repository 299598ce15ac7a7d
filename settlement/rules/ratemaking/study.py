"""A study worked through: its allocation and its proposal."""

from dataclasses import dataclass, replace
from fractions import Fraction

from contracts.terms.tariff import Edition
from settlement.rules.ratemaking.allocation import allocate, allocate_change
from settlement.rules.ratemaking.design import Proposal, propose
from settlement.rules.ratemaking.figures import Book
from settlement.rules.ratemaking.inputs import Forecast, Inputs, Purpose


@dataclass(frozen=True)
class Outcome:
    inputs: Inputs
    book: Book
    proposal: Proposal
    edition: Edition
    """The prices that the proposal replaces."""
    before: "Outcome | None" = None

    @property
    def original(self) -> "Outcome":
        return self.before.original if self.before else self

    def cost_of(self, item: str) -> int:
        """An item's cost, with every change so far."""
        change = self.book.get(("change", item), self.book["item", item])
        return int(change.value) + (self.before.cost_of(item) if self.before else 0)

    def revenue_change(self, side: str) -> Fraction:
        """算定規則31(12): the new prices less the old, on the same forecasts."""
        old = self.before.proposal.rates if self.before else {}
        rates = self.proposal.rates.items()
        earlier = sum(rate.revenue(old[key].untaxed) for key, rate in rates if key in old and rate.role.side == side)
        return self.proposal.revenue(side) - earlier


def work_through(inputs: Inputs, edition: Edition, before: Outcome | None = None) -> Outcome:
    if before is None:
        book = allocate(inputs)
        return Outcome(inputs, book, propose(book, inputs, edition), edition)
    if inputs.purpose in (Purpose.TAXES, Purpose.LEVIES):
        inputs = _on_earlier_forecasts(inputs, before.inputs)
    book = allocate_change(inputs, before.original.book, before.book)
    return Outcome(inputs, book, propose(book, inputs, edition, before.proposal), edition, before)


def _on_earlier_forecasts(inputs: Inputs, earlier: Inputs) -> Inputs:
    """算定規則31(12) and 31の2(12) keep the forecasts that the changed rates were set on."""
    forecasts = {key: Forecast(Fraction(0), forecast.set_price) for key, forecast in inputs.forecasts.items()}
    for key, forecast in earlier.forecasts.items():
        forecasts[key] = Forecast(forecast.quantity, forecasts[key].set_price if key in forecasts else None)
    return replace(inputs, forecasts=forecasts)
