import io
import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from contracts.register.models import PriceRevision
from settlement.billing.models import Invoice, Run
from settlement.checking.billed import read_billed
from settlement.checking.comparing import compare
from tests import factories
from tests.factories import contract, day, monthly_value, point_number, readings, supply_point
from tests.files_factories import file

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

HEADER = "地点特定番号,開始日,終了日,請求額"
HOME_IN_APRIL = 2965  # 3 kVA x 152.24 + 360 kWh x 6.97 = 2,965.92
HOME_IN_MAY = 3049  # 3 kVA x 152.24 + 372 kWh x 6.97 = 3,049.56


def home(serial=1, **terms):
    point = supply_point(serial, **terms)
    readings(point, "2025-04-01", "2025-07-01", 0.25)
    return point


def row(amount, first="2025/04/01", last="2025/04/30", serial=1):
    return f"{point_number(serial)},{first},{last},{amount}"


def check(*rows, **options):
    findings = compare(read_billed(file(HEADER, *rows)), **options).findings
    return [
        (each.expected, each.difference, each.cause and each.cause.code.removeprefix("check.")) for each in findings
    ]


def cause_of(*rows):
    return str(compare(read_billed(file(HEADER, *rows))).findings[0].cause)


def factory_with_a_peak_in_april():
    """300 kW in April and 200 kW in June, under a new retailer from June, at a power factor of 100%."""
    point = supply_point(service="high_standard", method="measured", value=None)
    supply_point(service="high_standard", method="measured", value=None, start="2025-06-01", under=contract("C-2"))
    readings(point, "2025-04-01", "2025-07-01", lambda each, _: 150 if each == day("2025-04-10") else 100)
    monthly_value(point, "2025-06-01", active=1000, reactive=0)


JUNE = {"first": "2025/06/01", "last": "2025/06/30"}


def test_a_right_amount_agrees_and_nothing_is_issued():
    home()
    assert check(row(HOME_IN_APRIL)) == [(HOME_IN_APRIL, 0, None)]
    assert not Invoice.objects.exists()
    assert not Run.objects.exists()


def test_a_peak_lost_on_a_switch_is_named():
    factory_with_a_peak_in_april()
    # 300 kW x 653.87 x 0.85 + 144,000 kWh x 1.84 = 431,696.85, and with 200 kW 376,117.90
    assert check(row(376_117, **JUNE)) == [(431_696, -55_579, "lost_peak")]
    assert "as 200 kW, not 300 kW" in cause_of(row(376_117, **JUNE))
    assert "as 251 kW" in cause_of(row(404_463, **JUNE))  # 251 x 653.87 x 0.85 + 264,960 = 404,463.16


def test_a_wrong_power_factor_is_named():
    factory_with_a_peak_in_april()
    assert "85% was used, not 100%" in cause_of(row(461_121, **JUNE))  # 300 x 653.87 + 264,960


def test_old_prices_after_a_revision_are_named():
    home()
    PriceRevision.objects.create(
        effective_date=day("2025-04-16"), service="lighting_standard", item="energy", unit_price=8
    )
    assert check(row(HOME_IN_APRIL)) == [(3151, -186, "old_prices")]  # 456.72 + 180 x 6.97 + 180 x 8 = 3,151.32


def test_day_and_night_swapped_is_named():
    readings(supply_point(service="lighting_timed"), "2025-06-01", "2025-07-01", [1] * 16 + [0] * 28 + [1] * 4)
    # Every kWh is at night: 456.72 + 600 x 6.64 = 4,440.72, and at the daytime price 4,872.72
    assert check(row(4872, **JUNE)) == [(4440, 432, "swapped")]


@pytest.mark.parametrize(
    ("billed", "cause"),
    [
        (2129, "wrong_days"),  # not prorated: 456.72 + 240 x 6.97 = 2,129.52
        (1992, "wrong_days"),  # 21 days: 456.72 x 21/30 + 1,672.80 = 1,992.50
        (2076, "wrong_days"),  # 21 days, with their energy: 319.70 + 252 x 6.97 = 2,076.14
        (1967, "wrong_divisor"),  # 456.72 x 20/31 + 1,672.80 = 1,967.46
        (1978, "rounding"),
        (3954, "doubled"),
        (1797, "tax"),
        (5000, "unexplained"),
    ],
)
def test_the_usual_mistakes_in_a_part_month_are_named(billed, cause):
    home(start="2025-04-11")  # 456.72 x 20/30 + 240 x 6.97 = 1,977.28
    assert check(row(billed, first="2025/04/11")) == [(1977, billed - 1977, cause)]


