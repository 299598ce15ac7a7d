from datetime import date
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from settlement.rules.allocation import Debt, Part, Receipt, allocate, net, take_back
from settlement.rules.interest import is_late, late_interest
from settlement.rules.working import yen

DAY = date(2025, 5, 1)
days, amounts = st.dates(date(2025, 4, 1), date(2025, 9, 30)), st.integers(1, 1000)


def debt(key, rates, interest=0, obligation=DAY):
    return Debt(key, obligation, obligation, {Part.INTEREST: interest, Part.RATES: rates})


@given(st.lists(st.tuples(st.booleans(), days, amounts, amounts), max_size=20))
def test_every_yen_goes_to_one_place_and_none_is_left_while_a_debt_is_unpaid(rows):
    debts = [debt(key, a, b, when) for key, (is_debt, when, a, b) in enumerate(rows) if is_debt]
    receipts = [Receipt(when, key, a + b) for key, (is_debt, when, a, b) in enumerate(rows) if not is_debt]
    credit = allocate(debts, receipts)
    for receipt in receipts:
        used = sum(each.amount for owed in debts for each in owed.applied if each.receipt == receipt.key)
        assert used + sum(each.amount for each in credit if each.key == receipt.key) == receipt.amount
    assert all(owed.left(part) >= 0 for owed in debts for part in Part)
    assert not (credit and any(owed.outstanding for owed in debts))


def test_charges_are_cleared_before_interest_and_interest_before_the_next_invoice():
    first, second = debt(1, 100, 10), debt(2, 100, obligation=date(2025, 6, 1))
    allocate([second, first], [Receipt(DAY, 3, 104)])
    assert (first.left(Part.RATES), first.left(Part.INTEREST), second.outstanding) == (0, 6, 100)


def test_the_older_obligation_is_cleared_first_though_it_was_billed_later():
    newer, older = debt(1, 100, obligation=date(2025, 6, 1)), debt(2, 100)
    allocate([newer, older], [Receipt(date(2025, 6, 20), 3, 100)])
    assert (older.outstanding, newer.outstanding) == (0, 100)


def test_a_credit_note_cancels_the_latest_bill_of_its_own_part_first():
    family = [debt(1, 100, 10), debt(2, 30), debt(3, -50, -15)]
    assert net(family) == {3: 5}
    assert [each.amount for each in family] == [80, 0, 0]


def test_a_refund_takes_the_newest_money_that_came_before_it():
    old, new, later = Receipt(DAY, 1, 100), Receipt(date(2025, 5, 2), 2, 30), Receipt(date(2025, 5, 9), 9, 500)
    kept, uncovered = take_back([old, new, later], key=5, amount=50)
    assert ({each.key: each.amount for each in kept}, uncovered) == ({1: 80, 2: 0, 9: 500}, 0)
    assert take_back([old, later], key=5, amount=150)[1] == 50


def test_interest_leaves_out_the_truncated_tax_and_a_leap_year_has_365_days():
    owed = debt(1, 10_000_005, obligation=date(2028, 1, 31))
    allocate([owed], [Receipt(date(2029, 1, 31), 2, 10_000_005)])
    assert is_late(owed)
    lines = late_interest(owed, number="1", percent=10, article="").lines
    assert yen(lines) == int((10_000_005 - 909_091) * Fraction(1, 10) * Fraction(366, 365)) == 911_582
