"""Readings that arrive as OCCTO's XML."""

import numpy as np

from contracts.files.blocks import Block
from contracts.files.errors import BadFile
from contracts.files.occto_usage import POINT_TAG, is_usage, read_usage
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders.lookups import stored_points, unknown_point
from contracts.terms.messages import phrase
from settlement.metering.loaders.readings import store_blocks


def store_usage(loading: Loading) -> int:
    days = read_usage(loading.file)
    points = stored_points(day.number for day in days)
    for day in days:
        if day.number not in points:
            raise BadFile(loading.file.name, unknown_point(), row=day.line, column=POINT_TAG, value=day.number)
    rows = [(points[day.number][0], day.date.toordinal(), day.values, day.line) for day in days]
    return store_blocks(loading, [Block(*map(np.array, zip(*rows, strict=True)))] if rows else [], [])


def _example() -> bytes:
    return """<?xml version="1.0" encoding="UTF-8"?>
<SBD-MSG BPID="OCTO" BPIDSUB="W4" MSGID="0110"><JPMGRP><JPTRM>
  <JP00002>0110</JP00002><JP06116>20250401</JP06116><JP06219>01</JP06219>
  <JPM00010><JPMR00010>
    <JP06400>0399990000000000000002</JP06400><JP06120>架空工場</JP06120><JP06122>0</JP06122><JP06123>20</JP06123>
  </JPMR00010></JPM00010>
</JPTRM></JPMGRP></SBD-MSG>
""".encode()


OCCTO_USAGE = Loader(
    kind="occto_usage",
    label=phrase("file.occto_usage", "OCCTO half-hour energy or confirmed usage (XML)"),
    order=Order.MEASUREMENTS,
    store=store_usage,
    recognises=is_usage,
    example=_example,
    example_suffix="xml",
)
