"""The deadlines of a reserve contract, from the weekly plan to the day of payment."""

from datetime import date, datetime, time, timedelta

from contracts.terms.calendar import DAY, JAPAN, BusinessDays, add_months, bank_day_from, month_of, week_start
from contracts.terms.half_hours import HALF_HOUR, midnight, round_up

GATE = timedelta(hours=1)
WEEK = 7 * DAY
WEEKS_OPEN = 3
MONTHS_TO_SETTLE = 2
NOTICE_DAY = 15
CONSENT_DAYS = 5
INVOICING_DAYS = 6
CURE_DAYS = 30
_STATEMENT_BUSINESS_DAY = 5


def first_open(now: datetime) -> datetime:
    """運用規程14(7), 24(1)(2): the first half-hour that can still be changed. The gate itself is in time."""
    return round_up(now + GATE)


def week_of(instant: datetime) -> date:
    """The Saturday that opens the week."""
    return week_start(instant.astimezone(JAPAN).date())


def weeks_in(starts_at: datetime, ends_at: datetime) -> list[date]:
    first, last = week_of(starts_at), week_of(ends_at - HALF_HOUR)
    return [first + offset * WEEK for offset in range((last - first) // WEEK + 1)]


def weekly_deadline(week: date) -> datetime:
    """運用規程14(6), 24(1)(1): 14:00 on the Tuesday before."""
    return datetime.combine(week - 4 * DAY, time(14), JAPAN)


def week_opens(week: date) -> datetime:
    """The guide's 2-8: prices are taken from the same weekday three weeks before the deadline."""
    return midnight(weekly_deadline(week).date() - WEEKS_OPEN * WEEK)


def next_week(now: datetime) -> date:
    """The first week whose deadline has not passed."""
    week = week_of(now) + WEEK
    return week if now <= weekly_deadline(week) else week + WEEK


def statement_date(month: date, business_days: BusinessDays) -> date:
    """The day from which a month is noticed and invoiced. It is imbalance's, which leaves time before the 15th."""
    day = business_days.nth_of_month(add_months(month, MONTHS_TO_SETTLE), _STATEMENT_BUSINESS_DAY)
    return min(day, notice_deadline(month))


def notice_deadline(month: date) -> date:
    """運用規程44(1): the 15th of the second month after."""
    return add_months(month, MONTHS_TO_SETTLE).replace(day=NOTICE_DAY)


def consent_deadline(notice_date: date) -> date:
    """運用規程44(1): silence until the end of this day is consent."""
    return notice_date + CONSENT_DAYS * DAY


def invoicing_deadline(notice_date: date) -> date:
    """運用規程44(3), (4)."""
    return notice_date + INVOICING_DAYS * DAY


def due_date(received_date: date) -> date:
    """運用規程44(5): the last day of the month, or the bank day before it."""
    return bank_day_from(add_months(month_of(received_date), 1) - DAY, -DAY)


def extended_due_date(usual: date, *, notice_date: date, sent_date: date) -> date:
    """運用規程44(7): an invoice that is sent late moves the due date by as many days."""
    return usual + max(sent_date - invoicing_deadline(notice_date), timedelta())


def next_payment_date(issue_date: date) -> date:
    """運用規程44(9): a recalculation is settled with the next month's notice that it is in time for."""
    return due_date(issue_date if issue_date.day <= NOTICE_DAY else add_months(issue_date, 1))


def first_termination_date(demanded_date: date) -> date:
    """運用規程16(2): thirty whole days must pass after the demand."""
    return demanded_date + (CURE_DAYS + 1) * DAY