def test_days_billed_after_the_end_or_before_the_start_are_named():
    home(end="2025-04-21"), home(2, start="2025-05-11")
    rows = [row(HOME_IN_APRIL), row(HOME_IN_MAY, "2025/05/01", "2025/05/31"), row(HOME_IN_APRIL, serial=2)]
    assert check(*rows) == [(1977, 988, "after_end"), (0, 3049, "after_end"), (0, 2965, "before_start")]


def test_a_period_billed_twice_is_expected_once():
    home()
    assert check(row(HOME_IN_APRIL), row(HOME_IN_APRIL)) == [(2965, 0, None), (0, 2965, "twice")]


def test_a_day_too_many_does_not_claim_the_next_period():
    home()
    assert check(row(3000, last="2025/05/01")) == [(2965, 35, "other_days")]


def test_one_row_may_cover_two_periods_and_two_rows_one():
    home()
    assert check(row(HOME_IN_APRIL + HOME_IN_MAY, last="2025/05/31")) == [(6014, 0, None)]
    halves = [row(2000, last="2025/04/20"), row(965, first="2025/04/21")]
    assert [difference for _, difference, _ in check(*halves)] == [0, 0]


def test_all_of_a_points_charges_count_and_one_left_out_is_named():
    point = supply_point(service="high_standard", method="agreed", value=500, standby_a_kw=100)
    readings(point, "2025-04-01", "2025-05-01", 100)
    monthly_value(point, "2025-04-01", active=1000, reactive=0)
    # 500 x 653.87 x 0.85 + 144,000 x 1.84 = 542,854.75, and standby 100 x 87.62
    assert check(row(542_854)) == [(542_854 + 8762, -8762, "left_out")]


def test_what_was_never_billed_is_listed():
    home(1), home(2)
    rows = [
        row(HOME_IN_APRIL),
        row(HOME_IN_APRIL, **JUNE),
        row(HOME_IN_APRIL, serial=2),
        row(HOME_IN_MAY, "2025/05/01", "2025/05/31", 2),
    ]
    findings = compare(read_billed(file(HEADER, *rows))).findings[4:]
    assert [(each.subject, str(each.first_date), each.difference) for each in findings] == [
        (point_number(1), "2025-05-01", -HOME_IN_MAY),
        (point_number(2), "2025-06-01", -HOME_IN_APRIL),
    ]


def test_a_sample_is_not_taken_for_a_whole_bill_unless_it_is_said_to_be():
    home(1), home(2), home(3)
    sample = compare(read_billed(file(HEADER, row(HOME_IN_APRIL))))
    assert len(sample.findings) == 1
    assert point_number(3) in str(sample.warnings[0])
    assert [cause for _, _, cause in check(row(HOME_IN_APRIL), whole=True)] == [None, "never_billed", "never_billed"]


def test_what_the_facts_cannot_give_is_not_guessed():
    supply_point()
    assert check(row(1), row(1, serial=9)) == [(None, None, "not_checked"), (None, None, "unknown_point")]
    assert "readings are missing" in cause_of(row(1))


def test_another_retailers_point_tells_nothing():
    home(under=contract("C-2", of=factories.party("40023")))
    assert check(row(HOME_IN_APRIL), contract_ids=[contract().pk]) == [(None, None, "unknown_point")]


def test_the_command_prints_json_writes_a_workbook_and_exits_with_4_on_a_difference(tmp_path):
    home()
    (bill := tmp_path / "bill.csv").write_text(f"{HEADER}\n{row(3000)}\n")
    out, quiet = io.StringIO(), io.StringIO()
    for options in ({"format": "json"}, {"output": tmp_path / "check.xlsx"}):
        with pytest.raises(SystemExit) as exited:
            call_command("verify", bill, stdout=out, stderr=quiet, **options)
        assert exited.value.code == 4
    [found] = json.loads(out.getvalue())
    assert [found[key] for key in ("subject", "first_day", "last_day", "billed", "expected", "difference")] == [
        *(point_number(1), "2025-04-01", "2025-04-30", 3000, 2965, 35)
    ]
    result, working = openpyxl.load_workbook(tmp_path / "check.xlsx")
    assert [cell.value for cell in result[2]][3:6] == [3000, 2965, 35]
    assert [line[10].value for line in working.iter_rows(min_row=2)] == [456.72, 2509.2, 2965]


def test_the_command_refuses_a_bad_file_at_its_place(tmp_path):
    (bill := tmp_path / "bill.csv").write_text(f"{HEADER}\n{row('29.5')}\n")
    with pytest.raises(CommandError, match="row 2, column 請求額"):
        call_command("verify", bill)


def test_a_change_of_terms_that_was_missed_is_named():
    home()
    supply_point(value=60, start="2025-04-16")
    assert check(row(HOME_IN_APRIL)) == [(3194, -229, "old_terms")]  # (3 + 6) / 2 x 152.24 + 2,509.20 = 3,194.28
