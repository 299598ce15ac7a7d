"""Files of plans and of reported energy. The operator's `load` and a party's own upload read them alike."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db import transaction

from contracts.core import changes
from contracts.core.models import User
from contracts.files import limits, occto_plans
from contracts.files.errors import BadFile
from contracts.files.halfhours import read_days
from contracts.files.layouts import Column, HalfHourLayout, Layout
from contracts.files.sources import File, reading, unpack
from contracts.files.tables import Choices, Row, Table, Unique, find_header
from contracts.imports.loaders import Loader, Loading, Order
from contracts.register.loaders import lookups
from contracts.register.loaders.lookups import Codes
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import SLOTS
from contracts.terms.messages import Message, Refused, phrase, say
from settlement.balancing import outlooks, plan_checks, plans
from settlement.balancing.models import Plan, ReportedEnergy
from settlement.balancing.outlooks import Figures
from settlement.metering.packing import Integers
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import Stage
from settlement.rules.balancing.plans import ITEM_NAMES, OPPOSITE, OWN, Item, Key, Series, Values
from settlement.rules.usage import whole

UPLOAD_BYTES = 2 * limits.MEGABYTE
MOST_UPLOADED_DAYS = 200

GROUP = Column("group", "BGコード", ("バランシンググループコード", "BG", "bg_code", "group_code"))
ITEM = Column("item", "計画種別", required=False)
CODE = Column("code", "相手コード", required=False)
HALF_HOURLY = HalfHourLayout(GROUP, ITEM, CODE)
_KW = (
    Column("peak_kw", "最大", ("平日最大",)),
    Column("low_kw", "最小", ("平日最小",)),
    Column("holiday_peak_kw", "休日最大", required=False),
    Column("holiday_low_kw", "休日最小", required=False),
)
OUTLOOK = Layout(GROUP, Column("stage", "計画区分"), Column("date", "対象日", ("年月日",)), ITEM, CODE, *_KW)

_ITEMS = Choices({item: [name] for item, name in ITEM_NAMES.items()})
_STAGES = Choices({Stage.YEARLY: ["年間"], Stage.MONTHLY: ["月間"], Stage.WEEKLY: ["週間"]})
_REPORTED = Choices(
    {
        ReportedEnergy.Kind.PURCHASE: ["調達確定"],
        ReportedEnergy.Kind.SALE: ["販売確定"],
        ReportedEnergy.Kind.DISTRIBUTOR: ["配電事業者"],
        ReportedEnergy.Kind.SHARE: ["仕訳"],
        ReportedEnergy.Kind.AGREED: ["協議値"],
    }
)
_BLANKS = phrase("plans.blank", "The plan of %(group)s for %(day)s has blanks, which are not zero.")


class _Read(NamedTuple):
    row_number: int
    series: Series


def _kwh(values: Integers) -> Values:
    """約款6(4): a plan is in whole kWh."""
    return [None if value < 0 else whole(value) for value in values.tolist()]


def _key(row: Row, groups: Codes[BalancingGroup]) -> tuple[BalancingGroup, Key]:
    item = row.choice(ITEM.name, _ITEMS) if row.has(ITEM.name) else Item.OWN
    return groups.get(row, GROUP.name), Key(item, row.code(CODE.name) if row.has(CODE.name) else "")


def _read_table(table: Table, groups: Codes[BalancingGroup]) -> dict[tuple[BalancingGroup, date], _Read]:
    def checked(row: Row) -> tuple[BalancingGroup, Key]:
        group, key = _key(row, groups)
        try:
            plan_checks.require_key(group, key)
        except Refused as refusal:
            raise row.refuse(CODE.name if row.has(CODE.name) else GROUP.name, refusal.message) from None
        return group, key

    found: dict[tuple[BalancingGroup, date], _Read] = {}
    for (group, key), day, values, number in read_days(table, checked):
        found.setdefault((group, day), _Read(number, {})).series[key] = _kwh(values)
    return found


def _read_xml(file: File, groups: Codes[BalancingGroup]) -> dict[tuple[BalancingGroup, date], _Read]:
    found, traded = {}, set()
    for plan in occto_plans.read_plans(file):
        if not (group := groups.find(plan.group)):
            raise BadFile(file.name, groups.unknown, row=plan.line, column=GROUP.header, value=plan.group)
        series = {OWN: _kwh(plan.planned)}
        # A generation plan repeats its sender's trades for each group, and they count once.
        if (group.contract_id, plan.date) not in traded:
            for item, partners in ((Item.PURCHASE, plan.procurement), (Item.SALE, plan.sales)):
                series |= {Key(item, code): _kwh(values) for code, values in partners.items()}
        if plan.message == occto_plans.GENERATION:
            traded.add((group.contract_id, plan.date))
        try:
            for key in series:
                plan_checks.require_key(group, key)
        except Refused as refusal:
            raise BadFile(file.name, refusal.message, row=plan.line) from None
        found[group, plan.date] = _Read(plan.line, series)
    return found


def _submit_outlooks(
    table: Table, groups: Codes[BalancingGroup], by: User | None, loading: Loading | None = None
) -> tuple[int, list[Message]]:
    found: dict[tuple[BalancingGroup, Stage, date], list[tuple[int, Figures]]] = defaultdict(list)
    unique = Unique("peak_kw")
    warnings: list[Message] = []
    for row in table:
        (group, key), stage, day = _key(row, groups), row.choice("stage", _STAGES), row.date("date")
        kw = [row.integer(column.name) for column in _KW[: outlooks.figure_count(stage)]]
        if unique.is_new(row, (group, stage, day, key), kw):
            found[group, stage, deadlines.period_of(stage, day)[0]].append((row.number, Figures(day, key, kw)))
    channel, record = (Plan.Channel.OPERATOR, loading.record) if loading else (Plan.Channel.FILE, None)
    for (group, stage, _), rows in found.items():
        try:
            warnings += outlooks.submit(group, stage, [r for _, r in rows], channel=channel, by=by, loaded_file=record)
        except Refused as refusal:
            raise BadFile(table.file.name, refusal.message, row=rows[0][0]) from None
    return len(found), warnings


@transaction.atomic
def submit_file(file: File, own: Iterable[BalancingGroup], *, by: User) -> tuple[int, list[Message]]:
    """A party's upload, whole or not at all, under the deadlines. Returns how many plans it held, and warnings."""
    groups = Codes(((group.code, group) for group in own), say("This is not one of your balancing groups."))
    count = 0
    warnings: list[Message] = []
    for part in unpack(file):
        limits.check_size(part.name, part.size, 5 * UPLOAD_BYTES)
        with reading(part.name):
            if occto_plans.is_plan(part):
                days = _read_xml(part, groups)
            elif not find_header(part, OUTLOOK)[1].missing:
                stored, said = _submit_outlooks(Table(part, OUTLOOK), groups, by)
                count, warnings = count + stored, warnings + said
                continue
            else:
                days = _read_table(Table(part, HALF_HOURLY), groups)
        if (count := count + len(days)) > MOST_UPLOADED_DAYS:
            raise BadFile(part.name, say("One upload can hold %(count)s days of plans.", count=MOST_UPLOADED_DAYS))
        for (group, day), (number, series) in days.items():
            try:
                warnings += plans.submit(group, day, series, channel=Plan.Channel.FILE, by=by)
            except Refused as refusal:
                raise BadFile(part.name, refusal.message, row=number) from None
        # The file's groups may balance each other, so they are checked once all are in.
        warnings += [problem for group, day in days for problem in plans.open_problems(group, day)]
    if not count:
        raise BadFile(file.name, say("The file has a header and no rows."))
    return count, warnings


