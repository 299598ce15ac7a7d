from datetime import date, timedelta

import pytest

from contracts.core import clock
from contracts.register.models import Notice
from contracts.terms.calendar import DAY
from contracts.terms.messages import Refused
from settlement.balancing import baselines, outlooks, plans, reminders
from settlement.balancing.models import GroupTerms
from settlement.balancing.plan_book import PlanBook
from settlement.rules.balancing import deadlines
from settlement.rules.balancing.deadlines import Stage, start_of
from settlement.rules.balancing.plans import OWN, Item, Key
from tests import balancing_factories as b
from tests import factories as make
from tests.balancing_factories import JUNE, TENTH, billed, held, once

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("english")]

EVE = start_of(TENTH - DAY, 18)


@pytest.fixture
def retail():
    return b.group()


@pytest.fixture
def generator():
    return b.group("GA001", "generation", of=make.party("40023"))


def send(group, kwh, at=EVE, day=TENTH, **trades):
    series = {Key(Item(item), code): [value] * 48 for item, codes in trades.items() for code, value in codes.items()}
    with clock.pretend(at):
        remarks = plans.submit(group, day, {OWN: [kwh] * 48, **series}, channel="api", by=None)
        return " ".join(map(str, remarks + plans.open_problems(group, day)))


def book():
    return PlanBook(TENTH, TENTH + DAY)


def test_every_version_is_kept_and_the_last_before_each_gate_counts(retail):
    send(retail, 1, at=start_of(TENTH - 2 * DAY, 20))
    send(retail, 2, at=start_of(TENTH - DAY, 24))
    said = send(retail, 3, at=start_of(TENTH, 22))
    send(retail, 4, at=start_of(TENTH, 22) + timedelta(seconds=1))
    assert book().series(retail) == [2] * 24 + [3] + [4] * 23
    assert [plan.stage for plan in retail.plans.order_by("pk")] == ["two_days", "next_day", "same_day", "same_day"]
    assert "The gate has closed for 2025/06/10 0:00-12:00" in said


def test_a_first_plan_after_noon_the_day_before_is_late(retail):
    assert "recorded as late" in send(retail, 1, at=start_of(TENTH - DAY, 25))
    assert retail.plans.get().is_late


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"at": start_of(TENTH, 46)}, "Every gate"),
        ({"day": JUNE - DAY, "at": start_of(JUNE - 3 * DAY)}, "not in force"),
        ({"day": TENTH + 70 * DAY}, "62 days"),
        ({"sale": {"LA001": 1}}, "with itself"),
        ({"plant": {"1": 1}}, "can hold"),
        ({"purchase": {"GA001": None}}, "is blank"),
    ],
)
def test_a_plan_that_cannot_count_is_refused(retail, options, cause):
    with pytest.raises(Refused, match=cause):
        send(retail, 1, **options)
    assert not retail.plans.exists()


def test_the_sender_is_warned_of_a_plan_that_does_not_balance_or_match(retail, generator):
    said = send(retail, 100, purchase={"GA001": 90})
    assert "does not balance" in said and "Procurement plan with GA001 differs" in said
    assert send(generator, 90, sale={"LA001": 90}) == ""
    assert send(retail, 90, purchase={"GA001": 90}) == ""


def test_a_counterparty_is_told_when_a_same_day_change_breaks_the_match(retail, generator):
    send(retail, 90, purchase={"GA001": 90})
    send(generator, 90, sale={"LA001": 90})
    send(generator, 80, at=start_of(TENTH, 10), sale={"LA001": 80})
    assert [(notice.party, notice.path) for notice in Notice.objects.all()] == [
        (retail.contract.party, "/balancing/groups/LA001/plans/2025-06-10/")
    ]


def test_beat_warns_once_before_the_deadline_and_again_before_the_gate(retail, generator):
    b.plan(generator, 0)
    send(retail, 0, at=EVE - DAY, day=TENTH - DAY)
    send(retail, 100, purchase={"GA001": 100})
    for at, count in (
        (EVE, 0),
        (start_of(TENTH - DAY, 20), 1),
        (start_of(TENTH - DAY, 21), 1),
        (start_of(TENTH, 6), 2),
    ):
        with clock.pretend(at):
            reminders.remind()
        assert Notice.objects.count() == count
    assert "2025/06/10 6:00-12:00" in str(Notice.objects.latest("pk"))


