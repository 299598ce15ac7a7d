"""A check as JSON, as a table and as a workbook with the working."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from contracts.core import formats
from contracts.files.writers import Sheet, csv_chunks, json_chunks, table_chunks, xlsx_chunks
from contracts.terms.messages import Message
from contracts.terms.rounding import Exact, exact_text
from settlement.billing.kinds import KINDS
from settlement.checking.advice import Advice
from settlement.checking.comparing import Finding
from settlement.checking.models import CheckedAmount
from settlement.rules.working import Line, decode_lines

Checked = Finding | CheckedAmount


class Worked(NamedTuple):
    label: Message
    amount: int
    lines: tuple[Line, ...]


def working_of(finding: Checked) -> list[Worked]:
    return [Worked(KINDS[kind].label, amount, decode_lines(lines)) for kind, amount, lines in finding.working]


def report_chunks(format: str, findings: Sequence[Checked], warnings: Iterable[object] = ()) -> Iterator[bytes]:
    if format == "json":
        return json_chunks(map(_as_data, findings))
    headers = [*_place_headers(), _("Billed (yen)"), _("Expected (yen)"), _("Difference (yen)"), _("Likely cause")]
    rows = ([f.subject, f.first_date, f.last_date, f.billed, f.expected, f.difference, f.cause] for f in findings)
    if format == "csv":
        return csv_chunks(headers, rows)
    line_headers = [
        _("Item of the charge"),
        _("Article"),
        _("Quantity"),
        _("Unit"),
        _("Unit price (yen)"),
        _("Factors"),
    ]
    sheets = [
        Sheet(_("Result of the check"), headers, rows),
        Sheet(
            _("Working"),
            [*_place_headers(), _("Charge"), *line_headers, _("Amount (yen)"), _("Notes")],
            _lines(findings),
        ),
    ]
    if notes := [[warning] for warning in warnings]:
        sheets.append(Sheet(_("Warnings"), [_("Warnings")], notes))
    return xlsx_chunks(sheets)


def _place_headers() -> list[str]:
    return [_("point number"), _("First day billed"), _("Last day billed")]


def _as_data(finding: Checked) -> dict[str, Any]:
    return {
        "subject": finding.subject,
        "first_day": finding.first_date,
        "last_day": finding.last_date,
        "billed": finding.billed,
        "expected": finding.expected,
        "difference": finding.difference,
        "cause": str(finding.cause or ""),
        "cause_code": finding.cause.code.removeprefix("check.") if finding.cause else "",
        "row": finding.row_number,
    }


def _lines(findings: Iterable[Checked]) -> Iterator[list[object]]:
    for finding in findings:
        for label, amount, lines in working_of(finding):
            for line in lines:
                days = [line.first_date or finding.first_date, line.last_date or finding.last_date]
                factors = " ".join(f"× {formats.exact(factor.value)} ({factor.label})" for factor in line.factors)
                figures = [_figure(line.quantity), line.unit, _figure(line.unit_price), factors, _figure(line.amount)]
                yield [
                    finding.subject,
                    *days,
                    label,
                    line.label,
                    line.article,
                    *figures,
                    " ".join(map(str, line.notes)),
                ]
            total = _("Total, with any fraction of a yen dropped")
            yield [finding.subject, finding.first_date, finding.last_date, label, total, *[None] * 5, amount]


def _figure(value: Exact | None) -> Decimal | str | None:
    """A number where a cell can hold it exactly."""
    if value is None:
        return None
    text = exact_text(value)
    return formats.decimal(value) if "/" in text else Decimal(text)


def advice_chunks(format: str, advices: Iterable[Advice]) -> Iterator[bytes]:
    """A row for each option of each point, the present terms first."""
    headers = [*_place_headers(), _("customer name"), _("service"), _("how contract power is set")]
    headers += [_("Charges for these periods (yen)"), _("Saving (yen)"), _("Conditions"), _("Peak (kW)")]
    headers += [_("Half-hour of the peak"), _("The peak drops out on")]
    return table_chunks(
        format, headers, (row for each in advices for row in _options(each)), title=_("Compare services")
    )


def _options(advice: Advice) -> Iterator[list[object]]:
    terms = advice.terms
    if not (peak := advice.peak):
        yield [
            terms.point.number,
            None,
            None,
            terms.customer_name,
            terms.get_service_display(),
            *[None] * 3,
            advice.obstacle,
            *[None] * 3,
        ]
        return
    for option in advice.options:
        notes = [option.obstacle, option.saving > 0 and advice.lock_on(option), *option.commitments]
        yield [
            *(terms.point.number, advice.first_date, advice.last_date, terms.customer_name),
            *(option.choice.service.label, option.choice.power, option.amount, option.saving),
            _("Present terms") if option is advice.options[0] else " ".join(str(note) for note in notes if note),
            *(peak.kw, peak.half_hour, peak.drop_date),
        ]
