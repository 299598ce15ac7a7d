"""Measures that change the power or the energy that is charged: backup supply and storage."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from msgspec.structs import replace

from contracts.terms.messages import phrase
from contracts.terms.rounding import Exact, exact_text, half_up
from contracts.terms.services import Voltage
from settlement.rules.usage import Usage, whole
from settlement.rules.wheeling.facts import Facts, Portion, Stretch
from settlement.rules.wheeling.power import HALF_KW, contract_power
from settlement.rules.working import KW, Factor

BACKUP = phrase("special.backup", "Basic charge (backup for own generation)")
BACKUP_NOTE = phrase("special.backup.note", "Agreed on top of the ordinary contract power (約款19(2)ニ)")
UNUSED = Factor(phrase("special.backup.unused", "Halved, as no backup was used"), Decimal("0.5"))
LIGHT_ONLY = Factor(
    phrase("special.backup.light", "Halved, as backup was used only in hours of light load (附則14(1))"), Decimal("0.5")
)
STORAGE_POWER = phrase(
    "special.storage.power",
    "Storage of %(storage)s kW at a loss rate of %(percent)s%%, plus other use of %(other)s kW (附則4(2)イ(イ))",
)
CAPPED = phrase("special.storage.capped", "Limited to the contract power of %(kw)s kW")
STORAGE_ENERGY = phrase(
    "special.storage.energy",
    "Storage of %(storage)s kWh at a loss rate of %(percent)s%%, plus other use of %(other)s kWh (附則4(2)イ(ロ))",
)


class StorageTerms(NamedTuple):
    loss_percent: Decimal
    storage_kw: Exact
    other_kw: Exact


def contracted(facts: Facts, stretch: Stretch) -> Portion:
    return contract_power(stretch.terms, stretch.measured or facts.measured)


def add_backup(facts: Facts, stretch: Stretch, kw: int, halving: Factor | None) -> None:
    """約款19(2)ニ, and the halving of 19(3)ロ(イ)c(a)."""
    backup = Portion(kw, KW, (BACKUP_NOTE,), BACKUP, (halving,) if halving else ())
    stretch.backup_kw, stretch.portions = kw, (contracted(facts, stretch), backup)


def charge_storage_power(facts: Facts, stretch: Stretch, terms: StorageTerms) -> None:
    """附則4(2)イ(イ). The limit is new in the 2026 edition."""
    exact = Fraction(terms.storage_kw) * Fraction(terms.loss_percent) / 100 + Fraction(terms.other_kw)
    is_tiny = stretch.terms.service.voltage is Voltage.LOW and exact <= Fraction(HALF_KW)
    kw: Exact = HALF_KW if is_tiny else half_up(exact)
    percent, storage, other = map(exact_text, terms)
    notes = [STORAGE_POWER(storage=storage, percent=percent, other=other)]
    power = contracted(facts, stretch)
    limit = Fraction(power.quantity) + stretch.backup_kw
    if stretch.edition.rules.get("storage_power_is_capped") and Fraction(kw) > limit:
        kw = limit
        notes.append(CAPPED(kw=exact_text(limit)))
    stretch.portions = (Portion(kw, power.unit, tuple(notes)),)


def charge_storage_energy(stretch: Stretch, stored: Usage, loss_percent: Decimal) -> None:
    """附則4(2)イ(ロ): of what went into storage, only the loss is charged."""
    assert stretch.usage
    usage, returned = stretch.usage, 1 - Fraction(loss_percent) / 100
    total, daytime = usage.total - half_up(stored.total * returned), usage.daytime - half_up(stored.daytime * returned)
    stretch.billed = replace(usage, total=total, daytime=daytime)
    other = whole(usage.total - stored.total)
    stretch.energy_notes += (STORAGE_ENERGY(storage=whole(stored.total), percent=loss_percent, other=other),)