def test_a_generators_deemed_plan_is_shared_as_its_groups_planned(retail, generator):
    second, seller = b.group("GB001", number="C-GA001"), b.group("GC001", "generation")
    send(generator, 600, sale={"JSPT3": 350, "LA001": 800})
    send(second, 400, purchase={"GC001": 100})
    send(seller, 100, sale={"GB001": 100})
    send(retail, 750, purchase={"GA001": 700})
    assert book().settled(generator).plan[0] is None
    b.report(generator, "販売確定", "JSPT3", 300, TENTH, TENTH + DAY)
    # 300 cleared + 700 matched - 100 bought = 900.
    assert [book().settled(group).plan[0] for group in (generator, second, retail)] == [540, 360, 700]


def test_a_mismatch_is_billed_on_the_deemed_plan_and_follows_the_counterparty(retail, generator):
    b.price()
    b.site(retail, kwh=once(963))
    b.plan(retail, once(1000), purchase={"GA001": once(1000)})
    b.plan(generator, once(900), sale={"LA001": once(900)})
    assert billed(retail) == {"imbalance_shortage": 100 * 22}
    b.plan(generator, sale={"LA001": once(980)})
    assert billed(retail) == {"imbalance_shortage": 20 * 22}


def test_energy_over_an_interconnector_counts_as_confirmed_and_transfer_supply_has_no_imbalance(retail):
    b.price()
    transfer = b.group("TA001", "transfer")
    b.site(retail, kwh=once(963))
    b.plan(transfer, 0, sale={"LA001": once(300)})
    b.plan(retail, once(1000), purchase={"TA001": once(300), "G1216": once(700)})
    assert "trade with G1216: 2025/06/10 12:00-12:30" in held(retail)
    b.report(retail, "調達確定", "G1216", once(650))
    assert (billed(retail), billed(transfer)) == ({"imbalance_shortage": 50 * 22}, {})


def test_an_aggregator_that_sells_more_than_it_buys_must_reduce_by_the_difference(retail):
    b.price()
    response = b.group("DA001", "demand_response")
    baselines.add_site(response, b.site(retail, kwh=963), code="B1", method="uncapped", start_date=JUNE)
    b.plan(retail, 0, sale={"DA001": once(200)}, purchase={"DA001": once(230)})
    trades = {"purchase": {"LA001": once(200)}, "sale": {"LA001": once(230)}}
    b.plan(response, reduction={"B1": once(200)}, baseline={"B1": 1200}, **trades)
    assert billed(response) == {"imbalance_shortage": 30 * 22}


def test_a_fit_group_is_told_of_the_plan_that_the_operator_sets(generator):
    GroupTerms.objects.create(group=generator, start_date=JUNE, scheme="fit_own")
    with clock.pretend(EVE):
        b.plan(generator, 5, first=TENTH - DAY, end=TENTH + DAY)
    assert "GA001 for 1 day(s) from 2025/06/10" in str(Notice.objects.get())


def send_outlook(group, stage, at, kw=(9, 5, 7, 3), skip=0):
    sections = deadlines.sections(stage, date(2026, 4, 8))[skip:]
    keys = (OWN, Key(Item.PURCHASE, "JSPT3"))
    rows = [outlooks.Figures(day, key, kw[: outlooks.figure_count(stage)]) for day in sections for key in keys]
    with clock.pretend(at):
        return outlooks.submit(group, stage, rows, channel="api", by=None)


@pytest.mark.parametrize(
    ("stage", "last_moment"),
    [
        (Stage.YEARLY, start_of(date(2025, 11, 1)) - timedelta(seconds=1)),
        (Stage.MONTHLY, start_of(date(2026, 3, 2)) - timedelta(seconds=1)),
        (Stage.WEEKLY, start_of(date(2026, 4, 1), 20)),
    ],
)
def test_a_longer_plan_is_late_after_its_deadline_but_a_change_to_one_is_not(retail, stage, last_moment):
    after = last_moment + timedelta(seconds=1)
    assert send_outlook(retail, stage, last_moment) == send_outlook(retail, stage, after) == []
    assert "recorded as late" in str(*send_outlook(b.group("LB001"), stage, after))
    assert retail.outlooks.count() == 2


@pytest.mark.parametrize(("options", "cause"), [({"skip": 1}, "exactly these dates"), ({"kw": (1, 2, 0, 0)}, "below")])
def test_an_incomplete_or_inverted_monthly_plan_is_refused(retail, options, cause):
    with pytest.raises(Refused, match=cause):
        send_outlook(retail, Stage.MONTHLY, EVE, **options)


def test_trades_that_the_operator_loads_for_one_group_balance_all_of_its_contracts(retail, generator):
    second = b.group("GB001", number="C-GA001")
    b.plan(generator, 600, sale={"LA001": 1000})
    b.plan(second, 400)
    b.plan(retail, 900, purchase={"GA001": 900})
    assert [book().settled(group).plan[0] for group in (generator, second)] == [540, 360]
