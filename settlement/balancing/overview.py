"""A group's month as its manager and the staff see it."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime
from typing import Any

from django.http import Http404, StreamingHttpResponse
from django.utils.translation import gettext as _

from contracts.core import charts, clock
from contracts.files.writers import CONTENT_TYPES, table_chunks
from contracts.register import queries as register
from contracts.register.models import BalancingGroup
from contracts.terms.calendar import DAY, SLOTS, add_months, month_of, months_between, slot_label
from contracts.terms.messages import Message
from settlement.balancing.imbalance import statements
from settlement.balancing.imbalance.statements import HalfHour
from settlement.balancing.models import Statement
from settlement.billing.queries import standing_charges
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.imbalance import FLOW_LABELS, SETTLED_ROLES, Flow, obligation_date
from settlement.rules.working import MissingInput

COSTLIEST = 10
MOST_MONTHS = 36

Rows = Sequence[tuple[datetime, HalfHour]]

_TIMES = {slot: slot_label(slot) for slot in range(0, SLOTS, 4)}


def months_of(group: BalancingGroup) -> list[date]:
    """The months that have a day to settle, newest first."""
    last = min(clock.today(), group.contract.end_date or date.max) - DAY
    if group.contract.kind not in SETTLED_ROLES or last < group.contract.start_date:
        return []
    return months_between(group.contract.start_date, last)[::-1]


def month_or_404(group: BalancingGroup, text: str) -> date:
    if found := next((month for month in months_of(group) if f"{month:%Y-%m}" == text), None):
        return found
    raise Http404


def statement_of(group: BalancingGroup, month: date) -> tuple[Statement | None, Message | None]:
    """The month's statement if it has one, and what it lacks."""
    try:
        statement = statements.current(group, month)
    except MissingInput as missing:
        return None, missing.cause
    return statement, statement.missing if statement else None


def month_page(group: BalancingGroup, month: date, chosen_day: str) -> dict[str, Any]:
    statement, missing = statement_of(group, month)
    billed = {
        charge.kind: charge
        for charge in standing_charges()
        .filter(subject=group.code, period_date=month, kind__in=list(Flow))
        .select_related("invoice")
    }
    amounts = statement.amounts if statement else {}
    opens, closes = deadlines.start_of(month), deadlines.start_of(add_months(month, 1))
    context = {
        "group": group,
        "month": month,
        "months": months_of(group)[:MOST_MONTHS],
        "statement": statement,
        "missing": missing,
        "is_running": month == month_of(clock.today()),
        "is_billed": bool(billed),
        "obligation_date": obligation_date(month, register.business_days()),
        "charges": [
            {"label": label, "amount": amounts.get(flow, 0), "billed": billed.get(flow)}
            for flow, label in FLOW_LABELS.items()
            if flow in amounts or flow in billed
        ],
        "instructions": group.instructions.filter(start_at__lt=closes, end_at__gt=opens)
        .select_related("point", "group__contract")
        .order_by("start_at"),
    }
    return context | (_pictures(statements.half_hours(statement), chosen_day) if statement else {})


def _pictures(rows: Rows, chosen_day: str) -> dict[str, Any]:
    days = {
        rows[start][0].date(): [row for _at, row in rows[start : start + SLOTS]] for start in range(0, len(rows), SLOTS)
    }
    costliest = sorted((pair for pair in rows if (pair[1].amount or 0) > 0), key=lambda pair: -(pair[1].amount or 0))
    day = next(
        (each for each in days if str(each.day) == chosen_day), costliest[0][0].date() if costliest else max(days)
    )
    labels = [f"{each.month}/{each.day}" for each in days]

    def compared(plan: list[Any], actual: list[Any], **style: bool) -> list[charts.Series]:
        return [charts.Series(_("Planned energy"), plan, **style), charts.Series(_("Actual energy"), actual, **style)]

    def daily(name: str) -> list[int | None]:
        columns = [[getattr(row, name) for row in each] for each in days.values()]
        return [None if None in column else sum(column) for column in columns]

    return {
        "day": day,
        "days": list(days),
        "costliest": costliest[:COSTLIEST],
        "month_chart": charts.bar_chart(
            compared(daily("plan_kwh"), daily("actual_kwh")),
            title=_("Plan and actual, day by day"),
            ticks=labels,
            unit="kWh",
        ),
        "day_chart": charts.line_chart(
            compared([row.plan_kwh for row in days[day]], [row.actual_kwh for row in days[day]], is_step=True),
            title=_("Plan and actual on one day"),
            ticks=_TIMES,
            unit="kWh",
        ),
        "heat_map": charts.heat_map(
            [[None if row.amount is None else int(row.amount) for row in each] for each in days.values()],
            title=_("Imbalance cost by half-hour"),
            row_labels=labels,
            ticks=_TIMES,
            unit=_("yen"),
        ),
    }


def download(group: BalancingGroup, month: date, format: str) -> StreamingHttpResponse:
    statement = statement_of(group, month)[0] if format in ("csv", "xlsx") else None
    if statement is None:
        raise Http404
    headers = [
        *(
            "BGコード",
            "年月日",
            "コマ",
            "開始時刻",
            "提出計画(kWh)",
            "精算計画(kWh)",
            "実績(kWh)",
            "不足(kWh)",
            "余剰(kWh)",
        ),
        *("給電指令時補給(kWh)", "不足単価(税込)", "余剰単価(税込)", "金額(税込)"),
    ]
    chunks = table_chunks(format, headers, _table(group.code, statements.half_hours(statement)), title=group.code)
    disposition = f'attachment; filename="imbalance-{group.code}-{month:%Y-%m}.{format}"'
    return StreamingHttpResponse(
        chunks, content_type=CONTENT_TYPES[format], headers={"Content-Disposition": disposition}
    )


def _table(code: str, rows: Rows) -> Iterator[list[object]]:
    for index, (at, row) in enumerate(rows):
        when = at.date(), index % SLOTS + 1, slot_label(index % SLOTS)
        energy = row.submitted_kwh, row.plan_kwh, row.actual_kwh, row.shortage_kwh, row.surplus_kwh, row.dispatch_kwh
        yield [code, *when, *energy, row.shortage_price, row.surplus_price, row.amount]
