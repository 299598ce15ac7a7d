"""附則4."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from msgspec.structs import replace

from contracts.terms.messages import phrase
from contracts.terms.rounding import half_up
from contracts.terms.services import Voltage
from settlement.rules.special import energy, power
from settlement.rules.usage import Usage
from settlement.rules.wheeling.facts import Facts, Stretch
from settlement.rules.working import MissingInput
from settlement.special.measures.metering import Metering
from settlement.special.models import Meter, Storage

NO_STORAGE_READINGS = phrase(
    "special.hold.storage", "The storage measure needs the storage meter's readings from %(day)s, or an agreed share."
)


def on(rows: Sequence[Storage], stretch: Stretch) -> Storage | None:
    return next((row for row in rows if row.holds_on(stretch.first)), None)


def set_power(facts: Facts, stretch: Stretch, row: Storage, part: Fraction = Fraction(1)) -> None:
    """`part` is one retailer's part of a split site's power."""
    kw = [value if part == 1 else half_up(Fraction(value) * part) for value in (row.storage_kw, row.other_kw)]
    power.charge_storage_power(facts, stretch, power.StorageTerms(row.loss_percent, *kw))


def stored_energy(stretch: Stretch, row: Storage, metering: Metering) -> Usage:
    """How much of the whole site's energy went into storage."""
    assert stretch.usage
    if row.storage_percent is not None:
        return part_of(stretch.usage, Fraction(row.storage_percent) / 100)
    values, is_listed = metering.summed([Meter.Role.STORAGE], stretch.first, stretch.end)
    if gap := energy.gap_in(np.where(is_listed, values, energy.MISSING), stretch.first):
        raise MissingInput(NO_STORAGE_READINGS(day=gap.first_date))
    # Storage may also charge from the site's own plant, which is not wheeled.
    wheeled = np.minimum(values, metering.read(stretch.first, stretch.end))
    return energy.known_usage(wheeled, stretch.first, is_rounded=stretch.terms.service.voltage is not Voltage.LOW)


def part_of(usage: Usage, part: Fraction) -> Usage:
    return replace(usage, total=half_up(usage.total * part), daytime=half_up(usage.daytime * part))
