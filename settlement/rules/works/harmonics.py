"""The harmonic current that a site may let into the network (系統連系技術要件 Ⅵ4(1), Ⅶ5(1))."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from contracts.terms.messages import Refused, say

HIGHEST_ORDER = 40
# fmt: off
FACTORS = {
    "K11": "1", "K12": "0.5", "K13": "0.25", "K21": "1.3", "K22": "0.65", "K23": "0.7", "K31": "3.4", "K32": "1.8",
    "K33": "1.8", "K34": "1.4", "K41": "2.3", "K42": "0.35", "K5": "0", "K6": "0", "K71": "1.6", "K72": "0.3",
    "K81": "1", "K82": "0.5", "K9": "0.2",
}
# fmt: on
THRESHOLD_KVA = {6600: 50, 22_000: 300, 66_000: 2000, 154_000: 2000, 275_000: 2000}
_ORDERS = (5, 7, 11, 13, 17, 19, 23)
_LIMITS = {
    6600: "3.5 2.5 1.6 1.3 1.0 0.90 0.76 0.70",
    22_000: "1.8 1.3 0.82 0.69 0.53 0.47 0.39 0.36",
    66_000: "0.59 0.42 0.27 0.23 0.17 0.16 0.13 0.12",
    154_000: "0.25 0.18 0.11 0.09 0.07 0.06 0.05 0.05",
    275_000: "0.14 0.10 0.06 0.05 0.04 0.03 0.03 0.02",
}
"""Milliamperes for each kW of contract power, by order, and last for any order above the 23rd."""

_NUMBER = r"\d{1,8}(?:\.\d{1,3})?"
_DEVICE = re.compile(rf"(?:K10=({_NUMBER})|(K\d+))\s+({_NUMBER})kVA(.*)", re.IGNORECASE)
_CURRENT = re.compile(rf"(\d{{1,2}})次?=({_NUMBER})(?:mA)?")


class Device(NamedTuple):
    factor: Decimal
    kva: Decimal
    currents: Mapping[int, Decimal]
    """Milliamperes at its rating and at the supply voltage, by order."""


class Outflow(NamedTuple):
    order: int
    rated: Decimal
    reduction: Decimal
    current: Decimal
    limit_per_kw: Decimal
    limit: Decimal


class Assessment(NamedTuple):
    equivalent_kva: Decimal
    threshold_kva: int
    outflows: list[Outflow]
    """Empty at or below the threshold, where the check ends."""

    @property
    def needs_mitigation(self) -> bool:
        return any(outflow.current > outflow.limit for outflow in self.outflows)


def parse_devices(text: str) -> list[Device]:
    """One a line, as in `K32 100kVA 5=3000 7=1200`. `K10=1.2` declares a factor."""
    devices = []
    for line in filter(None, map(str.strip, unicodedata.normalize("NFKC", text).splitlines())):
        match = _DEVICE.fullmatch(line)
        if not match or not (factor := match[1] or FACTORS.get(match[2].upper())):
            raise Refused(say("“%(item)s” cannot be read. Write it as in K32 100kVA 5=3000 7=1200.", item=line))
        devices.append(Device(Decimal(factor), Decimal(match[3]), parse_currents(match[4])))
    return devices


def parse_currents(text: str) -> dict[int, Decimal]:
    currents: dict[int, Decimal] = {}
    for word in unicodedata.normalize("NFKC", text).split():
        match = _CURRENT.fullmatch(word)
        order = int(match[1]) if match else 0
        if not match or order in currents or not (order in _ORDERS or _ORDERS[-1] < order <= HIGHEST_ORDER):
            raise Refused(
                say(
                    "“%(item)s”: give each order once, as in 5=3000. Orders are 5, 7, 11, 13, 17, 19 and 23 to 40.",
                    item=word,
                )
            )
        currents[order] = Decimal(match[2])
    return currents


def assess(
    devices: Sequence[Device], *, volts: int, contract_kw: Decimal, percent: Decimal, reductions: Mapping[int, Decimal]
) -> Assessment:
    """`percent` is the devices' highest utilisation, and `reductions` what the site's own filters take off."""
    equivalent, threshold = sum((each.factor * each.kva for each in devices), Decimal(0)), THRESHOLD_KVA[volts]
    if equivalent <= threshold:
        return Assessment(equivalent, threshold, [])
    if any(device.factor and not device.currents for device in devices):
        raise Refused(say("Above %(kva)s kVA of equivalent capacity, give each device's currents.", kva=threshold))
    limits, outflows = [Decimal(limit) for limit in _LIMITS[volts].split()], []
    for order in sorted({order for device in devices for order in device.currents}):
        rated = sum((device.currents.get(order, Decimal(0)) for device in devices), Decimal(0))
        reduction = reductions.get(order, Decimal(0))
        limit = limits[_ORDERS.index(order) if order in _ORDERS else -1]
        current = max(rated * percent / 100 - reduction, Decimal(0))
        outflows.append(Outflow(order, rated, reduction, current, limit, limit * contract_kw))
    return Assessment(equivalent, threshold, outflows)
