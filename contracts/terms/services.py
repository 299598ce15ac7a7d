"""The services of 約款19 and 20, and the ways of setting contract power."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from functools import cached_property

from contracts.terms.messages import Message, phrase


class Voltage(StrEnum):
    LOW = "low"
    HIGH = "high"
    EXTRA_HIGH = "extra_high"

    @classmethod
    def of(cls, volts: int) -> "Voltage":
        """The class of a nominal voltage. 附則3 puts 3 kV with high voltage, and 10 kV with extra-high."""
        return cls.LOW if volts <= 600 else cls.HIGH if volts <= 7000 else cls.EXTRA_HIGH


class Method(StrEnum):
    """契約決定方法, 約款19(2)."""

    MEASURED = "measured"
    AMPERE = "ampere"
    BREAKER = "breaker"
    AGREED = "agreed"


class Pricing(Enum):
    FLAT = auto()
    STANDARD = auto()
    TIME_OF_USE = auto()
    ENERGY_ONLY = auto()


VOLTAGE_LABELS = {
    Voltage.LOW: phrase("voltage.low", "Low voltage"),
    Voltage.HIGH: phrase("voltage.high", "High voltage"),
    Voltage.EXTRA_HIGH: phrase("voltage.extra_high", "Extra-high voltage"),
}
METHOD_LABELS = {
    Method.MEASURED: phrase("method.measured", "Measured peak"),
    Method.AMPERE: phrase("method.ampere", "Amperes"),
    Method.BREAKER: phrase("method.breaker", "Main breaker"),
    Method.AGREED: phrase("method.agreed", "Agreed power"),
}
METHOD_NAMES = {Method.MEASURED: "実量", Method.AMPERE: "電流", Method.BREAKER: "主開閉器", Method.AGREED: "協議"}


@dataclass(frozen=True, eq=False)
class Service:
    code: str
    name: str
    """The tariff's name without 接続送電サービス, as files spell it."""
    article: str
    voltage: Voltage
    pricing: Pricing
    label: Message

    @cached_property
    def is_temporary(self) -> bool:
        return "temporary" in self.code

    @cached_property
    def is_lighting(self) -> bool:
        return self.code.startswith("lighting")

    @cached_property
    def has_basic_charge(self) -> bool:
        return self.pricing in (Pricing.STANDARD, Pricing.TIME_OF_USE)


_LOW, _HIGH, _EXTRA = Voltage
_FLAT, _STANDARD, _TIMED, _ENERGY = Pricing


def _service(name: str, article: str, voltage: Voltage, pricing: Pricing, label: Message) -> tuple[str, Service]:
    return label.code, Service(label.code, name, f"約款{article}", voltage, pricing, label)


# fmt: off
SERVICES: dict[str, Service] = dict([
    _service("電灯定額", "19(3)イ(イ)", _LOW, _FLAT, phrase("lighting_flat", "Lighting, flat rate")),
    _service("電灯標準", "19(3)イ(ロ)", _LOW, _STANDARD, phrase("lighting_standard", "Lighting, standard")),
    _service("電灯時間帯別", "19(3)イ(ハ)", _LOW, _TIMED, phrase("lighting_timed", "Lighting, time of use")),
    _service("電灯従量", "19(3)イ(ニ)", _LOW, _ENERGY, phrase("lighting_energy", "Lighting, energy only")),
    _service("動力標準", "19(3)イ(ホ)", _LOW, _STANDARD, phrase("power_standard", "Power, standard")),
    _service("動力時間帯別", "19(3)イ(ヘ)", _LOW, _TIMED, phrase("power_timed", "Power, time of use")),
    _service("動力従量", "19(3)イ(ト)", _LOW, _ENERGY, phrase("power_energy", "Power, energy only")),
    _service("高圧標準", "19(3)ロ(イ)", _HIGH, _STANDARD, phrase("high_standard", "High voltage, standard")),
    _service("高圧時間帯別", "19(3)ロ(ロ)", _HIGH, _TIMED, phrase("high_timed", "High voltage, time of use")),
    _service("高圧従量", "19(3)ロ(ハ)", _HIGH, _ENERGY, phrase("high_energy", "High voltage, energy only")),
    _service("特別高圧標準", "19(3)ハ(イ)", _EXTRA, _STANDARD,
             phrase("extra_high_standard", "Extra-high voltage, standard")),
    _service("特別高圧時間帯別", "19(3)ハ(ロ)", _EXTRA, _TIMED,
             phrase("extra_high_timed", "Extra-high voltage, time of use")),
    _service("特別高圧従量", "19(3)ハ(ハ)", _EXTRA, _ENERGY,
             phrase("extra_high_energy", "Extra-high voltage, energy only")),
    _service("電灯臨時定額", "20(3)イ(イ)", _LOW, _FLAT,
             phrase("lighting_temporary_flat", "Lighting, temporary flat rate")),
    _service("電灯臨時", "20(3)イ(ロ)", _LOW, _STANDARD, phrase("lighting_temporary", "Lighting, temporary")),
    _service("動力臨時定額", "20(3)イ(ハ)", _LOW, _FLAT, phrase("power_temporary_flat", "Power, temporary flat rate")),
    _service("動力臨時", "20(3)イ(ニ)", _LOW, _STANDARD, phrase("power_temporary", "Power, temporary")),
    _service("高圧臨時", "20(3)ロ", _HIGH, _STANDARD, phrase("high_temporary", "High voltage, temporary")),
    _service("特別高圧臨時", "20(3)ハ", _EXTRA, _STANDARD,
             phrase("extra_high_temporary", "Extra-high voltage, temporary")),
])
# fmt: on
