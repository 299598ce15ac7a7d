"""The technical requirements (系統連系技術要件) that apply to a voltage and a kind of plant, as things to confirm."""

from collections.abc import Iterator
from decimal import Decimal

from contracts.terms.messages import Message, say
from contracts.terms.services import Voltage

_LOW, _HIGH, _EXTRA = Voltage
_PLANT_CHAPTERS = {_LOW: "Ⅱ", _HIGH: "Ⅲ", _EXTRA: "Ⅳ"}
_SITE_CHAPTERS = {_LOW: "Ⅴ", _HIGH: "Ⅵ", _EXTRA: "Ⅶ"}
_INVERTERS = ("solar", "wind", "battery", "fuel_cell")
_SECURITY = say("Cyber security follows the guideline, or has isolation, anti-malware and a named officer")


def for_plant(voltage: Voltage, source: str, kw: Decimal) -> list[tuple[str, Message]]:
    """With no `source` stated, every item that might apply is listed."""

    def among(*sources: str) -> bool:
        return source in (*sources, "", "other")

    is_low, is_extra = voltage is _LOW, voltage is _EXTRA
    items = [
        ("inverter", is_low, say("It exports through an inverter, or detects islanding and disconnects as well")),
        ("system", True, say("The wiring system and the earthing suit the network")),
        (
            "frequency",
            True,
            say("It runs on above 48.5 and up to 50.5 Hz, withstands 47.5-51.5 Hz, and connects at 50.1 Hz or less"),
        ),
        (
            "power_factor",
            not is_extra,
            say("The power factor is 85% or more lagging, or 80% against voltage rise, and never leading"),
        ),
        ("power_factor", is_extra, say("The power factor can be set from 90% lagging to 95% leading")),
        (
            "distortion",
            among(*_INVERTERS),
            say("An inverter's current distortion is at most 5% in total and 3% in each order"),
        ),
        ("curtailment", among("solar", "wind", "battery"), say("Output can be curtailed remotely in steps of 1%")),
        ("thermal_minimum", among("thermal"), say("Thermal output can be lowered to 30% of its rating, or stopped")),
        ("biomass_minimum", among("biomass"), say("Biomass output can be lowered to 50% of its rating, or stopped")),
        ("congestion", not is_low or kw >= 10, say("Output can be curtailed remotely for congestion")),
        (
            "ride_through",
            among(*_INVERTERS, "thermal"),
            say("It rides through faults as the table for its kind requires, if listed there"),
        ),
        (
            "relays",
            True,
            say("Relays for voltage, short circuit, earth fault and islanding are fitted and coordinated"),
        ),
        (
            "reclosing",
            not is_low,
            say("Load shedding, dead-line checks and the step-up transformer are as the operator specifies"),
        ),
        ("holding", among("thermal", "biomass"), say("Thermal plant holds its output down to 49.0 Hz")),
        (
            "governor",
            is_extra and ((among("thermal", "biomass") and kw >= 100_000) or (among("pumped") and kw >= 10_000)),
            say("The governor and frequency control meet the table for large thermal or pumped plant"),
        ),
        (
            "direct_current",
            among(*_INVERTERS),
            say("A transformer blocks an inverter's direct current, unless it is exempt"),
        ),
        (
            "voltage",
            not is_extra,
            say("Low-voltage customers stay within 101 ± 6 V and 202 ± 20 V, and a switching dip within 10%"),
        ),
        ("voltage", is_extra, say("The network's voltage stays within about 1-2%, and a switching dip within 2%")),
        ("flicker", True, say("Flicker (ΔV10) is at most 0.45 V, or 0.23 V from this plant alone")),
        ("swings", is_extra and among("wind"), say("Wind output changes by at most 10% in five minutes")),
        (
            "droop",
            is_extra and among("solar", "wind") and kw >= 10_000,
            say("Output follows frequency with a droop of 2-5%"),
        ),
        ("fault_current", True, say("Fault current stays within the ratings of others' breakers")),
        ("communication", not is_low, say("Communication and telemetry are provided for as required")),
        (
            "control",
            is_extra,
            say("Stability controls, neutral earthing and fault recorders are as the operator specifies"),
        ),
        ("security", True, _SECURITY),
        ("data", True, say("The generator's data sheets have been received, if they were asked for")),
    ]
    return list(_cited(items, _PLANT_CHAPTERS[voltage]))


def for_site(voltage: Voltage, *, is_lighting: bool) -> list[tuple[str, Message]]:
    is_low = voltage is _LOW
    least = 90 if is_lighting else 85
    items = [
        ("power_factor", is_low, say("The power factor is kept at %(percent)s%% or more", percent=least)),
        ("disturbance", True, say("Loads that unbalance or disturb the supply have protective devices")),
        (
            "relays",
            not is_low,
            say("The wiring system suits the network, with relays for short circuits and earth faults"),
        ),
        ("earthing", voltage is _EXTRA, say("Neutral earthing is as specified, and protection is doubled from 275 kV")),
        ("communication", not is_low, say("Communication and telemetry are provided for as required")),
        (
            "leading",
            not is_low,
            say("Capacitors can be switched off, so that light load gives no leading power factor"),
        ),
        ("inrush", not is_low, say("Transformer inrush lowers the voltage by at most 10%")),
        ("security", not is_low, _SECURITY),
    ]
    return list(_cited(items, _SITE_CHAPTERS[voltage]))


def _cited(items: list[tuple[str, bool, Message]], chapter: str) -> Iterator[tuple[str, Message]]:
    for code, applies, text in items:
        if applies:
            yield code, say("%(requirement)s (系統連系技術要件%(chapter)s).", requirement=text, chapter=chapter)
