"""What a job is for, and the figures of its design."""

from collections.abc import Mapping
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

import msgspec

from contracts.terms.messages import phrase
from contracts.terms.services import Voltage

PRICED_VOLTS = (20_000, 60_000, 140_000)
_NONE = Decimal(0)


class Purpose(StrEnum):
    SUPPLY = "supply"
    TEMPORARY = "temporary"
    SUPPLY_CHANGE = "supply_change"
    SPECIAL_DISTRICT = "special_district"
    RECEIVING = "receiving"
    RECEIVING_CHANGE = "receiving_change"
    RELOCATION = "relocation"
    INTERCONNECTOR = "interconnector"
    COMMISSIONED = "commissioned"


class Basis(StrEnum):
    """How the price is made up, which decides the figures that a design needs."""

    LENGTH = "length"
    POWER = "power"
    RECEIVING = "receiving"
    TEMPORARY = "temporary"
    COST = "cost"


PURPOSES = {
    Purpose.SUPPLY: phrase("works.purpose.supply", "New or larger supply, or a standby line"),
    Purpose.TEMPORARY: phrase("works.purpose.temporary", "Works for a temporary service"),
    Purpose.SUPPLY_CHANGE: phrase("works.purpose.supply_change", "Altering the lines to a supply point"),
    Purpose.SPECIAL_DISTRICT: phrase("works.purpose.special_district", "Works in a special district"),
    Purpose.RECEIVING: phrase("works.purpose.receiving", "Connecting or enlarging a plant"),
    Purpose.RECEIVING_CHANGE: phrase("works.purpose.receiving_change", "Altering the lines to a receiving point"),
    Purpose.RELOCATION: phrase("works.purpose.relocation", "Moving a service wire, meter or limiter"),
    Purpose.INTERCONNECTOR: phrase("works.purpose.interconnector", "Works on a link to another operator"),
    Purpose.COMMISSIONED: phrase("works.purpose.commissioned", "Inspection or repair for a low-voltage customer"),
}
BASES = {
    Basis.LENGTH: phrase("works.basis.length", "By length, for low or high voltage supply"),
    Basis.POWER: phrase("works.basis.power", "By length and power, for extra-high voltage supply"),
    Basis.RECEIVING: phrase("works.basis.receiving", "By standard design, for a plant"),
    Basis.TEMPORARY: phrase("works.basis.temporary", "Building and removal, less salvage"),
    Basis.COST: phrase("works.basis.cost", "The whole cost"),
}
ARTICLES = {
    Purpose.SUPPLY: "約款70(1)ロ(イ)a",
    Purpose.TEMPORARY: "約款73(1)",
    Purpose.SUPPLY_CHANGE: "約款70(3)",
    Purpose.SPECIAL_DISTRICT: "約款67(7), 70(5)",
    Purpose.RECEIVING: "約款67(1), (4)",
    Purpose.RECEIVING_CHANGE: "約款67(3)",
    Purpose.RELOCATION: "約款62-64, 66",
    Purpose.INTERCONNECTOR: "約款69",
    Purpose.COMMISSIONED: "約款80",
}


class Design(msgspec.Struct, frozen=True):
    """Lengths are metres of the standard design (別表13), and costs are yen with tax."""

    purpose: Purpose
    volts: int
    added_kw: Decimal = _NONE
    overhead_m: Decimal = _NONE
    underground_m: Decimal = _NONE
    restrung_overhead_m: Decimal = _NONE
    restrung_underground_m: Decimal = _NONE
    shared_overhead_m: Decimal = _NONE
    shared_underground_m: Decimal = _NONE
    sharing_points: int = 1
    joint_points: int = 1
    is_estate: bool = False
    pole_m: Decimal = _NONE
    spot_circuits: int = 0
    standby_overhead_m: Decimal = _NONE
    standby_underground_m: Decimal = _NONE
    standby_kw: Decimal = _NONE
    is_standby_together: bool = False
    equipment_cost: int = 0
    materials_cost: int = 0
    labour_cost: int = 0
    easement_cost: int = 0
    removal_cost: int = 0
    salvage: int = 0
    months: int = 0
    kept_cost: int = 0
    prebuilt_cost: int = 0
    prebuilt_used: int = 0
    prebuilt_usable: int = 1
    shared_cost: int = 0
    shared_kw: Decimal = _NONE
    tendered_cost: int = 0
    network_cost: int = 0
    has_reverse_flow: bool = False
    meter_cost: int = 0
    beyond_standard_cost: int = 0
    dedicated_cost: int = 0
    standby_cost: int = 0

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """From a form's values or their stored text. Blanks and other names are left out."""
        return msgspec.convert(
            {name: values[name] for name in cls.__struct_fields__ if values.get(name)}, cls, strict=False
        )

    @property
    def is_extra_high(self) -> bool:
        return Voltage.of(self.volts) is Voltage.EXTRA_HIGH

    @property
    def basis(self) -> Basis:
        if self.purpose is Purpose.SUPPLY:
            return Basis.POWER if self.volts in PRICED_VOLTS else Basis.COST if self.is_extra_high else Basis.LENGTH
        return {Purpose.RECEIVING: Basis.RECEIVING, Purpose.TEMPORARY: Basis.TEMPORARY}.get(self.purpose, Basis.COST)