def _store_days(loading: Loading, days: dict[tuple[BalancingGroup, date], _Read]) -> int:
    for (group, day), read in days.items():
        if any(None in values for values in read.series.values()):
            loading.warn(_BLANKS(group=group.code, day=day))
    plans.store_final({key: read.series for key, read in days.items()}, loaded_file=loading.record)
    return sum(len(read.series) for read in days.values())


def _store_outlooks(loading: Loading) -> int:
    count, warnings = _submit_outlooks(loading.table, lookups.groups(), loading.by, loading)
    for warning in warnings:
        loading.warn(warning)
    return count


def _store_reported(loading: Loading) -> int:
    groups = lookups.groups()

    def key(row: Row) -> tuple[BalancingGroup, str, str]:
        group, kind = groups.get(row, GROUP.name), row.choice("energy_kind", _REPORTED)
        is_plant = kind in (ReportedEnergy.Kind.SHARE, ReportedEnergy.Kind.AGREED)
        code = row.point_number(CODE.name) if is_plant else row.code(CODE.name)
        try:
            plan_checks.require_key(group, Key(Item.PLANT if is_plant else Item.PURCHASE, code))
        except Refused as refusal:
            raise row.refuse(CODE.name, refusal.message) from None
        if kind in OPPOSITE and groups.find(code):
            raise row.refuse(CODE.name, say("A trade with a group of this area is matched against that group's plan."))
        return group, kind, code

    stored = ReportedEnergy.objects.bulk_create(
        ReportedEnergy(
            group=group,
            date=day,
            kind=kind,
            code=code,
            values=[None if value < 0 else value for value in values.tolist()],
            loaded_file=loading.record,
        )
        for (group, kind, code), day, values, _ in read_days(loading.table, key)
    )
    if stored:
        # A day's first results settle every group's trades, whether or not the file names it.
        changes.record(BalancingGroup.objects.values_list("code", flat=True), min(row.date for row in stored))
    return len(stored)


def _xml_example() -> bytes:
    slots = "".join(
        f"<JPMR00011><JP06219>{slot + 1:02}</JP06219><JP06376>1200</JP06376></JPMR00011>\n" for slot in range(SLOTS)
    )
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<SBD-MSG><JPMGRP><JPTRM>\n'
        "<JP00002>0250</JP00002><JP06360>LX993</JP06360><JP06171>20250401</JP06171>\n"
        f"<JPM00010><JPMR00010><JPM00011>\n{slots}</JPM00011></JPMR00010></JPM00010>\n"
        "</JPTRM></JPMGRP></SBD-MSG>\n"
    ).encode()


LOADERS = (
    Loader(
        kind="plans",
        label=phrase("files.plans", "half-hourly plans"),
        order=Order.MEASUREMENTS,
        store=lambda loading: _store_days(loading, _read_table(loading.table, lookups.groups())),
        layout=HALF_HOURLY,
        example=[["LX993", "計画", None, "2025/04/01", *[1200] * SLOTS]],
    ),
    Loader(
        kind="occto_plans",
        label=phrase("files.occto_plans", "OCCTO's plan XML"),
        order=Order.MEASUREMENTS,
        store=lambda loading: _store_days(loading, _read_xml(loading.file, lookups.groups())),
        recognises=occto_plans.is_plan,
        example=_xml_example,
        example_suffix="xml",
    ),
    Loader(
        kind="outlooks",
        label=phrase("files.outlooks", "yearly, monthly or weekly plans"),
        order=Order.MEASUREMENTS,
        store=_store_outlooks,
        layout=OUTLOOK,
        example=[
            ["LX993", "週間", day, "計画", None, 2600, 1400]
            for day in deadlines.sections(Stage.WEEKLY, date(2025, 4, 5))
        ],
    ),
    Loader(
        kind="reported_energy",
        label=phrase("files.reported_energy", "cleared trades and other reported energy"),
        order=Order.MEASUREMENTS,
        store=_store_reported,
        layout=HalfHourLayout(GROUP, Column("energy_kind", "実績種別"), Column(CODE.name, CODE.header)),
        example=[["LX993", "調達確定", "JSPT3", "2025/04/01", *[1200] * SLOTS]],
    ),
)
